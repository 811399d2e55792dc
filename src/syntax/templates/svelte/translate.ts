import type { Span } from "../../../text/edits.js";
import type { ScriptBlock } from "../../components.js";
import { maskSpans } from "../../markup/masking.js";
import { walkObjects } from "../code/any-tree.js";
import {
  DEFAULT_EXPORT,
  listMarkup,
  findStyles,
  maskScripts,
  writeOutlets,
} from "../code/component-script.js";
import { recordUncovered } from "../code/coverage.js";
import { writeTemplate } from "../code/fragments.js";
import { finishModule } from "../code/imports.js";
import type { MappedText } from "../code/mapped-text.js";
import { UnreadableTemplate } from "../code/translation.js";
import { CodeWriter } from "../code/writer.js";
import { writeNodes } from "./blocks.js";
import { SVELTE_RUNES, type SvelteScript, writeSvelteScript } from "./script.js";
import type { ScriptNode, SvelteCompiler, SvelteNode } from "./tree.js";

/** Without `loadCompiler`, only the scripts are translated. */
export function translateSvelte(
  file: MappedText,
  blocks: readonly ScriptBlock[],
  loadCompiler?: () => SvelteCompiler,
): CodeWriter {
  const code = new CodeWriter();
  const script = writeSvelteScript(code, file, blocks);
  const translate = (template: CodeWriter, compiler: SvelteCompiler): void => {
    const markup = maskScripts(file.text, blocks);
    const language = /<template\s[^<>]*\blang=["']?(?!html)(\w+)/.exec(markup)?.[1];
    if (language) throw new UnreadableTemplate(`it is written in ${language}`);
    writeRoot(template, file, script, parseMarkup(compiler, markup));
  };
  const markup = listMarkup(file, blocks);
  if (
    !loadCompiler ||
    !writeTemplate(code, markup, (template) => translate(template, loadCompiler()))
  )
    code.write("function __template() { return __unknown(); }");
  code.write(DEFAULT_EXPORT);
  finishModule(code, SVELTE_RUNES);
  return code;
}

/** The compiler rejects a style that needs a preprocessor. One in a string, as in `{@html}`, must stay. */
function parseMarkup(compiler: SvelteCompiler, markup: string): SvelteNode {
  try {
    return compiler.parse(markup).html;
  } catch {
    const styles = findStyles(markup, []).filter(
      ({ start, end }) => !markup.slice(start, end).includes("${"),
    );
    return compiler.parse(maskSpans(markup, styles)).html;
  }
}

function writeRoot(
  code: CodeWriter,
  file: MappedText,
  script: SvelteScript,
  root: SvelteNode,
): void {
  const outlets = { slots: new Map<string, string>(), heirs: [] };
  const context = { code, file, script, outlets };
  const { children = [] } = root;
  // The scripts can use and export a snippet that is at the top level.
  const isSnippet = ({ type }: SvelteNode): boolean => type === "SnippetBlock";
  writeNodes(context, children.filter(isSnippet));
  outlets.heirs.length = 0;
  code.write("async function __template() {\n");
  writeNodes(
    context,
    children.filter((node) => !isSnippet(node)),
  );
  writeOutlets(code, outlets);
  code.write("}\n");

  const names: Span[] = [];
  walkObjects(root, (node) => {
    const { type, start } = node as Partial<ScriptNode>;
    if (type === "Identifier" && start !== undefined) names.push(node as ScriptNode);
  });
  recordUncovered(code, file, names);
}

/** Gives types to the runes of a `.svelte.js` or `.svelte.ts` module. */
export function translateRunesModule(file: MappedText): CodeWriter {
  const code = new CodeWriter();
  code.copy(file);
  finishModule(code, SVELTE_RUNES);
  return code;
}
