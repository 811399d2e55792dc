import { type MemoryEstimate, findMemoryShortage } from "../../base/limits/memory.js";
import { estimateParseMemory } from "../../base/limits/parse-cost.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { extensionOf } from "../../base/relative-paths.js";
import { type FileKind, scriptLanguageOf } from "../../project/file-kind/file-kind.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { findScriptBlocks, type ScriptBlock } from "../../syntax/components.js";
import { findReferencesInMarkup } from "../../syntax/html.js";
import { findReferencesInMarkdown } from "../../syntax/markdown.js";
import { ParseLimitError } from "../../syntax/markup/markdown-spans.js";
import {
  mergeReferences,
  shiftReferences,
  type ParsedReferences,
} from "../../syntax/reference/reference.js";
import { findReferencesInScript } from "../../syntax/script/imports.js";
import { findReferencesInStyle } from "../../syntax/styles.js";
import { byStart } from "../../text/edits.js";
import { findInManifest, findInTsconfig } from "./config-references.js";

/** Finds every place in a file that may name another file, in order and without overlaps. */
export async function readReferences(
  path: string,
  text: string,
  kind: FileKind,
): Promise<ParsedReferences> {
  const parsed = await findWithinLimits(path, text, kind);
  let previousEnd = 0;
  const references = parsed.references.toSorted(byStart).filter(({ start, end }) => {
    if (start < previousEnd || start === end) return false;
    previousEnd = end;
    return true;
  });
  return { ...parsed, references };
}

/** The memory for reading a file that is not a script. Scripts have their own limit. */
const PER_TOKEN: MemoryEstimate = { heap: 60, total: 80 };

async function findWithinLimits(
  path: string,
  text: string,
  kind: FileKind,
): Promise<ParsedReferences> {
  const pastLimit = (message: string): ParsedReferences => {
    return { references: [], failure: { start: 0, message, isPastLimit: true } };
  };
  const shortage =
    kind !== "script" && (await findMemoryShortage(estimateParseMemory(text, PER_TOKEN)));
  if (shortage) return pastLimit(`it would take ${shortage}`);
  try {
    return await findByKind(path, text, kind);
  } catch (thrown) {
    if (thrown instanceof ParseLimitError) return pastLimit(thrown.message);
    if (!isStackOverflow(thrown)) throw thrown;
    return pastLimit("a part of it is too long or too deep");
  }
}

async function findByKind(path: string, text: string, kind: FileKind): Promise<ParsedReferences> {
  switch (kind) {
    case "script":
      return findReferencesInScript(text, commandLanguage(path, text) ?? scriptLanguageOf(path));
    case "astro":
    case "component": {
      const blocks = [
        ...(kind === "astro" ? findAstroFrontMatter(text) : []),
        ...findScriptBlocks(text),
      ];
      const scripts = blocks.map(async ({ start, end, language }) =>
        shiftReferences(await findReferencesInScript(text.slice(start, end), language), start),
      );
      return mergeReferences([
        ...(await Promise.all(scripts)),
        { references: findReferencesInMarkup(text, true) },
      ]);
    }
    case "html":
      return { references: findReferencesInMarkup(text, false) };
    case "markdown":
      return { references: findReferencesInMarkdown(text, path.endsWith(".mdx")) };
    case "style":
      return { references: findReferencesInStyle(text, extensionOf(path).slice(1)) };
    case "manifest":
      return { references: findInManifest(text) };
    case "tsconfig":
      return { references: findInTsconfig(text) };
  }
}

function findAstroFrontMatter(text: string): ScriptBlock[] {
  const range = /^\s*---([\s\S]*?\n)---/d.exec(text)?.indices?.[1];
  return range ? [{ start: range[0], end: range[1], language: "ts" }] : [];
}
