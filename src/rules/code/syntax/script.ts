import { type MemoryEstimate, MIB } from "../../../base/limits/memory.js";
import { estimateParseMemory } from "../../../base/limits/parse-cost.js";
import { hasUlimitOnMemory } from "../../../base/limits/ulimit.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import { applyEdits, type Span, type TextEdit } from "../../../text/edits.js";
import type { TextFile } from "../../contract/matcher.js";
import { astGrep, type Grammar } from "./grammars.js";
import { keepOutermost, SyntaxNode } from "./node.js";

/** Code in one grammar: a whole file, in any language, or one script block of a component. */
export interface Script {
  readonly grammar: Grammar;
  /** Where `text` starts in the file. */
  readonly offset: number;
  readonly text: string;
  /** Sorted edits that hide parts of the text from the parser. They move no code. */
  readonly masks?: readonly TextEdit[];
}

const scriptsByFile = memoizeWeakly<TextFile, Script[]>(() => []);

/** Returns the same object to every rule that asks for the same code, so that they share a parse. */
export function scriptAt(file: TextFile, grammar: Grammar, { start, end }: Span): Script {
  const scripts = scriptsByFile(file);
  const shared = scripts.find(
    (known) => known.grammar.name === grammar.name && known.offset === start,
  );
  const script = shared ?? { grammar, offset: start, text: file.text.slice(start, end) };
  if (!shared) scripts.push(script);
  return script;
}

/** Returns a copy of a script with more masks. Of two that overlap, the outer one is used. */
export function addMasks(script: Script, masks: readonly TextEdit[]): Script {
  return { ...script, masks: keepOutermost([...masks, ...(script.masks ?? [])]) };
}

/** The text that the parsers see. */
export const maskedTextOf = memoizeWeakly(({ text, masks = [] }: Script) =>
  applyEdits(text, masks),
);

/** Measured on dense code. */
const PER_TOKEN: MemoryEstimate = { heap: 60, total: 500 };

export const estimateTree = memoizeWeakly(({ text }: Script) =>
  estimateParseMemory(text, PER_TOKEN),
);

/**
 * Rules share a file's trees, but large ones must not stay while other files wait for memory.
 * A later rule that needs one parses the code again.
 */
export function releaseIfLarge({ total }: MemoryEstimate, ...files: readonly TextFile[]): void {
  if (total > 32 * MIB) for (const file of files) scriptsByFile(file).length = 0;
}

/**
 * V8 cannot see the memory of a native tree, so it would let hundreds of dead ones pile up. A buffer
 * of about that size, which lives as long as the tree, makes it collect in time. A resizable buffer
 * gets pages of its own, and as those are never touched it takes no real memory.
 */
const gcPressure = new WeakMap<object, ArrayBuffer>();

const givenTrees = new WeakMap<Script, SyntaxNode>();

/** Returns a copy of a script, for which `treeOf` returns this tree. */
export function withTree(script: Script, root: SyntaxNode): Script {
  const copy = { ...script };
  givenTrees.set(copy, root);
  return copy;
}

/** Parses the code when it is first asked for. */
export const treeOf = memoizeWeakly(async (script: Script): Promise<SyntaxNode> => {
  const given = givenTrees.get(script);
  if (given) return given;
  const { grammar, text, masks = [] } = script;
  const code = maskedTextOf(script);
  // Under a ulimit, the memory that other threads and the buffer only reserve would count as used.
  if (hasUlimitOnMemory()) return new SyntaxNode(astGrep.parse(grammar.name, code).root(), text);
  const tree = await astGrep.parseAsync(grammar.name, code);
  const unmasked = masks.reduce((length, { start, end }) => length - (end - start), text.length);
  const size = Math.min(unmasked * 64 + code.length * 2, 2 ** 23);
  gcPressure.set(tree, new ArrayBuffer(size, { maxByteLength: size }));
  return new SyntaxNode(tree.root(), text);
});

export function toFileOffsets<T extends Span>({ offset }: Script, span: T): T {
  return offset === 0 ? span : { ...span, start: span.start + offset, end: span.end + offset };
}
