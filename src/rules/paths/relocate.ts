import * as v from "valibot";
import { baseName, stripFolder, isWithin } from "../../base/paths.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import { capturingGlob, hasWildcard } from "../../text/glob.js";
import {
  parseTemplate,
  type PathParts,
  pathParts,
  type TemplateValues,
} from "../../text/path-template.js";
import { pluralize } from "../../text/wording.js";
import { withDescription, nonEmpty, stringOrFunction } from "../contract/keys.js";
import { parseKey, type CompileContext, defineKind } from "../contract/kind.js";
import type { PathMatcher } from "../contract/matcher.js";
import { callForString } from "../contract/user-function.js";
import { loadMap, mapSource } from "../literal/map.js";
import { literalSearch } from "../literal/search.js";
import { relocationKeys, relocationOf } from "./keys.js";
import { pick, type Picked } from "./pick.js";

/** Gives the destination of a file, or of the folder that the rule names. */
export type Destination = (
  path: string,
  parts: PathParts & { readonly n: number; readonly wildcards: readonly string[] },
) => string;

const to = stringOrFunction<Destination>(
  "The destination: a path template such as {dir}/{stem|kebab}{ext}, or a folder that ends in /.",
);

export const moveKind = defineKind({
  name: "move",
  keys: {
    move: withDescription(nonEmpty, "The file, folder or glob to move."),
    to,
    ...relocationKeys,
  },
  compile: (rule, context) => ({
    summary: "belongs elsewhere",
    paths: {
      action: "rename",
      ...relocationOf(rule),
      select: selector(rule.move, rule.to, context, (path) => path),
    },
  }),
});

export const copyKind = defineKind({
  name: "copy",
  keys: {
    copy: withDescription(nonEmpty, "The file, folder or glob to copy."),
    to,
    substitute: v.optional(
      withDescription(mapSource, "Old and new texts to replace in the copies' paths and contents."),
    ),
    ...relocationKeys,
  },
  async compile(rule, context) {
    const map = rule.substitute && (await loadMap("substitute", rule.substitute, {}, context));
    const search = map && literalSearch(map.pairs, {});
    const substitute = search
      ? (text: string): TextEdit[] => {
          map.refuseDoubtfulRow?.(text, `a copy of ${rule.copy}`);
          return search.find(text).map(({ start, end, to }) => ({ start, end, text: to ?? "" }));
        }
      : undefined;
    const respell = (path: string): string => applyEdits(path, substitute?.(path) ?? []);
    const select = selector(rule.copy, rule.to, context, respell);
    return {
      summary: "has no copy yet",
      once: true,
      paths: { action: "copy", ...relocationOf(rule), substitute, select },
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
      ...relocationOf({}),
      select: (paths, context) => pick(rule.delete, paths, context).map(({ path }) => ({ path })),
    },
  }),
});

/** `respell` applies to what a destination takes from the source, not to what `to` spells out. */
function selector(
  source: string,
  destination: string | Destination,
  context: CompileContext,
  respell: (path: string) => string,
): PathMatcher["select"] {
  const render = renderer(source, destination, context);
  const place = (path: string, n: number, picked: Picked): string => {
    const folder =
      picked.folder !== undefined && isWithin(picked.folder, path) ? picked.folder : undefined;
    const subject = respell(folder ?? path);
    const rendered = render({
      path: subject,
      n: folder === undefined ? n : 1,
      wildcards: picked.wildcards?.map(respell),
    });
    const into = /(^|\/)\.\.?$|\/$/.test(rendered);
    const named = into ? `${rendered.replace(/\/$/, "")}/${baseName(subject)}` : rendered;
    return folder === undefined || named === ""
      ? named
      : `${named}/${respell(stripFolder(folder, path))}`;
  };
  return (paths, scope) =>
    pick(source, paths, scope).map((picked) => ({
      path: picked.path,
      target: (path, n) => place(path, n, picked),
    }));
}

function renderer(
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
  const wildcards = hasWildcard(source) ? capturingGlob(source).wildcards : 0;
  if (template.lastWildcard > wildcards) {
    const has = pluralize(wildcards, "wildcard");
    context.fail("to", `uses {${template.lastWildcard}}, but ${source} has ${has}`);
  }
  // An empty token at the start, such as {parent} at the top, does not make a path absolute.
  const stray = destination.startsWith("/") ? /^(?!)/ : /^\/+/;
  return (values) => template.render(values).replace(stray, "");
}
