import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { RepomendError } from "../base/errors.js";
import { NativeModuleError } from "../base/install/native-modules.js";
import type { Config } from "../config/config.js";
import { UTF8 } from "../files/encodings/encoding.js";
import type { Selection } from "../files/select.js";
import type { Example, Rule } from "../rules/contract/rule.js";
import { planSelection } from "./make-plan.js";
import { asBuffer, rewriteOf } from "./types/plan.js";

/** Runs one of a rule's examples in memory. Gives what is wrong, a line each; nothing if it holds. */
export async function checkExample(
  config: Config,
  rule: Rule,
  example: Example,
): Promise<string[]> {
  // For a rule about names the example is a path, unless it brings a path of its own.
  const aboutName = rule.paths !== undefined && !rule.content && example.path === undefined;
  const path = aboutName ? example.before : (example.path ?? fileNameFor(rule, example.before));
  const whole = aboutName || example.path !== undefined;
  const subject: Rule = {
    ...rule,
    encoding: undefined,
    ...(!whole && { includesPath: () => true, paths: undefined }),
    ...(aboutName && { containing: [], lacking: [] }),
  };
  let result;
  try {
    const selection = selectionOf(path, aboutName ? "" : example.before);
    result = await planSelection({ ...config, ownFiles: [] }, [subject], selection, {});
  } catch (error) {
    if (error instanceof NativeModuleError) throw error;
    if (error instanceof RepomendError) return [error.message, ...error.details];
    throw error;
  }
  const { violations, remaining, changes, skipped } = result;
  const reasons = [
    ...remaining.map(({ message }) => message),
    ...skipped.map(({ reason }) => reason),
  ];
  if (example.after === undefined) {
    return violations.length > 0 ? [] : ["it should be reported, and is not", ...reasons];
  }
  if (example.after === example.before) {
    return violations.map(({ message }) => `it should be left alone, and is reported: ${message}`);
  }
  const [change] = changes;
  const rewrite = change && rewriteOf(change);
  const newPath = !change
    ? path
    : "to" in change
      ? change.to
      : change.kind === "delete"
        ? ""
        : path;
  const newText = rewrite ? UTF8.decode(asBuffer(rewrite.after)) : example.before;
  const actual = rule.paths && !rule.content ? newPath : newText;
  if (actual === example.after) return [];
  return [
    `expected ${JSON.stringify(example.after)}`,
    `     got ${JSON.stringify(actual)}`,
    ...reasons,
  ];
}

const LIKELY =
  "ts tsx js css html py go rs java rb c cpp cs kt swift php sh lua scala ex hs json yaml sql md";

/** A name that the rule covers, with an extension from its own globs if it has one. */
function fileNameFor({ declaration, content }: Rule, text: string): string {
  if (typeof declaration.in === "string") return declaration.in.replace(/^\.\//, "");
  const own = [declaration.include, declaration.language]
    .flat()
    .filter((one) => typeof one === "string");
  const hinted = own.map((one) => extname(one).slice(1) || one).filter((one) => /^\w+$/.test(one));
  const extensions = [...hinted, ...(/<\/|\/>/.test(text) ? ["tsx"] : []), ...LIKELY.split(" ")];
  const names = extensions
    .filter((one) => one !== "vue" && one !== "svelte")
    .map((one) => `example.${one}`);
  return names.find((name) => content?.supportsPath?.(name) ?? true) ?? "example";
}

function selectionOf(path: string, text: string): Selection {
  const files = [{ path }];
  return {
    // No such folder exists, so nothing on disk can stand in the example's way.
    root: join(tmpdir(), `repomend-example-${randomUUID()}`),
    repository: undefined,
    base: "",
    boundary: "",
    source: {
      kind: "memory",
      open: () => Promise.resolve(() => Buffer.from(text)),
      attributes: () => Promise.resolve(new Map()),
      entryType: () => ({ kind: "file", mode: 0o644 }),
      whyAbsent: () => undefined,
      readLink: () => Promise.resolve(Buffer.alloc(0)),
    },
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
