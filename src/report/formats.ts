import type { Formatter } from "./violations/formatter.js";

/** Every `--format`, loaded when it is asked for. */
export const FORMATS = {
  pretty: async () => (await import("./violations/pretty.js")).formatPretty,
  json: async () => (await import("./violations/json.js")).formatJson,
  github: async () => (await import("./violations/github.js")).formatGithub,
  sarif: async () => (await import("./violations/sarif.js")).formatSarif,
} satisfies Record<string, () => Promise<Formatter>>;

export type FormatName = keyof typeof FORMATS;
