import { createRequire } from "node:module";
import { join } from "node:path";
import type * as ScopeManager from "@typescript-eslint/scope-manager";
import type * as Mdast from "mdast-util-from-markdown";
import type * as Parse5 from "parse5";
import { once } from "../memoize.js";
import { ownPackageFolder } from "./own-package.js";

// scripts/build.js bundles each of these as one CommonJS file. The first two are ES modules that are
// needed synchronously, and requiring one can print a warning on Node 22.12. A bundle also loads
// faster, and pins parse5, which exports its tokenizer but marks it as internal.
const requireBundle = (name: string): unknown =>
  createRequire(import.meta.url)(join(ownPackageFolder(), `dist/${name}.cjs`));

export const loadParse5 = once(() => requireBundle("parse5") as Pick<typeof Parse5, "Tokenizer">);

export const loadMdast = once(() => requireBundle("mdast-util-from-markdown") as typeof Mdast);

/** This one is bundled only for speed: it is published as over 150 files. */
export const loadScopeManager = once(
  () => requireBundle("scope-manager") as Pick<typeof ScopeManager, "analyze">,
);
