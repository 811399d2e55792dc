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

export function readCompilerOptions(files: FileHost, tsconfig?: string): ts.CompilerOptions {
  const configured = tsconfig === undefined ? {} : parseTsconfig(files, tsconfig);
  const { strictNullChecks, jsxImportSource, configFilePath } = configured;
  return {
    ...BUNDLER_OPTIONS,
    strict: configured.strict ?? true,
    strictNullChecks,
    jsxImportSource,
    configFilePath,
    jsx: configured.jsx ?? ts.JsxEmit.Preserve,
    types: configured.types ?? ["node"],
    target: ts.ScriptTarget.ESNext,
    noEmit: true,
  };
}

function parseTsconfig(files: FileHost, path: string): ts.CompilerOptions {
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
