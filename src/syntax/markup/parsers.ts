import { createRequire } from "node:module";
import { join } from "node:path";
import type * as ScopeManager from "@typescript-eslint/scope-manager";
import type * as Mdast from "mdast-util-from-markdown";
import type * as Parse5 from "parse5";
import { ownPackageFolder } from "../../base/install/own-package.js";
import { once } from "../../base/memoize.js";

// Both packages are ES modules, and are needed synchronously. Requiring one can print a warning on
// Node 22.12, so scripts/build.js bundles each as a CommonJS file. That also loads faster, and pins
// parse5, which exports its tokenizer but marks it as internal.
const requireBundle = (name: string): unknown =>
  createRequire(import.meta.url)(join(ownPackageFolder(), `dist/${name}.cjs`));

export const loadParse5 = once(() => requireBundle("parse5") as Pick<typeof Parse5, "Tokenizer">);

export const loadMdast = once(() => requireBundle("mdast-util-from-markdown") as typeof Mdast);

/** This one is bundled only for speed: it is published as over 150 files. */
export const loadScopeManager = once(
  () => requireBundle("scope-manager") as Pick<typeof ScopeManager, "analyze">,
);
