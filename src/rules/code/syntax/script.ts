import { hasUlimitOnMemory } from "../../../base/limits/ulimit.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import type { TextFile } from "../../contract/matcher.js";
import type { Grammar } from "./grammars.js";
import { astGrep } from "./native.js";
import { Node } from "./node.js";

/** The code of a file in one grammar: all of it, or one script block. */
export interface Script {
  readonly grammar: Grammar;
  /** Where `text` starts in the file. */
  readonly offset: number;
  readonly text: string;
  /** What the parser is given in its place: the same offsets, with parts left out. */
  readonly abridged?: string;
}

const scriptsOf = memoizeWeakly<TextFile, Script[]>(() => []);

/** Gives every rule the same object for the same code, so that they share one parse. */
export function scriptIn(file: TextFile, grammar: Grammar, span: Span): Script {
  const scripts = scriptsOf(file);
  let script = scripts.find(
    (known) => known.grammar.name === grammar.name && known.offset === span.start,
  );
  if (!script) {
    script = { grammar, offset: span.start, text: file.text.slice(span.start, span.end) };
    scripts.push(script);
  }
  return script;
}

/** Lets go of a file's parses, at the cost of another if a later rule needs one. */
export function forgetScripts(file: TextFile): void {
  scriptsOf(file).length = 0;
}

/**
 * V8 cannot see the memory of a native tree, so it would let hundreds of dead ones pile up. A buffer
 * that lives as long makes it collect in time. A resizable one gets pages of its own, and as those are
 * never touched it takes no real memory.
 */
const ballast = new WeakMap<object, ArrayBuffer>();

function ballastFor(code: string): ArrayBuffer {
  const size = Math.min(code.length * 64, 2 ** 23);
  return new ArrayBuffer(size, { maxByteLength: size });
}

export const treeOf = memoizeWeakly(
  async ({ grammar, text, abridged = text }: Script): Promise<Node> => {
    // Under a ulimit, the memory that other threads and the ballast only reserve would count as used.
    if (hasUlimitOnMemory()) return new Node(astGrep.parse(grammar.name, abridged).root(), text);
    const tree = await astGrep.parseAsync(grammar.name, abridged);
    ballast.set(tree, ballastFor(abridged));
    return new Node(tree.root(), text);
  },
);

/** Something placed in a script, placed in its file. */
export function inFile<T extends Span>({ offset }: Script, span: T): T {
  return offset === 0 ? span : { ...span, start: span.start + offset, end: span.end + offset };
}
