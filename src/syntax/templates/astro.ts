import { findAstroScripts } from "../components.js";
import { joinBlocks, listMarkup } from "./code/component-script.js";
import type { MappedText } from "./code/mapped-text.js";
import { CodeWriter } from "./code/writer.js";

/** Only the front matter is followed. A `<script>` is a module of its own, and counts as markup. */
export function translateAstro(file: MappedText): CodeWriter {
  const code = new CodeWriter();
  const blocks = findAstroScripts(file.text)
    .slice(0, 1)
    .filter(({ start }) => file.text.endsWith("---", start));
  code.copy({ ...file, text: joinBlocks(file.text, blocks) });
  code.write("\nexport {};");
  for (const piece of listMarkup(file, blocks)) code.recordUnread(piece, "it is Astro's", "markup");
  return code;
}
