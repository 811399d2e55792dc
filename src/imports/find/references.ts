import { type MemoryNeed, memoryShortage } from "../../base/limits/memory.js";
import { needToParse } from "../../base/limits/parse-cost.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { byStart } from "../../text/edits.js";
import { scriptBlocks } from "../../syntax/components.js";
import type { ScriptBlock } from "../../syntax/components.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { extensionOf } from "../../base/relative-paths.js";
import { merged, shifted } from "../../syntax/reference/reference.js";
import type { Findings } from "../../syntax/reference/reference.js";
import { findInManifest, findInTsconfig } from "./config-references.js";
import type { Format } from "../../project/file-kind/file-kind.js";
import { findInMarkdown } from "../../syntax/markdown.js";
import { findInMarkup } from "../../syntax/html.js";
import { scanScript } from "../../syntax/script/imports-in-tokens.js";
import { findInScript, languageOf } from "../../syntax/script/imports.js";
import { findInStyle } from "../../syntax/styles.js";

/** Every place in a file that may name another, in order and without overlaps. */
export async function findReferences(
  path: string,
  text: string,
  format: Format,
): Promise<Findings> {
  const findings = await findWithinLimits(path, text, format);
  let done = 0;
  const references = findings.references.toSorted(byStart).filter(({ start, end }) => {
    if (start < done || start === end) return false;
    done = end;
    return true;
  });
  return { ...findings, references };
}

/** Patterns find the references outside scripts. They keep a list of lines, tags or strings. */
const PER_TOKEN: MemoryNeed = { heap: 60, total: 80 };

async function findWithinLimits(path: string, text: string, format: Format): Promise<Findings> {
  const unread = (message: string): Findings => {
    return { references: [], failure: { start: 0, message, isPastLimit: true } };
  };
  const shortage = format !== "script" && (await memoryShortage(needToParse(text, PER_TOKEN)));
  if (shortage) return unread(`it would take ${shortage}`);
  try {
    return await findByFormat(path, text, format);
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    return unread("a part of it is too long or too deep");
  }
}

async function findByFormat(path: string, text: string, format: Format): Promise<Findings> {
  switch (format) {
    case "script":
      return findInScript(text, commandLanguage(path, text) ?? languageOf(path));
    case "component": {
      const blocks = [...frontMatterOf(path, text), ...scriptBlocks(text)];
      const scripts = blocks.map(async ({ start, end, language }) =>
        shifted(await findInScript(text.slice(start, end), language), start),
      );
      return merged([...(await Promise.all(scripts)), { references: findInMarkup(text, true) }]);
    }
    case "html": {
      // A page's scripts may be templates or data, so they are scanned and not parsed.
      const scripts = scriptBlocks(text).map(({ start, end }) =>
        shifted({ references: scanScript(text.slice(start, end)) }, start),
      );
      return merged([...scripts, { references: findInMarkup(text, false) }]);
    }
    case "markdown":
      return { references: findInMarkdown(text, path.endsWith(".mdx")) };
    case "style":
      return { references: findInStyle(text, extensionOf(path).slice(1)) };
    case "manifest":
      return { references: findInManifest(text) };
    case "tsconfig":
      return { references: findInTsconfig(text) };
  }
}

function frontMatterOf(path: string, text: string): ScriptBlock[] {
  const range = path.endsWith(".astro") && /^\s*---([\s\S]*?\n)---/d.exec(text)?.indices?.[1];
  return range ? [{ start: range[0], end: range[1], language: "ts" }] : [];
}
