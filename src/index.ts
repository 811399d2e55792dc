export {
  apply,
  type ApplyOptions,
  type ApplyResult,
  recover,
  type RecoverOptions,
  type Recovery,
} from "./apply/apply.js";
export { undo, type UndoOptions, type UndoResult } from "./apply/undo.js";
export type { Config, Limits } from "./config/config.js";
export { loadConfig, type LoadOptions } from "./config/load.js";
export { defineConfig, type RuleConfig, type UserConfig } from "./config/schema/schema.js";
export { type ErrorCode, RepomendError } from "./base/errors.js";
export type { Progress } from "./base/concurrency.js";
export { plan, type PlanOptions } from "./plan/make-plan.js";
export type { Change, Plan, Skipped, Violation } from "./plan/types/plan.js";
export type { FormatOptions } from "./report/violations/formatter.js";
export { formatGithub } from "./report/violations/github.js";
export { formatJson } from "./report/violations/json.js";
export { formatPatch } from "./report/patch/patch.js";
export { formatPretty } from "./report/violations/pretty.js";
export { formatSarif } from "./report/violations/sarif.js";
