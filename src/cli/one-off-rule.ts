import { statSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import { toForwardSlashes } from "../base/paths.js";
import type { Fail } from "../config/validate.js";
import { hasWildcard } from "../text/glob.js";
import type { ReportFlags, SelectionFlags } from "./flags.js";

export type OneOffName = "replace" | "rename" | "move" | "copy" | "delete" | "symbol";

/** The flags that become rule keys under their own names. */
const KEYS = [
  "word",
  "ignoreCase",
  "preserveCase",
  "paths",
  "dotAll",
  "language",
  "part",
  "onConflict",
  "updateImports",
  "encoding",
  "message",
  "severity",
  "once",
] as const;

export interface OneOffFlags
  extends ReportFlags, SelectionFlags, Partial<Record<(typeof KEYS)[number], unknown>> {
  readonly write?: boolean;
  readonly interactive?: boolean;
  readonly save?: string;
  readonly regex?: boolean;
  readonly code?: boolean;
  readonly map?: string;
  readonly where?: readonly string[];
  readonly substitute?: readonly string[];
}

/** A command line, as a rule. */
export interface OneOff {
  /** The rule, less its id. Its paths are relative to the current folder. */
  readonly rule: Record<string, unknown>;
  /** The `[paths]` that the user gave. */
  readonly paths: readonly string[];
  /** Where the rule's own source makes it look instead: one path, or the whole repository. */
  readonly reach?: { readonly path: string } | "everywhere" | undefined;
}

export function oneOffOf(name: OneOffName, args: readonly string[], flags: OneOffFlags): OneOff {
  const keys: Record<string, unknown> = {};
  for (const key of KEYS) if (flags[key] !== undefined) keys[key] = flags[key];
  if (flags.where) keys.where = pairsOf("--where", flags.where);
  if (flags.substitute) keys.substitute = pairsOf("--substitute", flags.substitute);
  const local = (path: string = ""): string => {
    const given = toForwardSlashes(path);
    return isAbsolute(path)
      ? `${toForwardSlashes(relative(flags.cwd, path)) || "."}${given.endsWith("/") ? "/" : ""}`
      : given;
  };
  const [first, second, ...rest] = args;
  switch (name) {
    case "replace":
      if (flags.map !== undefined) return { rule: { map: flags.map, ...keys }, paths: args };
      if (second === undefined) {
        throw new RepomendError("usage", "replace needs the old text and the new", {
          hint: isSedScript(first)
            ? SED_SCRIPT_HINT
            : flags.save === undefined
              ? "Give both, with '' for an empty new text, or use --map FILE."
              : "Give both. For a ban, write a rule with no `replace` into the config.",
        });
      }
      return {
        rule: {
          [flags.regex ? "regex" : flags.code ? "code" : "text"]: first,
          replace: second,
          ...keys,
        },
        paths: rest,
      };
    case "rename":
      return { rule: { rename: first, replace: second, ...keys }, paths: rest };
    case "symbol":
      if (rest[0]?.includes("/") || /\.[cm]?[jt]sx?$/.test(rest[0] ?? "")) {
        throw new RepomendError("usage", "symbol takes the file first", {
          hint: `Write \`repomend symbol ${rest[0]} ${first} ${second}\`.`,
        });
      }
      return {
        rule: { symbol: second, in: local(first), replace: rest[0], ...keys },
        paths: [],
        reach: "everywhere",
      };
    case "move":
    case "copy":
    case "delete": {
      const source = local(first);
      const rule = { [name]: source, ...(name !== "delete" && { to: local(second) }), ...keys };
      const exists =
        source !== "" && statSync(resolve(flags.cwd, source), { throwIfNoEntry: false });
      if (!exists && source.includes("*") && second?.includes("*")) {
        throw new RepomendError("usage", `the destination ${second} is a glob`, {
          hint: "Write {1}, {2}… for what the source's wildcards matched, or {stem} for the name less its extension.",
        });
      }
      const outward = source.startsWith("../") && hasWildcard(source);
      return {
        rule,
        paths: [],
        reach: exists ? { path: source } : outward ? "everywhere" : undefined,
      };
    }
  }
}

export const SED_SCRIPT_HINT =
  "There is no s/old/new/ here: write `repomend replace --regex old new`.";

export function isSedScript(text: unknown): boolean {
  return typeof text === "string" && /^s([/|#,@]).+\1.*\1[gi]*$/.test(text);
}

function pairsOf(flag: string, given: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    given.map((pair) => {
      const equals = pair.indexOf("=");
      if (equals > 0) return [pair.slice(0, equals), pair.slice(equals + 1)];
      throw new RepomendError("usage", `${flag} ${pair} is not a pair`, {
        hint: "Write it as left=right.",
      });
    }),
  );
}

const ARGUMENTS: Readonly<Record<string, string>> = {
  "": "the rule",
  id: "the id",
  text: "the old text",
  regex: "the pattern",
  code: "the pattern",
  rename: "the pattern",
  replace: "the replacement",
  move: "the source",
  copy: "the source",
  delete: "the source",
  to: "the destination",
  symbol: "the old name",
  in: "the file",
};

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Puts a complaint about a key in the words of the command line. */
export const failAsUsage: Fail = (key, problem, hint) => {
  const subject = ARGUMENTS[key] ?? flagOf(key);
  throw new RepomendError(
    "usage",
    `${subject} ${problem.replace("is not a key of", "does not go with")}`,
    { hint },
  );
};
