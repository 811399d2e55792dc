import { join } from "node:path";
import {
  type CompilerPackage,
  loadTemplateCompiler,
} from "../../../base/install/template-compilers.js";
import { once } from "../../../base/memoize.js";
import { folderOf } from "../../../base/paths.js";
import { UnreadableTemplate } from "../../../syntax/templates/code/translation.js";

/** Returns a function that loads the compiler for the file at `path`, or throws the reason why it cannot. */
export function createCompilerLoader<T>(
  name: CompilerPackage,
  root: string,
  path: string,
): () => T {
  return once(() => {
    const result = loadTemplateCompiler(name, join(root, folderOf(path)));
    if ("problem" in result) throw new UnreadableTemplate(result.problem);
    return result.exports as T;
  });
}

/** A script that is too deep to translate is too deep for the search too, which reports it. */
export function unlessTooDeep<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof UnreadableTemplate) return undefined;
    throw thrown;
  }
}
