import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { errnoOf, messageOf, RepomendError } from "../base/errors.js";
import { decodeConfigText } from "../files/encodings/config-text.js";
import { findEncoding } from "../files/encodings/encoding.js";
import { toList } from "../rules/contract/keys.js";
import type { CompileContext, RuleKind } from "../rules/contract/kind.js";
import type { Rule } from "../rules/contract/rule.js";
import { KINDS } from "../rules/registry.js";
import { globFilter } from "../text/glob.js";
import type { ConfigFiles } from "./config-files.js";
import { commonKeys } from "./schema.js";
import { type Fail, suggestKey, validate } from "./validate.js";

/** A rule as it was written, and where. */
export interface DeclaredRule {
  readonly written: Record<string, unknown>;
  /** The absolute folder of the file that declares it. */
  readonly declaredIn: string;
  readonly fail: Fail;
}

/** Validates a rule and makes it ready to run. Each file that it loads is added to `files`. */
export async function compileRule(
  { written, declaredIn, fail }: DeclaredRule,
  dir: string,
  files: ConfigFiles,
  notices: string[],
): Promise<Rule> {
  const kind = kindOf(written, fail);
  const valid = validate({ ...commonKeys, ...kind.keys }, written, fail);
  const context: CompileContext = {
    id: valid.id,
    once: valid.once ?? false,
    declaredIn,
    dir,
    fail,
    notice: (text) => void notices.push(`rule "${valid.id}": ${text}`),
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
      files
        .importDefault(resolve(declaredIn, path))
        .catch((error: unknown) =>
          fail(
            key,
            `names ${path}, which did not load: ${messageOf(error).split("\n")[0]}`,
            "Check the path, and that the module runs.",
          ),
        ),
  };
  const encoding = valid.encoding === undefined ? undefined : findEncoding(valid.encoding);
  if (valid.encoding !== undefined && !encoding) {
    fail(
      "encoding",
      `"${valid.encoding}" is not known`,
      "Use a name such as latin1, windows-1252, shift_jis or utf-16le.",
    );
  }
  const matchers = await kind.compile(valid, context);
  return {
    ...matchers,
    id: valid.id,
    kind: kind.name,
    message: valid.message,
    severity: valid.severity ?? "error",
    once: matchers.once ?? context.once,
    includesPath: globFilter(toList(valid.include), toList(valid.exclude)),
    containing: toList(valid.containing),
    lacking: toList(valid.lacking),
    encoding,
    examples: valid.examples ?? [],
    declaration: written,
  };
}

function kindOf(written: Record<string, unknown>, fail: Fail): RuleKind {
  const kinds: readonly RuleKind[] = KINDS;
  const names = kinds.map(({ name }) => name);
  const [kind, second] = kinds.filter(({ name }) => written[name] !== undefined);
  if (kind && second) {
    fail(
      second.name,
      `cannot stand beside "${kind.name}"`,
      written.regex === true
        ? 'Give the pattern as the value of "regex", in place of "text".'
        : "A rule has one kind: split it in two.",
    );
  }
  const known = (some: readonly RuleKind[]): string[] =>
    [commonKeys, ...some.map(({ keys }) => keys)].flatMap(Object.keys);
  const stray = Object.keys(written).find((key) => !known(kind ? [kind] : kinds).includes(key));
  if (kind) {
    const owners = kinds.filter(({ keys }) => stray !== undefined && Object.hasOwn(keys, stray));
    if (stray === undefined || owners.length === 0) return kind;
    const belongs = `It belongs to ${owners
      .map(({ name }) => name)
      .join(", ")
      .replace(/, (?=\w+$)/, " and ")} rules.`;
    return fail(
      stray,
      `is not a key of a ${kind.name} rule`,
      suggestKey(stray, known([kind])) ?? belongs,
    );
  }
  const hint = `Give it one of ${names.join(", ")}.`;
  if (stray === undefined) return fail("", "has no kind", hint);
  return fail(stray, "is not a known key", suggestKey(stray, known(kinds)) ?? hint);
}
