import { pathUnder, relativeTo } from "../../base/paths.js";
import type { Plan, Violation } from "../../plan/types/plan.js";
import { escapeRunnerCommands } from "../../text/messages/terminal-escapes.js";

export interface FormatOptions {
  /** The plan has been applied: list the violations that remain, at their new positions. */
  readonly applied?: boolean | undefined;
  /** Use colour, in a format that has any. */
  readonly color?: boolean | undefined;
}

export type Formatter = (plan: Plan, options?: FormatOptions) => string;

export function selectViolations(plan: Plan, { applied }: FormatOptions): readonly Violation[] {
  return applied ? plan.remaining : plan.violations;
}

/** Returns a function that makes paths relative to the folder of the run, so a terminal can open them. */
export function createPathLocalizer(plan: Pick<Plan, "root" | "cwd">): (path: string) => string {
  const folder = pathUnder(plan.root, plan.cwd);
  return (path) => (folder ? relativeTo(folder, path) : path);
}

/** `path:line:column`, or the path alone if the path itself is the violation. */
export function formatViolationPlace(path: string, { line, column }: Violation): string {
  return line === null ? path : `${path}:${line}:${column}`;
}

/** Like `JSON.stringify`, but also escapes any text that a terminal or a CI runner would act on. */
export function toPrintableJson(value: unknown): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const unsafeCharacters = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
  const json = JSON.stringify(value, null, 2).replace(unsafeCharacters, escape);
  return `${escapeRunnerCommands(json, escape("["))}\n`;
}
