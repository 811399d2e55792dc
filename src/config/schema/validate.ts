import * as v from "valibot";
import { didYouMean } from "../../text/messages/did-you-mean.js";

/** Throws the error for a bad key, or for the whole object if `key` is "". */
export type Fail = (key: string, problem: string, hint?: string) => never;

/** Maps the name that another tool has for a key to ours. */
const KEY_ALIASES: Readonly<Record<string, string>> = {
  name: "id",
  fix: "replace",
  rewrite: "replace",
  with: "replace",
  to: "replace",
  replace: "to",
  pattern: "code",
  find: "text",
  search: "text",
  from: "text",
  files: "include",
  glob: "include",
  ignore: "exclude",
  ignores: "exclude",
  constraints: "where",
  lang: "language",
  level: "severity",
};

export function suggestKey(key: string, known: readonly string[]): string | undefined {
  const alias = Object.hasOwn(KEY_ALIASES, key) ? KEY_ALIASES[key] : undefined;
  return alias && known.includes(alias) ? `Did you mean "${alias}"?` : didYouMean(key, known);
}

export function validate<Keys extends v.ObjectEntries>(
  keys: Keys,
  input: Record<string, unknown>,
  fail: Fail,
): v.InferOutput<v.ObjectSchema<Keys, undefined>> {
  const result = v.safeParse(v.strictObject(keys), input);
  if (result.success) return result.output;
  // A misspelt key also makes the right key missing. The misspelling is the more useful report.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const { path, cause } = findDeepestIssue(issue);
  const key = path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
    .join("")
    .slice(1);
  const lastKey = String(path.at(-1));
  if (cause.expected === "never") {
    const known = findKeysAt(v.object(keys), path.slice(0, -1));
    const hint = known.length ? `The keys here are ${known.join(", ")}.` : undefined;
    return fail(key, "is not a known key", suggestKey(lastKey, known) ?? hint);
  }
  if (cause.kind === "validation") return fail(key, cause.message);
  if (cause.input === undefined) {
    const description = keys[key] && v.getDescription(keys[key]);
    return fail(key, "is missing", `Add "${lastKey}". ${description ?? ""}`.trim());
  }
  const problem = `must be ${describeExpected(cause)}, not ${describeValue(cause.input)}`;
  return fail(key, problem, suggestValue(key, cause));
}

type SchemaIssue = v.BaseIssue<unknown>;

/** For a union, finds the issue of the option that matched the input most deeply. */
function findDeepestIssue(issue: SchemaIssue): { path: unknown[]; cause: SchemaIssue } {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const inner = issue.issues?.find(({ path, kind }) => path || kind === "validation");
  if (!inner) return { path, cause: issue };
  const below = findDeepestIssue(inner);
  return { path: [...path, ...below.path], cause: below.cause };
}

/** The fields through which valibot's object, optional and array schemas hold other schemas. */
interface NestedSchema {
  readonly entries?: Readonly<Record<string, NestedSchema>>;
  readonly wrapped?: NestedSchema;
  readonly item?: NestedSchema;
  readonly type: string;
}

function findKeysAt(schema: NestedSchema | undefined, path: readonly unknown[]): string[] {
  if (schema?.wrapped) return findKeysAt(schema.wrapped, path);
  if (path.length === 0) return Object.keys(schema?.entries ?? {});
  return findKeysAt(schema?.item ?? schema?.entries?.[String(path[0])], path.slice(1));
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "a string",
  boolean: "true or false",
  number: "a number",
  Array: "a list",
  Object: "an object",
  unknown: "an object",
  Function: "a function",
  RegExp: "a RegExp",
};

function describeExpected({ expected }: SchemaIssue): string {
  const choices = (expected ?? "").replace(/^\(|\)$/g, "").split(" | ");
  return choices.map((choice) => TYPE_NAMES[choice] ?? choice).join(" or ");
}

function describeValue(value: unknown): string {
  if (value === null) return "empty";
  if (value instanceof RegExp) return "a RegExp";
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return Array.isArray(value) ? "a list" : typeof value === "function" ? "a function" : "an object";
}

function suggestValue(key: string, { expected, input }: SchemaIssue): string | undefined {
  if (key === "paths" && /\/|\*|^\[/.test(JSON.stringify(input)))
    return 'It renames files and folders too. To choose files, use "include".';
  if (key === "text" && input instanceof RegExp) return 'Use "regex" in place of "text".';
  const choices = [...(expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
  if (typeof input === "string") {
    if (expected === "Array") return "Write it as a list: [first, second].";
    if (expected === "boolean") return "Write true or false, with no quotes.";
    return didYouMean(input, choices);
  }
  if (!expected?.includes("string")) return undefined;
  return input === null
    ? 'Put the value in quotes: in YAML, # starts a comment. Write "" for an empty text.'
    : "Put the value in quotes.";
}
