import { fileKindOf } from "../../../project/file-kind/file-kind.js";
import { findScriptBlocks } from "../../../syntax/components.js";

export function isComponent(path: string): boolean {
  return fileKindOf(path) === "component";
}

/** Returns a component as one module. Its markup is blanked out, so that every offset stays the same. */
export function extractScript(text: string): { readonly text: string; readonly extension: string } {
  const blocks = findScriptBlocks(text);
  let script = "";
  for (const { start, end } of blocks) {
    script = `${script.padEnd(start - 2)}\n;${text.slice(start, end)}`;
  }
  const languages = blocks.map((block) => block.language);
  const language = (["tsx", "ts"] as const).find((name) => languages.includes(name)) ?? "jsx";
  return { text: `${script}\nexport {};`, extension: `.${language}` };
}

/** Returns a component with its scripts blanked out. */
export function extractMarkup(text: string): string {
  let markup = "";
  for (const { start, end } of findScriptBlocks(text)) {
    markup = (markup + text.slice(markup.length, start)).padEnd(end);
  }
  return markup + text.slice(markup.length);
}
