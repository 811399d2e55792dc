import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Jiti } from "jiti";
import type { Node } from "oxc-parser";
import { loadOxcParser } from "../../base/install/native-modules.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { parseWithinLimits } from "../../syntax/script/parse.js";

/** Without a match, a module loads nothing by a relative path, and is spared a parse. */
const MAY_LOAD = /(?:\bfrom|\bimport|\()\s*(?:\/\*[^]*?\*\/\s*)?["'`]\.\.?[/"'`]/;

/**
 * A module, and the files that its code imports, requires or reads by a literal relative path, and so
 * on from those. It goes by syntax and not by what has run, as a rule's function may load a file late.
 */
export async function findLocalFiles(jiti: Jiti, entry: string): Promise<string[]> {
  const files = new Set([entry]);
  for (const file of files) {
    if (!/\.[cm]?[jt]sx?$/.test(file)) continue;
    for (const specifier of await relativePathsIn(jiti, file)) {
      const path = resolveAsLoaded(jiti, file, specifier);
      if (path && statSync(path, { throwIfNoEntry: false })?.isFile()) files.add(path);
    }
  }
  return [...files];
}

/** Node runs plain JavaScript, and jiti the rest. They differ on symlinks and on missing extensions. */
function resolveAsLoaded(jiti: Jiti, file: string, specifier: string): string | undefined {
  try {
    if (/\.[cm]?js$/.test(file)) return createRequire(realpathSync(file)).resolve(specifier);
  } catch {
    // What Node cannot load, jiti tries next.
  }
  const url = jiti.esmResolve(specifier, { parentURL: file, try: true });
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

async function relativePathsIn(jiti: Jiti, file: string): Promise<string[]> {
  const source = readScript(file);
  if (!MAY_LOAD.test(source)) return [];
  const ts = /\.[cm]?tsx?$/.test(file);
  // What is imported only for its types is gone from the code that runs. jiti caches this step.
  const code = ts ? jiti.transform({ filename: file, source, ts, async: true }) : source;
  const lang = !ts ? "jsx" : file.endsWith("x") ? "tsx" : "ts";
  const parsed = await parseWithinLimits(source, { lang, sourceType: "unambiguous" });
  if ("refused" in parsed) return [];

  const paths: string[] = [];
  const take = (node: Node | null | undefined): void => {
    const path = literalValue(node);
    if (path && /^\.\.?(\/|$)/.test(path) && code.includes(path)) paths.push(path);
  };
  const { Visitor } = await loadOxcParser();
  new Visitor({
    ImportDeclaration: (node) => {
      if (node.importKind !== "type") take(node.source);
    },
    ExportAllDeclaration: ({ source }) => take(source),
    ExportNamedDeclaration: ({ source }) => take(source),
    ImportExpression: ({ source }) => take(source),
    TSExternalModuleReference: ({ expression }) => take(expression),
    CallExpression: ({ callee, arguments: [first] }) => {
      const name = source.slice(callee.start, callee.end);
      if (/\b(require|readFile|readFileSync)$|\bcreateRequire\(/.test(name)) take(first);
    },
    NewExpression: ({ callee, arguments: [first, base] }) => {
      const [name, from] = [callee, base].map((node) => node && source.slice(node.start, node.end));
      if (name === "URL" && from === "import.meta.url") take(first);
    },
  }).visit(parsed.program);
  return paths;
}

/** A file that is only read as data need not be in any encoding that a config may have. */
function readScript(file: string): string {
  const bytes = readFileSync(file);
  try {
    return decodeConfigText(bytes, file).text;
  } catch {
    return bytes.toString("latin1");
  }
}

function literalValue(node: Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
