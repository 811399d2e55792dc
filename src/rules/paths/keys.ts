import * as v from "valibot";
import { withDescription, booleanKey } from "../contract/keys.js";
import type { ConflictPolicy, PathMatcher } from "../contract/matcher.js";

export const CONFLICT_POLICIES = ["error", "skip", "suffix", "overwrite"] as const;

/** The keys that `rename`, `move` and `copy` share. */
export const relocationKeys = {
  onConflict: v.optional(
    withDescription(v.picklist(CONFLICT_POLICIES), "What to do when a destination is taken."),
  ),
  updateImports: booleanKey("Let imports and other references follow. On unless set to false."),
};

export function relocationOptionsOf(rule: {
  readonly onConflict?: ConflictPolicy | undefined;
  readonly updateImports?: boolean | undefined;
}): Pick<PathMatcher, "onConflict" | "updateImports"> {
  return { onConflict: rule.onConflict ?? "error", updateImports: rule.updateImports ?? true };
}
