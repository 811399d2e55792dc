import type { Span } from "./edits.js";

/** The code between a component's `<script>` tags. */
export interface ScriptBlock extends Span {
  readonly language: "js" | "jsx" | "ts" | "tsx";
}

const TAG = /<!--[\s\S]*?-->|<script((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?)>/g;

/** Finds the script blocks of a `.vue` or `.svelte` file. */
export function scriptBlocks(text: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  const tags = new RegExp(TAG);
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const attributes = tag[1];
    if (attributes === undefined || attributes.endsWith("/")) continue;
    const start = tags.lastIndex;
    const end = text.indexOf("</script", start);
    if (end === -1) break;
    tags.lastIndex = end;
    const language = /\slang\s*=\s*["']?(\w+)/.exec(attributes)?.[1] ?? "js";
    if (language === "js" || language === "jsx" || language === "ts" || language === "tsx") {
      blocks.push({ start, end, language });
    }
  }
  return blocks;
}
