import type { Encoding } from "../../files/encodings/encoding.js";
import type { PathFilter } from "../../text/glob.js";
import type { Matchers } from "./matcher.js";

export type Severity = "error" | "warning";

export interface Example {
  readonly before: string;
  readonly after?: string | undefined;
  readonly path?: string | undefined;
}

/** A rule that is ready to run: its kind's matchers, and the keys that every rule has. */
export interface Rule extends Matchers {
  readonly id: string;
  readonly message: string | undefined;
  readonly severity: Severity;
  readonly once: boolean;
  /** It was built for one run and is in no config, so neither a comment nor a config can name it. */
  readonly adHoc?: boolean;
  /** Its `include` and `exclude`, for a path relative to the config's folder. */
  readonly includesPath: PathFilter;
  readonly containing: readonly string[];
  readonly lacking: readonly string[];
  readonly encoding: Encoding | undefined;
  readonly examples: readonly Example[];
  /** Its keys and values, as the config has them. */
  readonly declaration: Readonly<Record<string, unknown>>;
}
