import { HELPER_NAMES } from "./helper-types.js";
import { HELPERS_MODULE } from "./translation.js";
import type { CodeWriter } from "./writer.js";

/**
 * Ends a translation with its imports: other files, the helpers that it calls, and those of `macros`
 * that it spells. A framework's compiler provides its macros without an import.
 */
export function finishModule(code: CodeWriter, macros: readonly string[] = []): void {
  code.writeImports();
  const names = [...HELPER_NAMES, ...macros].filter((name) => code.text.includes(name));
  code.write(`import { ${names.join(", ")} } from "${HELPERS_MODULE}";\n`);
}
