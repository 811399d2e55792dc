import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Jiti } from "jiti";
import type { Node } from "oxc-parser";
import { shortcutsEnabled } from "../../base/debug.js";
import { loadOxcParser } from "../../base/install/native-modules.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { isScriptFile, scriptLanguageOf } from "../../project/file-kind/file-kind.js";
import { parseWithinLimits } from "../../syntax/script/parse.js";

/** Matches a quoted relative path after `from`, `import`, `(` or a comment. */
const MAY_LOAD = /(?:\bfrom|\bimport|\(|\*\/|\/\/.*$)\s*["'`]\.\.?[/"'`]/m;

/**
 * Lists a module and, recursively, the files that it imports, requires or reads by a literal relative
 * path. This reads the syntax instead of watching the run, as a rule's function may load a file late.
 */
export async function findLocalFiles(jiti: Jiti, entry: string): Promise<string[]> {
  const files = new Set([entry]);
  for (const file of files) {
    if (!isScriptFile(file)) continue;
    for (const specifier of await findRelativePaths(jiti, file)) {
      const path = resolveAsLoaded(jiti, file, specifier);
      if (path && statSync(path, { throwIfNoEntry: false })?.isFile()) files.add(path);
    }
  }
  return [...files];
}

/** Node runs plain JavaScript, and jiti the rest. They differ on symlinks and on missing extensions. */
function resolveAsLoaded(jiti: Jiti, file: string, specifier: string): string | undefined {
  const isPlainJs = scriptLanguageOf(file) === "jsx" && !file.endsWith(".jsx");
  try {
    if (isPlainJs) return createRequire(realpathSync(file)).resolve(specifier);
  } catch {
    // If Node cannot load a file, jiti tries it next.
  }
  const url = jiti.esmResolve(specifier, { parentURL: file, try: true });
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

async function findRelativePaths(jiti: Jiti, file: string): Promise<string[]> {
  const source = readScript(file);
  if (shortcutsEnabled() && !MAY_LOAD.test(source)) return [];
  const lang = scriptLanguageOf(file);
  const ts = lang !== "jsx";
  // An import that is used only for types is gone from the compiled code. jiti caches this step.
  const compiled = ts ? jiti.transform({ filename: file, source, ts, async: true }) : source;
  const parsed = await parseWithinLimits(source, { lang, sourceType: "unambiguous" });
  if ("refused" in parsed) return [];

  const paths: string[] = [];
  const addPath = (node: Node | null | undefined): void => {
    const path = stringValueOf(node);
    if (path && /^\.\.?(\/|$)/.test(path) && compiled.includes(path)) paths.push(path);
  };
  const { Visitor } = await loadOxcParser();
  new Visitor({
    ImportDeclaration: (node) => {
      if (node.importKind !== "type") addPath(node.source);
    },
    ExportAllDeclaration: ({ source }) => addPath(source),
    ExportNamedDeclaration: ({ source }) => addPath(source),
    ImportExpression: ({ source }) => addPath(source),
    TSExternalModuleReference: ({ expression }) => addPath(expression),
    CallExpression: ({ callee, arguments: [first] }) => {
      const name = source.slice(callee.start, callee.end);
      if (/\b(require|readFile|readFileSync)$|\bcreateRequire\(/.test(name)) addPath(first);
    },
    NewExpression: ({ callee, arguments: [first, base] }) => {
      const [name, from] = [callee, base].map((node) => node && source.slice(node.start, node.end));
      if (name === "URL" && from === "import.meta.url") addPath(first);
    },
  }).visit(parsed.program);
  return paths;
}

/** A script that the config only reads as data may be in any encoding, so this accepts all of them. */
function readScript(file: string): string {
  const bytes = readFileSync(file);
  try {
    return decodeConfigText(bytes, file).text;
  } catch {
    return bytes.toString("latin1");
  }
}

function stringValueOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
