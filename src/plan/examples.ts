import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { RepomendError } from "../base/errors.js";
import { NativeModuleError } from "../base/install/native-modules.js";
import type { Config } from "../config/config.js";
import { UTF8 } from "../files/encodings/encoding.js";
import type { Selection } from "../files/select.js";
import { createMemorySource } from "../files/sources/memory-source.js";
import { fileKindOf } from "../project/file-kind/file-kind.js";
import type { Example, Rule } from "../rules/contract/rule.js";
import { planSelection } from "./planner.js";
import { asBuffer, rewriteOf } from "./types/plan.js";

/** Runs one of a rule's examples in memory. Returns what is wrong, a line each; none if it passes. */
export async function checkExample(
  config: Config,
  rule: Rule,
  example: Example,
): Promise<string[]> {
  // For a rule about names, `before` is a path, unless the example has a `path` as well.
  const isAboutNames = rule.paths !== undefined && !rule.content;
  const beforeIsPath = isAboutNames && example.path === undefined;
  const path = beforeIsPath ? example.before : (example.path ?? inventName(rule, example.before));
  const testedRule: Rule = {
    ...rule,
    encoding: undefined,
    // An invented name must be neither excluded nor renamed.
    ...(!beforeIsPath &&
      example.path === undefined && { includesPath: () => true, paths: undefined }),
    ...(beforeIsPath && { containing: [], lacking: [] }),
  };
  let result;
  try {
    const selection = selectOneFile(path, beforeIsPath ? "" : example.before);
    result = await planSelection({ ...config, ownFiles: [] }, [testedRule], selection, {});
  } catch (error) {
    if (!(error instanceof RepomendError) || error instanceof NativeModuleError) throw error;
    return [error.message, ...error.details];
  }

  const { violations, remaining, changes, skipped } = result;
  const reasons = [
    ...remaining.map(({ message }) => message),
    ...skipped.map((file) => file.reason),
  ];
  if (example.after === undefined)
    return violations.length > 0 ? [] : ["it should be reported, and is not", ...reasons];
  if (example.after === example.before)
    return violations.map(({ message }) => `it should be left alone, and is reported: ${message}`);
  const [change] = changes;
  const rewrite = change && rewriteOf(change);
  const newPath = change && "to" in change ? change.to : change?.kind === "delete" ? "" : path;
  const newText = rewrite ? UTF8.decode(asBuffer(rewrite.after)) : example.before;
  const actual = isAboutNames ? newPath : newText;
  if (actual === example.after) return [];
  return [
    `expected ${JSON.stringify(example.after)}`,
    `     got ${JSON.stringify(actual)}`,
    ...reasons,
  ];
}

const COMMON_EXTENSIONS =
  "ts tsx js css html py go rs java rb c cpp cs kt swift php sh lua scala ex hs json yaml sql md";

/** A file name that the rule can read, with an extension from its own keys if they have one. */
function inventName({ declaration, content }: Rule, text: string): string {
  if (typeof declaration.in === "string") return declaration.in.replace(/^\.\//, "");
  const declared = [declaration.include, declaration.language]
    .flat()
    .flatMap((value) => (typeof value === "string" ? extname(value).slice(1) || value : []))
    .filter((extension) => /^\w+$/.test(extension));
  const forJsx = /<\/|\/>/.test(text) ? ["tsx"] : [];
  const names = [...declared, ...forJsx, ...COMMON_EXTENSIONS.split(" ")]
    .map((extension) => `example.${extension}`)
    // An example is bare code, which in a component would be taken for markup.
    .filter((name) => !/^(?:component|astro)$/.test(fileKindOf(name) ?? ""));
  return names.find((name) => content?.supportsPath?.(name) ?? true) ?? "example";
}

function selectOneFile(path: string, text: string): Selection {
  const files = [{ path }];
  // No such folder exists, so a rule that looks for installed packages finds none.
  const root = join(tmpdir(), `repomend-example-${randomUUID()}`);
  return {
    root,
    base: "",
    boundary: "",
    source: createMemorySource(root, text),
    inventory: {
      candidates: files,
      tracked: () => Promise.resolve(files),
      untracked: () => Promise.resolve([]),
    },
    files,
    toIndexSpelling: (path) => path,
    isExcluded: () => false,
    skipped: new Map(),
  };
}
