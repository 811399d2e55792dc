import * as v from "valibot";
import { withDescription, nonEmpty, stringOrFunction } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import { callForString } from "../contract/user-function.js";
import { literalKeys, createLiteralMatchers } from "./matchers.js";

export const textKind = defineKind({
  name: "text",
  keys: {
    text: withDescription(nonEmpty, "The literal text to find."),
    replace: v.optional(
      stringOrFunction<(match: string) => string>(
        "The literal new text. Without it, the rule is a ban.",
      ),
    ),
    ...literalKeys,
  },
  compile(rule, { id }) {
    const { text, replace } = rule;
    const summary = `"${text}" is not allowed`;
    if (typeof replace !== "function")
      return { summary, ...createLiteralMatchers([[text, replace]], rule) };
    const compute = (match: string, path: string): string =>
      callForString(id, path, () => replace(match));
    return { summary, ...createLiteralMatchers([[text, undefined]], { ...rule, compute }) };
  },
});
