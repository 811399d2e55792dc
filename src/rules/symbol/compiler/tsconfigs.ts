import { posix } from "node:path";
import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import { isStackOverflow } from "../../../base/limits/stack.js";
import { memoize } from "../../../base/memoize.js";
import { baseName, folderOf, foldersAbove } from "../../../base/paths.js";
import { resetCompiler } from "../../../syntax/script/ts-morph.js";
import { type FileHost } from "./file-host.js";

const CONFIG = /^[tj]sconfig(?:[.-].+)?\.json$/;
const MAIN_CONFIG = /^[tj]sconfig\.json$/;

/**
 * Gives the options of every config that may govern a path, likeliest first. `include` is not
 * consulted: tests and scripts often lie outside it, and use the same aliases.
 */
export type OptionsFor = (path: string) => readonly ts.CompilerOptions[];

export function readTsconfigs(files: FileHost): OptionsFor {
  const configs = files.manifests.filter((path) => CONFIG.test(baseName(path)));
  const extended = new Map<string, ts.ExtendedConfigCacheEntry>();
  const host: ts.ParseConfigFileHost = {
    ...files,
    getCurrentDirectory: () => files.root,
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    // The imports that needed a broken config's aliases are reported as unresolved.
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  };
  const parse = memoize((name) => {
    try {
      return ts.getParsedCommandLineOfConfigFile(name, undefined, host, extended);
    } catch (cause) {
      if (!isStackOverflow(cause)) throw cause;
      resetCompiler(ts);
      throw new RepomendError(
        "rule",
        `the TypeScript compiler cannot read ${files.pathOf(name) ?? name}`,
        {
          hint: "Its values nest too deeply, or its chain of extends is too long. Simplify it.",
          cause,
        },
      );
    }
  });
  const optionsIn = memoize((folder) => {
    const here = configs.filter((path) => folderOf(path) === folder);
    const main = here.filter((path) => MAIN_CONFIG.test(baseName(path))).reverse();
    const names = [...main, ...here].map((path) => files.fileNameOf(path));
    // A config that only lists references leaves its options to them, wherever they are kept.
    const referenced = names
      .flatMap((name) => parse(name)?.projectReferences ?? [])
      .map((reference) => ts.resolveProjectReferencePath(reference))
      .filter((name) => !MAIN_CONFIG.test(posix.basename(name)));
    return [...new Set([...names, ...referenced])].map((name) => parse(name)?.options ?? {});
  });
  return (path) => [...foldersAbove(path), ""].flatMap(optionsIn);
}
