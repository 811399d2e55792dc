// Code rules match syntax trees with ast-grep. compile.ts prepares a rule, and run/ applies it to a
// file: search/ finds the matches, in a tree that repair/ has corrected, fix/ works out the new code,
// and check/ declines what would break the file. bindings/ builds on those for a rule that knows imports.
import * as v from "valibot";
import { withDescription, nonEmpty, stringOrFunction, stringOrList } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import type { CodeReplacer, RuleObject } from "./types/code-rule.js";

const stringOrRule: v.GenericSchema<string | RuleObject> = v.union([
  nonEmpty,
  v.record(v.string(), v.unknown()),
]);

export const codeKind = defineKind({
  name: "code",
  keys: {
    code: withDescription(
      stringOrRule,
      "An ast-grep pattern, in which $A captures one node and $$$REST any number, or an ast-grep rule object.",
    ),
    replace: v.optional(
      stringOrFunction<CodeReplacer>(
        "The new code, which may use the captures. Empty deletes the match. Without it the rule is a ban.",
      ),
    ),
    where: v.optional(
      withDescription(
        v.record(v.string(), stringOrRule),
        "What each capture must be: a regex that its text matches, or an ast-grep rule object.",
      ),
    ),
    language: v.optional(
      withDescription(
        stringOrList,
        "The languages to search, such as ts, css or python. By default, JavaScript and TypeScript.",
      ),
    ),
    given: v.optional(
      withDescription(
        stringOrList,
        "Import statements. In the pattern, each name that they import matches every reference to that export, however a file spells it.",
      ),
    ),
    using: v.optional(
      withDescription(
        stringOrList,
        "The import statements that the replacement needs. A file gets those that it lacks.",
      ),
    ),
    globals: v.optional(
      withDescription(stringOrList, "Names that match only where no declaration hides them."),
    ),
  },
  async compile(rule, context) {
    const { compileCodeRule } = await import("./compile.js");
    return compileCodeRule(rule, context);
  },
});
