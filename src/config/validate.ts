import * as v from "valibot";
import { didYouMean } from "../text/did-you-mean.js";

export type Fail = (key: string, problem: string, hint?: string) => never;

/** What other tools call a key. */
const ALIASES: Readonly<Record<string, string>> = {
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
  const alias = Object.hasOwn(ALIASES, key) ? ALIASES[key] : undefined;
  return alias && known.includes(alias) ? `Did you mean "${alias}"?` : didYouMean(key, known);
}

/** Checks an object against its keys, and puts the first fault in words. */
export function validate<Keys extends v.ObjectEntries>(
  keys: Keys,
  input: Record<string, unknown>,
  fail: Fail,
): v.InferOutput<v.ObjectSchema<Keys, undefined>> {
  const result = v.safeParse(v.strictObject(keys), input);
  if (result.success) return result.output;
  // A misspelt key also makes the real one go missing, and the misspelling is the better clue.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const { path, cause } = deepest(issue);
  const key = path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
    .join("")
    .slice(1);
  if (cause.expected === "never") {
    const known = keysAt(v.object(keys), path.slice(0, -1));
    const hint = suggestKey(String(path.at(-1)), known);
    return fail(
      key,
      "is not a known key",
      hint ?? (known.length ? `The keys here are ${known.join(", ")}.` : undefined),
    );
  }
  if (cause.kind === "validation") return fail(key, cause.message);
  if (cause.input === undefined)
    return fail(
      key,
      "is missing",
      `Add "${String(path.at(-1))}". ${descriptionOf(keys[key])}`.trim(),
    );
  return fail(
    key,
    `must be ${expectationOf(cause)}, not ${shown(cause.input)}`,
    hintFor(key, cause),
  );
}

function descriptionOf(schema: v.GenericSchema | undefined): string {
  return (schema && v.getDescription(schema)) ?? "";
}

type Issue = v.BaseIssue<unknown>;

/** Of a union's complaints, the one from the choice that came furthest. */
function deepest(issue: Issue): { path: unknown[]; cause: Issue } {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const inner = issue.issues?.find((one) => one.path || one.kind === "validation");
  if (!inner) return { path, cause: issue };
  const below = deepest(inner);
  return { path: [...path, ...below.path], cause: below.cause };
}

interface Shape {
  readonly entries?: Readonly<Record<string, Shape>>;
  readonly wrapped?: Shape;
  readonly item?: Shape;
  readonly type: string;
}

function keysAt(shape: Shape | undefined, path: readonly unknown[]): string[] {
  if (shape?.wrapped) return keysAt(shape.wrapped, path);
  if (path.length === 0) return Object.keys(shape?.entries ?? {});
  return keysAt(shape?.item ?? shape?.entries?.[String(path[0])], path.slice(1));
}

const EXPECTED: Readonly<Record<string, string>> = {
  string: "a string",
  boolean: "true or false",
  number: "a number",
  Array: "a list",
  Object: "an object",
  unknown: "an object",
  Function: "a function",
  RegExp: "a RegExp",
};

function expectationOf({ expected }: Issue): string {
  const choices = (expected ?? "").replace(/^\(|\)$/g, "").split(" | ");
  return choices.map((choice) => EXPECTED[choice] ?? choice).join(" or ");
}

function shown(value: unknown): string {
  if (value === null) return "empty";
  if (value instanceof RegExp) return "a RegExp";
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return Array.isArray(value) ? "a list" : typeof value === "function" ? "a function" : "an object";
}

function hintFor(key: string, { expected, input }: Issue): string | undefined {
  if (key === "paths" && /\/|\*|^\[/.test(JSON.stringify(input)))
    return 'It renames files and folders too. To choose files, use "include".';
  if (key === "text" && input instanceof RegExp) return 'Use "regex" in place of "text".';
  const choices = [...(expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
  if (typeof input === "string") {
    if (expected === "Array") return "Write it as a list: [first, second].";
    return expected === "boolean"
      ? "Write true or false, with no quotes."
      : didYouMean(input, choices);
  }
  if (!expected?.includes("string")) return undefined;
  return input === null
    ? 'Put the value in quotes: in YAML, # starts a comment. Write "" for an empty text.'
    : "Put the value in quotes.";
}
