import * as v from "valibot";
import { booleanKey, optionalKey } from "../contract/keys.js";
import type { PathMatcher } from "../contract/matcher.js";

export const CONFLICT_POLICIES = ["error", "skip", "suffix", "overwrite"] as const;

/** The keys that `rename`, `move` and `copy` share. */
export const relocationKeys = {
  onConflict: optionalKey(v.picklist(CONFLICT_POLICIES), "What to do when a destination is taken."),
  updateImports: booleanKey("Let imports and other references follow. On unless set to false."),
};

type RelocationOptions = Pick<PathMatcher, "onConflict" | "updateImports">;

export function relocationOptionsOf(rule: Partial<RelocationOptions>): RelocationOptions {
  return { onConflict: rule.onConflict ?? "error", updateImports: rule.updateImports ?? true };
}
