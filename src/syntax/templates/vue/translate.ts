import type { ScriptBlock } from "../../components.js";
import {
  DEFAULT_EXPORT,
  findStyles,
  listMarkup,
  maskScripts,
  writeOutlets,
} from "../code/component-script.js";
import { writeTemplate } from "../code/fragments.js";
import { finishModule } from "../code/imports.js";
import type { MappedText } from "../code/mapped-text.js";
import { UnreadableTemplate } from "../code/translation.js";
import { CodeWriter } from "../code/writer.js";
import { writeChildren } from "./elements.js";
import { pieceAt, type VueScope, type VueSurroundings, writeCode } from "./expressions.js";
import { VUE_MACROS, writeVueScript } from "./script.js";
import { ELEMENT, findAttribute, spanOfNode, type VueCompiler, type VueElement } from "./tree.js";

/** Without `loadCompiler`, only the scripts are translated. */
export function translateVue(
  file: MappedText,
  blocks: readonly ScriptBlock[],
  surroundings: VueSurroundings,
  loadCompiler?: () => VueCompiler,
): CodeWriter {
  const code = new CodeWriter();
  const script = writeVueScript(code, file, blocks);
  code.write("async function __template() {\n");
  const translate = (template: CodeWriter, compiler: VueCompiler): void => {
    const outlets = { slots: new Map<string, string>(), heirs: [] };
    const locals = new Set<string>();
    const scope = { code: template, file, script, compiler, surroundings, outlets, locals };
    writeChildren(scope, parseTemplate(scope, blocks)?.children ?? [], "root");
    writeStyleBindings(scope, blocks);
    writeOutlets(template, outlets);
  };
  const markup = listMarkup(file, blocks);
  if (
    !loadCompiler ||
    !writeTemplate(code, markup, (template) => translate(template, loadCompiler()))
  )
    code.write("return __unknown();");
  code.write("}", DEFAULT_EXPORT);
  finishModule(
    code,
    VUE_MACROS.filter((name) => !script.names.has(name)),
  );
  return code;
}

function parseTemplate(scope: VueScope, blocks: readonly ScriptBlock[]): VueElement | undefined {
  const { file, compiler } = scope;
  const errors: { message: string; loc?: { start: { offset: number } } }[] = [];
  const { children } = compiler.parse(maskScripts(file.text, blocks), {
    parseMode: "sfc",
    onError: (error: (typeof errors)[number]) => errors.push(error),
    onWarn: () => undefined,
  });
  const root = children.find(
    (node): node is VueElement => node.type === ELEMENT && node.tag === "template",
  );
  const language = root && findAttribute(root, "lang")?.value?.content;
  if (language && language !== "html") throw new UnreadableTemplate(`it is written in ${language}`);
  if (root && findAttribute(root, "src")) {
    scope.code.recordUnread(pieceAt(scope, spanOfNode(root)), "it is in another file", "elsewhere");
    return undefined;
  }
  // An older compiler also reads custom blocks as markup. An error after the template does no harm.
  const end = root ? spanOfNode(root).end : Infinity;
  const error = errors.find(({ loc }) => (loc?.start.offset ?? 0) <= end);
  if (error) throw new Error(error.message);
  return root;
}

/** A comment, or the argument of `v-bind()`, quoted or with one level of parentheses in it. */
const STYLE_BINDING =
  /\/\*[^]*?\*\/|(?<![:"'(])\/\/.*|v-bind\s*\(\s*(?:'([^']*)'|"([^"]*)"|((?:[^()]|\([^()]*\))*))\s*(\))?/dg;

function writeStyleBindings(scope: VueScope, blocks: readonly ScriptBlock[]): void {
  for (const style of findStyles(scope.file.text, blocks)) {
    for (const match of pieceAt(scope, style).text.matchAll(STYLE_BINDING)) {
      const [start, end] = match.indices?.slice(1, 4).find(Boolean) ?? [];
      if (start === undefined || end === undefined) continue;
      const last = match[4] ? style.start + end : style.end;
      const piece = pieceAt(scope, { start: style.start + start, end: last });
      if (match[4]) scope.code.write("(", () => writeCode(scope, piece), ");\n");
      else scope.code.recordUnread(piece, "that v-bind() could not be parsed");
    }
  }
}
