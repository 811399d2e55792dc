import { RepomendError } from "../../base/errors.js";
import { BLOCK_BEGIN, type BlockSpec, BLOCK_END, parseBlockSpec, renderBlock } from "./block.js";

export interface HookBlock {
  readonly spec: BlockSpec;
  readonly start: number;
  readonly end: number;
}

const SHELL_SHEBANG =
  /^#![ \t]*\S*\/(?:env[ \t]+(?:-S[ \t]*)?)?(?:ba|da|k|a)?sh(?:[ \t]+-[euvx]*)*[ \t]*\r?$/m;
/** A script that passes itself to another interpreter, which would then read the block too. */
const RUNS_ITSELF = /^(?![ \t]*#)(?!.*(?:dirname|basename)).*\bexec\b.*\$(?:0|\{0\})/m;
/** In husky 5 to 8 this line sets the PATH and restarts the script, so lines above it run twice. */
export const HUSKY_PRELUDE = /^(?:\.|source)[ \t].*\/_\/husky\.sh.*\r?\n?/m;
const NESTING_START = /(?:^|[;&|])\s*(?:if|case|for|while|until)\s|(?:^|[\s)])\{(?=\s|$)|\(\s*$/g;
const NESTING_END = /(?:^|;)\s*(?:(?:fi|esac|done)\b|\})|^\s*\)/g;

/** True if shell lines can be added to a script. Git runs one that has no `#!` line with sh. */
export function isShellScript(text: string): boolean {
  if (text.includes("\0") || RUNS_ITSELF.test(text)) return false;
  return !text.startsWith("#!") || SHELL_SHEBANG.exec(text)?.index === 0;
}

/** Finds the blocks in a hook's text, in order. `path` is only for the error message. */
export function findBlocks(text: string, path: string): HookBlock[] {
  const opening = new RegExp(`(?<=^|\\n)${BLOCK_BEGIN} ([^\\n]*)`, "g");
  const closing = new RegExp(`\\n${BLOCK_END}\\r?(?:\\n|$)`, "g");
  return [...text.matchAll(opening)].map(({ index: start, 1: json = "" }, index, all) => {
    closing.lastIndex = start;
    const end = closing.test(text) ? closing.lastIndex : Infinity;
    const spec = parseBlockSpec(json);
    if (spec && end <= (all[index + 1]?.index ?? text.length)) return { spec, start, end };
    throw new RepomendError("conflict", `repomend's lines in ${path} are damaged`, {
      hint: `Delete what is left of them, from "${BLOCK_BEGIN}" on, then run \`repomend hook install\`.`,
    });
  });
}

/** Replaces the block of `spec`'s folder in place if it can run there. Otherwise adds one on top. */
export function withBlock(text: string, spec: BlockSpec, path: string): string {
  const oldBlocks = findBlocks(text, path).filter((block) => block.spec.folder === spec.folder);
  const [old] = oldBlocks;
  if (old && oldBlocks.length === 1 && !exitsBefore(text, old.start)) {
    const lines = renderBlock(spec);
    const replacement = text[old.end - 1] === "\n" ? lines : lines.slice(0, -1);
    return text.slice(0, old.start) + replacement + text.slice(old.end);
  }
  const rest = withoutBlocks(text, oldBlocks);
  let offset = findTop(rest);
  for (const block of findBlocks(rest, path)) if (block.start === offset) offset = block.end;
  return insertLines(rest, offset, renderBlock(spec));
}

export function withLinesOnTop(text: string, lines: string): string {
  return insertLines(text, findTop(text), lines);
}

/** Returns exactly the text from before these blocks were added. */
export function withoutBlocks(text: string, blocks: readonly HookBlock[]): string {
  return blocks.reduceRight((rest, { start, end }) => {
    const from = rest[end - 1] === "\n" ? start : Math.max(0, start - 1);
    return rest.slice(0, from) + rest.slice(end);
  }, text);
}

export function exitsBefore(text: string, offset: number): boolean {
  let depth = 0;
  for (const line of text.slice(0, offset).split("\n")) {
    if (depth === 0 && /^[ \t]*(?:exit\b|exec[ \t]+[^\s\d<>&])/.test(line)) return true;
    // Strings and comments may hold any word.
    const code = line.replace(/"(?:\\.|[^"\\])*"|'[^']*'|(?:^|\s)#.*/g, "");
    depth += code.match(NESTING_START)?.length ?? 0;
    depth = Math.max(0, depth - (code.match(NESTING_END)?.length ?? 0));
  }
  return false;
}

/** The offset after the `#!` line and any husky prelude. */
function findTop(text: string): number {
  const prelude = HUSKY_PRELUDE.exec(text);
  if (prelude && !exitsBefore(text, prelude.index)) return prelude.index + prelude[0].length;
  return /^#![^\n]*\n?/.exec(text)?.[0].length ?? 0;
}

/** If the last line lacked a line feed, the added lines do too, so that removal can restore that. */
function insertLines(text: string, offset: number, lines: string): string {
  if (offset > 0 && text[offset - 1] !== "\n") return `${text}\n${lines.slice(0, -1)}`;
  return text.slice(0, offset) + lines + text.slice(offset);
}
