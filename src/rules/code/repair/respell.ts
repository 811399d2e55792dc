// Writes a script in a way that leaves ast-grep's grammar no choice but to read it as oxc does.
import { applyEdits, byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import { keepOutermost } from "../syntax/node.js";
import { fill, findMasks } from "./masks.js";
import { OPERAND_KINDS } from "./node-kinds.js";
import { fieldOf, listNodes, type OxcNode, type OxcTree } from "./oxc-tree.js";

export interface Respelling {
  readonly text: string;
  /** The sorted offsets in `text` of the characters that were added. The rest is masked at most. */
  readonly added: readonly number[];
  /** Expressions that the grammar does not allow in their place, and that were masked. */
  readonly cutOut: readonly Span[];
}

/** Returns where a span of the respelled text is in the script. */
export function withoutAdded(added: readonly number[], { start, end }: Span): Span {
  return { start: start - countAtMost(added, start - 1), end: end - countAtMost(added, end - 1) };
}

/** Ends every statement, masks what the grammar may stumble on, and puts `grouped` in parentheses. */
export function respell(tree: OxcTree, grouped: ReadonlySet<OxcNode>): Respelling {
  const [nodes, { text }] = [listNodes(tree), tree];
  const cutOut = keepOutermost(nodes.flatMap((node) => findExpressionToCut(node, text) ?? []));
  const masks = cutOut.map((span) => fill(span, "_"));
  const groups: Span[] = [];
  const semicolons: number[] = [];
  const names: number[] = [];
  for (const node of nodes) {
    const cut = cutOut[countAtMost(cutOut, node.start, ({ start }) => start) - 1];
    if (cut && node.end <= cut.end) continue;
    for (const mask of findMasks(node, text)) masks.push(mask);
    if (lacksSemicolon(node, text)) semicolons.push(node.end);
    if (grouped.has(node) && mayBeGrouped(node)) groups.push(node);
    // `export default function (): T;` needs a name.
    if (node.type === "TSDeclareFunction" && !fieldOf(node, "id"))
      names.push(node.start + text.slice(node.start, node.end).search(/[(<]/));
    // The grammar has no type arguments on a tag, but takes `(f<T>)` for a tag.
    const typeArguments =
      node.type === "TaggedTemplateExpression" && fieldOf(node, "typeArguments");
    if (typeArguments) groups.push({ start: node.start, end: typeArguments.end });
  }
  const insertions = [
    ...groups.map(({ end }) => [end, ")"] as const),
    ...semicolons.map((at) => [at, ";"] as const),
    ...names.flatMap((at) => [[at, " "] as const, [at, "_"] as const]),
    ...groups.map(({ start }) => [start, "("] as const),
  ];
  return { ...addCharacters(applyEdits(text, keepOutermost(masks)), insertions), cutOut };
}

/** Several characters at one offset keep their order. */
export function addCharacters(
  text: string,
  insertions: readonly (readonly [offset: number, character: string])[],
): Pick<Respelling, "text" | "added"> {
  const edits = insertions.map(([at, text]) => ({ start: at, end: at, text })).sort(byStart);
  return { text: applyEdits(text, edits), added: edits.map(({ start }, index) => start + index) };
}

/** True if parentheses around the node would be valid. */
function mayBeGrouped(node: OxcNode): boolean {
  if (node.type === "TSTypeReference") return fieldOf(node, "typeName")?.type === "TSQualifiedName";
  if (!OPERAND_KINDS.has(node.type) || /^JSX(?!Expr|Spread)/.test(node.parent?.type ?? ""))
    return false;
  let outer = node;
  while (outer.parent && /^(?:object|callee)$/.test(outer.key)) outer = outer.parent;
  return !/^(?:Decorator|TSInterfaceHeritage|TSLiteralType)$/.test(outer.parent?.type ?? "");
}

const STATEMENT_WITH_SEMICOLON =
  /^(?:Expression|Return|Throw|Break|Continue|Debugger|DoWhile)Statement$|(?:Import|ExportAll|Alias|Equals|NamespaceExport)Declaration$|^TS(?:DeclareFunction|ExportAssignment)$/;
const MEMBER_WITH_SEMICOLON = /Signature|EmptyBody|PropertyDefinition|AccessorProperty/;

function lacksSemicolon(node: OxcNode, text: string): boolean {
  const { type, key, end } = node;
  if (/[;,]/.test(text.charAt(end - 1))) return false;
  if (type === "VariableDeclaration") return key !== "init" && key !== "left";
  if (/^Export(?:Named|Default)Declaration$/.test(type))
    return !/Declar/.test(fieldOf(node, "declaration")?.type ?? "");
  return STATEMENT_WITH_SEMICOLON.test(type) || MEMBER_WITH_SEMICOLON.test(type);
}

/** The grammar knows only some expressions as a decorator, in a destructuring, or in a type. */
function findExpressionToCut(node: OxcNode, text: string): Span | undefined {
  const { type, start, end, parent, key } = node;
  if (type === "TSImportType") {
    const lastArgument = fieldOf(node, "options") ?? fieldOf(node, "source") ?? node;
    return { start, end: text.indexOf(")", lastArgument.end) + 1 };
  }
  if (parent?.type === "Decorator")
    return /^[\w$.]+(?:$|\()/.test(text.slice(start, end)) ? undefined : node;
  const holder = (key === "value" ? parent?.parent : parent)?.type ?? "";
  const isTarget = /Pattern$|^RestElement$/.test(holder) && key !== "right";
  return isTarget && /^(?:TS|Parenthesized)\w*Expression$/.test(type) ? node : undefined;
}
