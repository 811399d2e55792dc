import { createRequire } from "node:module";
import { join } from "node:path";
import type * as AstGrep from "@ast-grep/napi";
import type * as OxcParser from "oxc-parser";
import { errnoOf, RepomendError } from "../errors.js";
import { once } from "../memoize.js";
import { ownPackageFolder } from "./own-package.js";
import { findPackageManager, type PackageManager } from "./package-manager.js";

// The dependencies that hold compiled code for each platform. They are loaded only through here.

/** A fault of the install, not of a file or a rule: it must end the run, never skip a check. */
export class NativeModuleError extends RepomendError {}

/** Uses `require`: importing this CommonJS module takes three times as long, on every commit. */
export function loadAstGrep(): typeof AstGrep {
  try {
    return createRequire(import.meta.url)("@ast-grep/napi") as typeof AstGrep;
  } catch (cause) {
    throw createLoadError("@ast-grep/napi", cause);
  }
}

export const loadOxcParser = createLoader("oxc-parser", async () => {
  if (!process.versions.pnp) return import("oxc-parser");
  const { importPackage } = createRequire(import.meta.url)(
    join(ownPackageFolder(), "bin/plug-n-play.js"),
  ) as { importPackage: (name: string) => Promise<typeof OxcParser> };
  return importPackage("oxc-parser");
});

export const loadOxcResolver = createLoader("oxc-resolver", () => import("oxc-resolver"));

function createLoader<T>(name: string, load: () => Promise<T>): () => Promise<T> {
  return once(() => load().catch((cause: unknown) => Promise.reject(createLoadError(name, cause))));
}

const REINSTALL_HINTS: Record<PackageManager, string> = {
  npm: "Delete node_modules and run `npm install --include=optional` on this machine. If that does not help, package-lock.json lacks this platform: delete it too.",
  pnpm: "Delete node_modules and run `pnpm install` on this machine, without --no-optional.",
  yarn: "Run `yarn install` on this machine. If .yarnrc.yml sets supportedArchitectures, add this platform to it.",
  "yarn-classic":
    "Delete node_modules and run `yarn install` on this machine, without --ignore-optional.",
  bun: "Delete node_modules and run `bun install` on this machine, without --omit=optional.",
};

/**
 * Each package tries several files, and chains the messages of its failures without their codes.
 * These are Node's and Yarn's messages for a missing file.
 */
const NOT_FOUND = /^Cannot find |resolution failed|tried to access|missing from disk/;

function createLoadError(name: string, cause: unknown): NativeModuleError {
  if (process.versions.pnp && errnoOf(cause) === "ERR_MODULE_NOT_FOUND") {
    return new NativeModuleError("io", `${name} cannot be loaded without Yarn's ESM loader`, {
      hint: "Set `pnpEnableEsmLoader: true` in .yarnrc.yml, then run `yarn install`.",
      cause,
    });
  }
  const platform = `${process.platform}-${process.arch}`;
  const loadError = listCauses(cause).find(({ message }) => !NOT_FOUND.test(message));
  const problem = loadError ? "does not load on this machine" : `is not installed for ${platform}`;
  const manager = process.versions.pnp ? "yarn" : findPackageManager(ownPackageFolder());
  return new NativeModuleError("io", `the native part of ${name} ${problem}`, {
    details: loadError
      ? loadError.message.split("\n").slice(0, 2)
      : ["optional dependencies were left out, or the install was made for another platform"],
    hint: REINSTALL_HINTS[manager],
    cause,
  });
}

function listCauses(error: unknown): Error[] {
  return error instanceof Error ? [error, ...listCauses(error.cause)] : [];
}
