import { expect } from "vitest";
import { run } from "../run-rule.js";

export const rewrites =
  (rule, path = "a.js") =>
  async (before, after) => {
    const { text, declined, skipped } = await run(rule, before, path);
    expect({ text, declined, skipped }).toEqual({ text: after, declined: [], skipped: [] });
  };

export const declines =
  (rule, path = "a.js") =>
  async (before, reason) => {
    const { text, declined } = await run(rule, before, path);
    expect({ text, declined }).toEqual({
      text: before,
      declined: [expect.stringContaining(reason)],
    });
  };
