import type { Grammar } from "../syntax/grammars.js";
import { type Node, parseSnippet } from "../syntax/node.js";
import { isChainLink, LEVEL, operatorOf, type Shape } from "./shape.js";
import { continuesChain, forAround, isOpenToIn, leadOf, levelAt, newAround } from "./slot.js";

/** Code that is about to take the place of a node. */
interface Incoming {
  readonly shape: Shape;
  /** Its first few characters. */
  readonly head: string;
  /** Its `?.` already cut short what follows it. */
  readonly inChain: boolean;
  /** All of it, which only rare places ask for. */
  text(): string;
}

const AFTER = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*([^]{0,10})/y;

/**
 * Whether code needs parentheses to mean, in the place of `node`, what it means alone. Ancestors
 * from `floor` up do not count: the code around `node` is about to move out of them.
 */
export function needsParentheses(
  grammar: Grammar,
  incoming: Incoming,
  node: Node,
  floor?: Node,
): boolean {
  const { shape, head } = incoming;
  const counts = (above: Node | undefined): boolean =>
    !!above && above.depth > (floor?.depth ?? -1);
  AFTER.lastIndex = node.end;
  const [gap = "", after = ""] = AFTER.exec(node.source) ?? [];
  const sameLine = !gap.slice(0, gap.length - after.length).includes("\n");
  const parent = node.parent ?? node;
  const outer = operatorOf(parent);

  if (shape.level < levelAt(node)) return true;
  // The grammar hangs `!` and `as` too high in the tree, so the text has to tell.
  if (sameLine && /^!(?!=)/.test(after) && shape.level < LEVEL.member) return true;
  if (sameLine && /^(?:as|satisfies)\b/.test(after) && shape.level < LEVEL.relational) return true;
  if (mixesNullish(outer, shape.operator) || mixesNullish(shape.operator, outer)) return true;
  // TypeScript reads `a < b > (c)` as a call with a type argument.
  if (outer === ">" && shape.operator === "<") return true;
  if (shape.endsInType && /^(?:\|(?!\|)|&(?!&)|<(?!=)|\?(?![?.]))/.test(after)) return true;
  if (shape.kind === "integer" && gap.startsWith(".")) return true;
  if (shape.optional && !incoming.inChain && continuesChain(node)) return true;
  if (/^\/[/*]/.test(head) && /^(?:return|throw|yield)$/.test(leadOf(node).previous?.kind ?? "")) {
    return counts(leadOf(node).parent);
  }
  if (counts(leadOf(node).parent) && misleadsAt(leadOf(node), head)) return true;
  if (counts(newAround(node)) && isChainLink(shape)) {
    return shape.optional || holdsCall(reparse(grammar, incoming));
  }
  return (
    counts(forAround(node)) &&
    shape.level <= LEVEL.relational &&
    holdsIn(reparse(grammar, incoming))
  );
}

function mixesNullish(one: string | undefined, other: string | undefined): boolean {
  return one === "??" && (other === "||" || other === "&&");
}

const DECLARATION = /^(?:function|class|async\s+function)(?![\w$])/;

/** True when code that starts with `head` would be read as a block or a declaration at `lead`. */
export function misleadsAt(lead: Node, head: string): boolean {
  const { parent, previous } = lead;
  if (previous?.kind === "=>" && parent?.kind === "arrow_function") return head.startsWith("{");
  if (previous?.kind === "default") return DECLARATION.test(head);
  return (
    parent?.kind === "expression_statement" && (head.startsWith("{") || DECLARATION.test(head))
  );
}

function reparse(grammar: Grammar, incoming: Incoming): Node | undefined {
  return parseSnippet(grammar, `(${incoming.text()}\n)`).first?.first?.first?.next;
}

function holdsCall(chain: Node | undefined): boolean {
  for (let link = chain; link && isChainLink(link); link = link.first) {
    if (link.kind === "call_expression" && link.last?.kind === "arguments") return true;
  }
  return false;
}

function holdsIn(expression: Node | undefined): boolean {
  const pending = expression ? [expression] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (operatorOf(node) === "in") return true;
    if (isOpenToIn(node)) for (const child of node.children) pending.push(child);
  }
  return false;
}
