import { RepomendError } from "../base/errors.js";
import { BEGIN, type BlockSpec, END, parseSpec, renderBlock } from "./block.js";

/** A block and its place in a hook's text. */
export interface Block {
  readonly spec: BlockSpec;
  readonly start: number;
  readonly end: number;
}

const SHELL_SHEBANG =
  /^#![ \t]*\S*\/(?:env[ \t]+(?:-S[ \t]*)?)?(?:ba|da|k|a)?sh(?:[ \t]+-[euvx]*)*[ \t]*\r?$/m;
/** A script that hands itself to another interpreter, which would then read our lines too. */
const RUNS_ITSELF = /^(?![ \t]*#)(?!.*(?:dirname|basename)).*\bexec\b.*\$(?:0|\{0\})/m;
/** Husky 5 to 8 set up the PATH here and start the script afresh, so all above it runs twice. */
export const HUSKY_PRELUDE = /^(?:\.|source)[ \t].*\/_\/husky\.sh.*\r?\n?/m;
const OPENS = /(?:^|[;&|])\s*(?:if|case|for|while|until)\s|(?:^|[\s)])\{(?=\s|$)|\(\s*$/g;
const CLOSES = /(?:^|;)\s*(?:(?:fi|esac|done)\b|\})|^\s*\)/g;

/** True for a script that shell lines can be added to. Git gives one with no `#!` line to sh. */
export function takesShellLines(text: string): boolean {
  if (text.includes("\0") || RUNS_ITSELF.test(text)) return false;
  return !text.startsWith("#!") || SHELL_SHEBANG.exec(text)?.index === 0;
}

/** The blocks of the hook at `path`, in order. */
export function findBlocks(text: string, path: string): Block[] {
  const opening = new RegExp(`(?<=^|\\n)${BEGIN} ([^\\n]*)`, "g");
  const closing = new RegExp(`\\n${END}\\r?(?:\\n|$)`, "g");
  return [...text.matchAll(opening)].map(({ index: start, 1: json = "" }, at, all) => {
    closing.lastIndex = start;
    const end = closing.test(text) ? closing.lastIndex : Infinity;
    const spec = parseSpec(json);
    if (spec && end <= (all[at + 1]?.index ?? text.length)) return { spec, start, end };
    throw new RepomendError("conflict", `repomend's lines in ${path} are damaged`, {
      hint: `Delete what is left of them, from "${BEGIN}" on, then run \`repomend hook install\`.`,
    });
  });
}

/** The text with a block for `spec`: where its folder's block stands, else ahead of the script. */
export function withBlock(text: string, spec: BlockSpec, path: string): string {
  const reached = (block: Block): boolean => !leavesBefore(text, block);
  const own = findBlocks(text, path).filter((block) => block.spec.folder === spec.folder);
  const [kept] = own;
  if (kept && own.length === 1 && reached(kept)) {
    const lines = renderBlock(spec);
    const ending = text[kept.end - 1] === "\n" ? lines : lines.slice(0, -1);
    return text.slice(0, kept.start) + ending + text.slice(kept.end);
  }
  const rest = withoutBlocks(text, own);
  let at = topOf(rest);
  for (const block of findBlocks(rest, path)) if (block.start === at) at = block.end;
  return inserted(rest, at, renderBlock(spec));
}

/** The text with `lines` ahead of the script's own. */
export function withLinesOnTop(text: string, lines: string): string {
  return inserted(text, topOf(text), lines);
}

/** The exact text from before these blocks were added. */
export function withoutBlocks(text: string, blocks: readonly Block[]): string {
  return blocks.reduceRight((rest, { start, end }) => {
    const from = rest[end - 1] === "\n" ? start : Math.max(0, start - 1);
    return rest.slice(0, from) + rest.slice(end);
  }, text);
}

/** True when an `exit` or `exec` under no condition ends the script above this block. */
export function leavesBefore(text: string, block: { readonly start: number }): boolean {
  const above = text.slice(0, block.start).split("\n");
  let depth = 0;
  for (const line of above) {
    if (depth === 0 && /^[ \t]*(?:exit\b|exec[ \t]+[^\s\d<>&])/.test(line)) return true;
    // Strings and comments may hold any word.
    const code = line.replace(/"(?:\\.|[^"\\])*"|'[^']*'|(?:^|\s)#.*/g, "");
    depth = Math.max(
      0,
      depth + (code.match(OPENS)?.length ?? 0) - (code.match(CLOSES)?.length ?? 0),
    );
  }
  return false;
}

function topOf(text: string): number {
  const prelude = HUSKY_PRELUDE.exec(text);
  if (prelude && !leavesBefore(text, { start: prelude.index })) {
    return prelude.index + prelude[0].length;
  }
  return /^#![^\n]*\n?/.exec(text)?.[0].length ?? 0;
}

/** After a last line with no line feed, the new lines end without one, which records the fact. */
function inserted(text: string, at: number, lines: string): string {
  if (at > 0 && text[at - 1] !== "\n") return `${text}\n${lines.slice(0, -1)}`;
  return text.slice(0, at) + lines + text.slice(at);
}
