import { findAstroScripts } from "../components.js";
import { joinBlocks, listMarkup } from "./code/component-script.js";
import { finishModule } from "./code/imports.js";
import type { MappedText } from "./code/mapped-text.js";
import { quoteUnsearchably } from "./code/sites.js";
import { CodeWriter } from "./code/writer.js";

/** Only the front matter is followed. A `<script>` is a module of its own, and counts as markup. */
export function translateAstro(file: MappedText): CodeWriter {
  const code = new CodeWriter();
  const blocks = findAstroScripts(file.text)
    .slice(0, 1)
    .filter(({ start }) => file.text.endsWith("---", start));
  code.copy({ ...file, text: joinBlocks(file.text, blocks) });
  const props = /\b(?:interface|type)\s+Props\b/.test(code.text) ? " as Props" : "";
  code.write(
    `\n;const Astro = __entries.__with(${quoteUnsearchably("props")}, __unknown()${props}).__all;`,
  );
  finishModule(code);
  for (const piece of listMarkup(file, blocks)) code.recordUnread(piece, "it is Astro's", "markup");
  return code;
}
