import { expect } from "vitest";
import { RepomendError } from "../../../src/base/errors.js";
import type { CodeRule } from "../../../src/rules/code/types/code-rule.js";
import { codeKind } from "../../../src/rules/code/kind.js";
import type { ContentMatcher, RequiredLiterals } from "../../../src/rules/contract/matcher.js";
import { applyEdits, byStart, type Span } from "../../../src/text/edits.js";

export async function compile(rule: CodeRule, dir = process.cwd()): Promise<ContentMatcher> {
  const unused = () => {
    throw new Error("not used by code rules");
  };
  const { content } = await codeKind.compile(rule, {
    id: "the-rule",
    once: false,
    dir,
    fail(key, problem, hint) {
      throw new RepomendError("config", `${key}: ${problem}`, hint === undefined ? {} : { hint });
    },
    readText: unused,
    importDefault: unused,
  });
  return content!;
}

function hasRequiredLiterals({ groups }: RequiredLiterals, text: string) {
  return groups.every((group) => group.some((literal) => text.includes(literal)));
}

/** One pass over one file, as the planner makes it: filter, find, edit, verify. */
export async function pass(
  matcher: ContentMatcher,
  text: string,
  path = "a.ts",
  shouldReport: (span: Span) => boolean = () => true,
) {
  const skipped: string[] = [];
  const file = { path, text };
  const context = {
    root: "/",
    timeout: 5000,
    signal: undefined,
    shouldReport,
    skip: (reason: string) => void skipped.push(reason),
  };
  const isSelected =
    matcher.supportsPath!(path) && hasRequiredLiterals(matcher.requiredLiterals, text);
  const findings = isSelected ? await matcher.find(file, context) : [];
  const fixed = findings.filter((finding) => finding.edits?.length);
  const edits =
    (await matcher.combine?.(file, fixed)) ?? fixed.flatMap(({ edits }) => edits).sort(byStart);
  expect(edits.filter((edit, index) => edit.start < (edits[index - 1]?.end ?? 0))).toEqual([]);
  const after = applyEdits(text, edits);
  if (edits.length > 0) await matcher.verify!(file, { path, text: after }, edits);
  return {
    text: after,
    findings,
    edits,
    skipped,
    found: findings.map(({ start, end }) => text.slice(start, end)),
    declined: findings.flatMap((finding) => finding.declined ?? []),
  };
}

export async function run(rule: CodeRule, text: string, path?: string) {
  return pass(await compile(rule), text, path);
}

export function expectRewrite(path = "a.ts", language?: string) {
  return async (code: string, replace: string, before: string, after: string) => {
    const { text, declined } = await run({ code, replace, language }, before, path);
    expect({ text, declined }).toEqual({ text: after, declined: [] });
  };
}

export function expectDeclined(path = "a.ts", language?: string) {
  return async (code: string, replace: string, before: string, reason: string) => {
    const { text, declined } = await run({ code, replace, language }, before, path);
    expect({ text, declined }).toEqual({
      text: before,
      declined: [expect.stringContaining(reason)],
    });
  };
}
