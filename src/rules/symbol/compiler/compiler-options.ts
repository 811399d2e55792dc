import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import { isStackOverflow } from "../../../base/limits/stack.js";
import { resetCompiler } from "../../../syntax/script/ts-morph.js";
import type { FileHost } from "./file-host.js";

/** A bundler accepts every specifier that the stricter modes do, and means the same file by it. */
export const BUNDLER_OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  jsx: ts.JsxEmit.Preserve,
  resolveJsonModule: false,
};

/** The options that decide which errors a file has, and not how it is parsed or what it imports. */
const STRICTNESS_KEYS = [
  "allowUmdGlobalAccess",
  "exactOptionalPropertyTypes",
  "experimentalDecorators",
  "noImplicitAny",
  "noImplicitOverride",
  "noImplicitReturns",
  "noImplicitThis",
  "noPropertyAccessFromIndexSignature",
  "noUncheckedIndexedAccess",
  "noUnusedLocals",
  "noUnusedParameters",
  "strictBindCallApply",
  "strictBuiltinIteratorReturn",
  "strictFunctionTypes",
  "strictNullChecks",
  "strictPropertyInitialization",
  "useUnknownInCatchVariables",
] as const;

export function strictnessOf(configured: ts.CompilerOptions): ts.CompilerOptions {
  const entries = STRICTNESS_KEYS.map((key) => [key, configured[key]] as const);
  return { strict: configured.strict ?? true, ...Object.fromEntries(entries) };
}

/** The options to load a project with, given those of its tsconfig. */
export function toProgramOptions(configured: ts.CompilerOptions): ts.CompilerOptions {
  const { jsxImportSource, configFilePath } = configured;
  return {
    ...BUNDLER_OPTIONS,
    ...strictnessOf(configured),
    // Errors in JavaScript show what a rename has missed, even if the user never asks for them.
    checkJs: true,
    jsxImportSource,
    configFilePath,
    jsx: configured.jsx ?? ts.JsxEmit.Preserve,
    types: configured.types ?? ["node"],
    target: ts.ScriptTarget.ESNext,
    noEmit: true,
  };
}

export function parseTsconfig(files: FileHost, path: string): ts.CompilerOptions {
  const host: ts.ParseConfigFileHost = {
    ...files,
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    // With a broken config, the defaults apply.
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  };
  try {
    return ts.getParsedCommandLineOfConfigFile(files.fileNameOf(path), {}, host)?.options ?? {};
  } catch (cause) {
    if (!isStackOverflow(cause)) throw cause;
    resetCompiler(ts);
    throw new RepomendError("rule", `the TypeScript compiler cannot read ${path}`, {
      hint: "Its values nest too deeply, or its chain of extends is too long. Simplify it.",
      cause,
    });
  }
}
