import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { errnoOf, messageOf, RepomendError } from "../../base/errors.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { findEncoding } from "../../files/encodings/encoding.js";
import { toList } from "../../rules/contract/keys.js";
import type { CompileContext, RuleKind } from "../../rules/contract/kind.js";
import type { Rule } from "../../rules/contract/rule.js";
import { KINDS } from "../../rules/registry.js";
import { createGlobFilter } from "../../text/glob.js";
import type { ConfigFiles } from "../file/config-files.js";
import { commonKeys } from "../schema/schema.js";
import { type Fail, suggestKey, validate } from "../schema/validate.js";

export interface DeclaredRule {
  readonly written: Record<string, unknown>;
  /** The absolute folder of the file that declares it. */
  readonly declaredIn: string;
  readonly fail: Fail;
}

/** Validates a rule and makes it ready to run. What it loads, and its notices, go into `files`. */
export async function compileRule(
  { written, declaredIn, fail }: DeclaredRule,
  dir: string,
  files: ConfigFiles,
): Promise<Rule> {
  const kind = findKind(written, fail);
  const valid = validate({ ...commonKeys, ...kind.keys }, written, fail);
  const context: CompileContext = {
    id: valid.id,
    once: valid.once ?? false,
    dir,
    fail,
    notice: (text) => void files.notices.push(`rule "${valid.id}": ${text}`),
    readText: (key, path) => {
      const file = resolve(declaredIn, path);
      files.paths.add(file);
      try {
        return decodeConfigText(readFileSync(file), path).text;
      } catch (error) {
        if (error instanceof RepomendError) return fail(key, error.message, error.hint);
        const reason =
          errnoOf(error) === "ENOENT" ? "does not exist" : `cannot be read: ${messageOf(error)}`;
        return fail(key, `names ${path}, which ${reason}`, `It was looked for at ${file}.`);
      }
    },
    importDefault: (key, path) =>
      files.importDefault(resolve(declaredIn, path)).catch((error: unknown) => {
        const problem = `names ${path}, which did not load: ${messageOf(error).split("\n")[0]}`;
        return fail(key, problem, "Check the path, and that the module runs.");
      }),
  };
  const encoding = valid.encoding === undefined ? undefined : findEncoding(valid.encoding);
  if (valid.encoding !== undefined && !encoding) {
    const hint = "Use a name such as latin1, windows-1252, shift_jis or utf-16le.";
    fail("encoding", `"${valid.encoding}" is not known`, hint);
  }
  const matchers = await kind.compile(valid, context);
  return {
    ...matchers,
    id: valid.id,
    message: valid.message,
    severity: valid.severity ?? "error",
    once: matchers.once ?? context.once,
    includesPath: createGlobFilter(toList(valid.include), toList(valid.exclude)),
    containing: toList(valid.containing),
    lacking: toList(valid.lacking),
    encoding,
    examples: valid.examples ?? [],
    declaration: written,
  };
}

/** Finds a rule's kind. Fails if it has none, has two, or has a key that belongs to another kind. */
function findKind(written: Record<string, unknown>, fail: Fail): RuleKind {
  const kinds: readonly RuleKind[] = KINDS;
  const [kind, secondKind] = kinds.filter(({ name }) => written[name] !== undefined);
  if (kind && secondKind) {
    const hint =
      written.regex === true
        ? 'Give the pattern as the value of "regex", in place of "text".'
        : "A rule has one kind: split it in two.";
    fail(secondKind.name, `cannot stand beside "${kind.name}"`, hint);
  }
  const keyTables = [commonKeys, ...(kind ? [kind] : kinds).map(({ keys }) => keys)];
  const knownKeys = keyTables.flatMap(Object.keys);
  const unknownKey = Object.keys(written).find((key) => !knownKeys.includes(key));
  if (!kind) {
    const hint = `Give it one of ${joinNames(kinds)}.`;
    if (unknownKey === undefined) return fail("", "has no kind", hint);
    return fail(unknownKey, "is not a known key", suggestKey(unknownKey, knownKeys) ?? hint);
  }
  if (unknownKey === undefined) return kind;
  const owners = kinds.filter(({ keys }) => Object.hasOwn(keys, unknownKey));
  if (owners.length === 0) return kind;
  const hint = `It belongs to ${joinNames(owners).replace(/, (?=\w+$)/, " and ")} rules.`;
  const problem = `is not a key of a ${kind.name} rule`;
  return fail(unknownKey, problem, suggestKey(unknownKey, knownKeys) ?? hint);
}

function joinNames(kinds: readonly RuleKind[]): string {
  return kinds.map(({ name }) => name).join(", ");
}
