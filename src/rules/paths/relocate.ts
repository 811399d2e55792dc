// The `move`, `copy` and `delete` kinds. Like `rename`, they only choose files and destinations.
import { posix } from "node:path";
import { baseName, stripFolder, isWithin } from "../../base/paths.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import { createCapturingGlob, hasWildcard } from "../../text/glob.js";
import { pluralize } from "../../text/messages/wording.js";
import {
  parseTemplate,
  type PathParts,
  pathParts,
  type TemplateValues,
} from "../../text/templates/path-template.js";
import { nonEmpty, optionalKey, stringOrFunction, withDescription } from "../contract/keys.js";
import { parseKey, type CompileContext, defineKind } from "../contract/kind.js";
import type { PathContext, PathMatcher } from "../contract/matcher.js";
import { callForString } from "../contract/user-function.js";
import { loadMap, mapSchema } from "../literal/map.js";
import { createLiteralSearch } from "../literal/search.js";
import { relocationKeys, relocationOptionsOf } from "./keys.js";

/** Returns the destination of a file, or of the folder that the rule names. */
export type Destination = (
  path: string,
  parts: PathParts & { readonly n: number; readonly wildcards: readonly string[] },
) => string;

interface SelectedFile {
  readonly path: string;
  /** If the rule names a folder and the file is inside it, that folder. */
  readonly folder?: string;
  readonly wildcards?: readonly string[];
}

const destinationSchema = stringOrFunction<Destination>(
  "The destination: a path template such as {dir}/{stem|kebab}{ext}, or a folder that ends in /.",
);

export const moveKind = defineKind({
  name: "move",
  keys: {
    move: withDescription(nonEmpty, "The file, folder or glob to move."),
    to: destinationSchema,
    ...relocationKeys,
  },
  compile: (rule, context) => ({
    summary: "belongs elsewhere",
    paths: {
      action: "rename",
      ...relocationOptionsOf(rule),
      select: createSelector(rule.move, rule.to, context),
    },
  }),
});

export const copyKind = defineKind({
  name: "copy",
  keys: {
    copy: withDescription(nonEmpty, "The file, folder or glob to copy."),
    to: destinationSchema,
    substitute: optionalKey(
      mapSchema,
      "Old and new texts to replace in the copies' paths and contents.",
    ),
    ...relocationKeys,
  },
  async compile(rule, context) {
    const map = rule.substitute && (await loadMap("substitute", rule.substitute, {}, context));
    const search = map && createLiteralSearch(map.pairs, {});
    const substitute = search
      ? (text: string): TextEdit[] => {
          map.refuseAmbiguousRow?.(text, `a copy of ${rule.copy}`);
          return search.find(text).map(({ start, end, to }) => ({ start, end, text: to ?? "" }));
        }
      : undefined;
    const select = createSelector(rule.copy, rule.to, context, substitute);
    return {
      summary: "has no copy yet",
      once: true,
      paths: { action: "copy", ...relocationOptionsOf(rule), substitute, select },
    };
  },
});

export const deleteKind = defineKind({
  name: "delete",
  keys: { delete: withDescription(nonEmpty, "The file, folder or glob to delete.") },
  compile: (rule) => ({
    summary: "should be deleted",
    paths: {
      action: "delete",
      ...relocationOptionsOf({}),
      select: (paths, context) =>
        matchRulePaths(rule.delete, paths, context).map(({ path }) => ({ path })),
    },
  }),
});

/** `source` names one file or folder if it exists or has no wildcard. Otherwise it is a glob. */
function matchRulePaths(
  source: string,
  paths: readonly string[],
  context: PathContext,
): SelectedFile[] {
  const literal = posix.normalize(source).replace(/^\/|\/$/g, "");
  if (literal === ".") return paths.filter(isInRuleFolder).map((path) => ({ path, folder: "" }));
  if (!hasWildcard(source) || context.exists(literal)) {
    return paths
      .filter((path) => isWithin(literal, path))
      .map((path) => (path === literal ? { path } : { path, folder: literal }));
  }
  const glob = createCapturingGlob(source.endsWith("/") ? `${source}**` : source);
  return paths.flatMap((path) => {
    const wildcards = (isInRuleFolder(path) || !isInRuleFolder(source)) && glob.match(path);
    return wildcards ? [{ path, wildcards }] : [];
  });
}

function isInRuleFolder(path: string): boolean {
  return !path.startsWith("../");
}

/** `substitute` changes what a destination takes from the source, not the text of `to` itself. */
function createSelector(
  source: string,
  destination: string | Destination,
  context: CompileContext,
  substitute?: PathMatcher["substitute"],
): PathMatcher["select"] {
  const render = compileDestination(source, destination, context);
  const substitutePath = (path: string): string => applyEdits(path, substitute?.(path) ?? []);
  const findTarget = (path: string, n: number, file: SelectedFile): string => {
    const folder =
      file.folder !== undefined && isWithin(file.folder, path) ? file.folder : undefined;
    const sourcePath = substitutePath(folder ?? path);
    const rendered = render({
      path: sourcePath,
      n: folder === undefined ? n : 1,
      wildcards: file.wildcards?.map(substitutePath),
    });
    const isFolder = /(^|\/)\.\.?$|\/$/.test(rendered);
    const target = isFolder ? `${rendered.replace(/\/$/, "")}/${baseName(sourcePath)}` : rendered;
    if (folder === undefined || target === "") return target;
    return `${target}/${substitutePath(stripFolder(folder, path))}`;
  };
  return (paths, pathContext) =>
    matchRulePaths(source, paths, pathContext).map((file) => ({
      path: file.path,
      target: (path, n) => findTarget(path, n, file),
    }));
}

function compileDestination(
  source: string,
  destination: string | Destination,
  context: CompileContext,
): (values: TemplateValues) => string {
  if (typeof destination === "function") {
    return ({ path, n, wildcards = [] }) =>
      callForString(context.id, path, () =>
        destination(path, { ...pathParts(path), n, wildcards }),
      );
  }
  if (destination === "")
    context.fail("to", "is empty", "Give a path, or a folder that ends in /.");
  const template = parseKey(context, "to", () => parseTemplate(destination));
  const wildcards = hasWildcard(source) ? createCapturingGlob(source).wildcards : 0;
  if (template.lastWildcard > wildcards) {
    const available = pluralize(wildcards, "wildcard");
    context.fail("to", `uses {${template.lastWildcard}}, but ${source} has ${available}`);
  }
  if (destination.startsWith("/")) return (values) => template.render(values);
  // An empty first token, such as {parent} for a top-level file, must not make the path absolute.
  return (values) => template.render(values).replace(/^\/+/, "");
}
