import * as v from "valibot";
import { RepomendError } from "../../base/errors.js";
import { applyEdits } from "../../text/edits.js";
import { booleanKey, optionalKey, replaceKey } from "../contract/keys.js";
import { defineKind } from "../contract/kind.js";
import type { PathContext, PathMatch } from "../contract/matcher.js";
import { compileRegex, regexSchema, formatRegex } from "../regex/pattern.js";
import { compileReplacement, type RegexReplacer } from "../regex/replacement.js";
import { mapWithTimeLimit } from "../regex/time-limit.js";
import { relocationKeys, relocationOptionsOf } from "./keys.js";

export const PATH_PARTS = ["name", "dirs", "path"] as const;

export const renameKind = defineKind({
  name: "rename",
  keys: {
    rename: regexSchema("A regex. Every match of it in a path is replaced."),
    replace: replaceKey<RegexReplacer>(
      "The new text, as for regex. Without it, the rule bans such names.",
    ),
    part: optionalKey(
      v.picklist(PATH_PARTS),
      "Where to look: the file name, each folder name, or the whole path.",
    ),
    ignoreCase: booleanKey("Match in any mix of upper and lower case."),
    ...relocationKeys,
  },
  compile(rule, context) {
    const { id } = context;
    const regex = compileRegex("rename", rule.rename, { ...rule, dotAll: true }, context);
    const replace =
      rule.replace === undefined ? undefined : compileReplacement(rule.replace, regex, context);

    /** Splits a path into pieces, each with whether the regex applies. It never does to a `..`. */
    const splitPath = (path: string): [string, boolean][] => {
      const pieces =
        rule.part === "path" ? path.split(/(?<=^(?:\.\.\/)*\.\.)\/(?!\.\.\/)/) : path.split("/");
      return pieces.map((piece, index) => {
        const isLast = index === pieces.length - 1;
        return [piece, rule.part === "dirs" ? !isLast && piece !== ".." : isLast];
      });
    };
    const renamePiece = (piece: string, path: string): string => {
      const edits = [...piece.matchAll(regex)].map((match) => ({
        start: match.index,
        end: match.index + match[0].length,
        text: replace?.(match, path, "\n") ?? match[0],
      }));
      const renamed = applyEdits(piece, edits);
      if (renamed !== "") return renamed;
      throw new RepomendError("conflict", `rule "${id}" would leave an empty name in ${path}`, {
        hint: "Change the rule so that something of the name is left, or exclude the file.",
      });
    };
    const target = (path: string): string =>
      splitPath(path)
        .map(([piece, applies]) => (applies ? renamePiece(piece, path) : piece))
        .join("/");

    const select = (paths: readonly string[], { timeout }: PathContext): PathMatch[] => {
      const matches = (path: string): boolean =>
        splitPath(path).some(([piece, applies]) => applies && piece.match(regex) !== null);
      const isMatch = mapWithTimeLimit(paths, matches, { id, timeout });
      return paths
        .filter((_, index) => isMatch[index])
        .map((path) => (replace ? { path, target } : { path }));
    };
    return {
      summary: `the ${rule.part === "dirs" ? "name of a folder" : (rule.part ?? "name")} matches ${formatRegex(rule.rename)}`,
      paths: { action: replace ? "rename" : "ban", ...relocationOptionsOf(rule), select },
    };
  },
});
