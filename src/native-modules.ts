import { createRequire } from "node:module";
import type * as AstGrep from "@ast-grep/napi";
import type * as OxcParser from "oxc-parser";
import type * as OxcResolver from "oxc-resolver";

// The dependencies that hold compiled code for each platform. They are loaded only through here.

/** Required, since importing this CommonJS module takes three times as long, on every commit. */
export function loadAstGrep(): typeof AstGrep {
  return createRequire(import.meta.url)("@ast-grep/napi") as typeof AstGrep;
}

export function loadOxcParser(): Promise<typeof OxcParser> {
  return import("oxc-parser");
}

export function loadOxcResolver(): Promise<typeof OxcResolver> {
  return import("oxc-resolver");
}
