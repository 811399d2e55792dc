import { posix } from "node:path";
import { pathUnder } from "../base/paths.js";
import type { Plan, Violation } from "../plan/types/plan.js";
import { escapeRunnerCommands } from "../text/terminal-escapes.js";

export interface FormatOptions {
  /** The plan has been applied: list what remains, where it now lies. */
  readonly applied?: boolean | undefined;
  /** Use colour, in a format that has any. */
  readonly color?: boolean | undefined;
}

export type Formatter = (plan: Plan, options?: FormatOptions) => string;

export function listed(plan: Plan, { applied }: FormatOptions): readonly Violation[] {
  return applied ? plan.remaining : plan.violations;
}

/** Gives paths as seen from the folder of the run, so that a terminal can open them. */
export function localPaths({ root, cwd }: Pick<Plan, "root" | "cwd">): (path: string) => string {
  const here = pathUnder(root, cwd);
  return (path) => (here ? posix.relative(`/${here}`, `/${path}`) : path);
}

/** `path:line:column`, or the path alone for a violation by a path. */
export function placeOf(path: string, { line, column }: Violation): string {
  return line === null ? path : `${path}:${line}:${column}`;
}

/** JSON of the same value that is safe to print: it escapes what a terminal or CI runner obeys. */
export function inertJson(value: unknown): string {
  const escape = (found: string): string =>
    `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    escape,
  );
  return `${escapeRunnerCommands(json, escape("["))}\n`;
}
