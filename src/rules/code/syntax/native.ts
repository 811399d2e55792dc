import { createRequire } from "node:module";
import type * as AstGrep from "@ast-grep/napi";

/** Required, since importing this CommonJS module takes three times as long, on every commit. */
export const astGrep = createRequire(import.meta.url)("@ast-grep/napi") as typeof AstGrep;
