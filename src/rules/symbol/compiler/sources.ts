import { scriptBlocks } from "../../../syntax/components.js";

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /\.(?:vue|svelte)$/;

export function isComponent(path: string): boolean {
  return COMPONENT.test(path);
}

/** True for a file whose references a symbol rule follows. */
export function isSource(path: string): boolean {
  return SCRIPT.test(path) || isComponent(path);
}

/** A component as one module, with blanks for its markup so that every offset stays. */
export function scriptOf(text: string): { readonly text: string; readonly extension: string } {
  const blocks = scriptBlocks(text);
  let script = "";
  for (const { start, end } of blocks) {
    script = `${script.padEnd(start - 2)}\n;${text.slice(start, end)}`;
  }
  const languages = blocks.map((block) => block.language);
  const language = (["tsx", "ts"] as const).find((name) => languages.includes(name)) ?? "jsx";
  return { text: `${script}\nexport {};`, extension: `.${language}` };
}

/** A component with blanks for its scripts. */
export function markupOf(text: string): string {
  let markup = "";
  for (const { start, end } of scriptBlocks(text)) {
    markup = (markup + text.slice(markup.length, start)).padEnd(end);
  }
  return markup + text.slice(markup.length);
}
