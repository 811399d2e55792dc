// An Angular expression is TypeScript but for its pipes, and for members that it names without
// `this`. So its text is copied, with patches for those.
import type { Span } from "../../../text/edits.js";
import { walkObjects } from "../code/any-tree.js";
import { decodeEntities, type MappedText, sliceMapped } from "../code/mapped-text.js";
import { createFixedSite, createShorthandSite } from "../code/sites.js";
import type { CodePart, CodePatch, CodeWriter } from "../code/writer.js";
import type { AngularClass } from "./classes.js";
import type { DirectiveIndex } from "./directives.js";
import { type AngularCompiler, type ExpressionNode, isExpression, kindOf } from "./tree.js";

/** A place in a template. */
export interface AngularScope {
  readonly code: CodeWriter;
  readonly template: MappedText;
  readonly host: AngularClass;
  readonly compiler: AngularCompiler;
  readonly index: DirectiveIndex;
  /** The generated name of each variable of the template. No rule can rename those. */
  readonly locals: ReadonlyMap<string, string>;
  /** Collects the expressions that have been dealt with. */
  readonly written: Set<ExpressionNode>;
}

const BUILT_IN_PIPES: Partial<Record<string, string>> = {
  async: "__async",
  keyvalue: "__keyValue",
  slice: "__same",
};

/** An expression for an instance of a class. */
export function instanceOf(
  { code, host }: Pick<AngularScope, "code" | "host">,
  used: AngularClass,
): string {
  if (used.path === host.path) return used.name ? `${used.name}.prototype` : "this";
  return used.exportName
    ? `${code.importFrom(used.path, used.exportName)}.prototype`
    : "__unknown()";
}

/** The expression, in parentheses. Text with `{{ }}` in it is a string. */
export function expressionPart(
  scope: AngularScope,
  node: ExpressionNode | string | null | undefined,
): CodePart {
  const { code } = scope;
  const root = typeof node === "object" ? (node?.ast ?? node) : undefined;
  if (!root || kindOf(root) === "EmptyExpr") return '""';
  if (kindOf(root) !== "Interpolation" && kindOf(root) !== "Chain")
    return () => code.write("(", () => writeExpression(scope, root), ")");
  const parts = (root.expressions ?? []).flatMap((each) => [expressionPart(scope, each), ", "]);
  return () => code.write("(", ...parts, '"")');
}

/** After an entity, the parser's offsets count decoded characters from the start of the expression. */
function textOf({ template }: AngularScope, { start, end }: Span): MappedText {
  const plain = sliceMapped(template, { start, end });
  if (!plain.text.includes("&")) return plain;
  const longest = start + (end - start) * "&#x0000;".length;
  const decoded = decodeEntities(sliceMapped(template, { start, end: longest }));
  return sliceMapped(decoded, { start: 0, end: end - start });
}

function writeExpression(scope: AngularScope, root: ExpressionNode): void {
  const { code, written } = scope;
  const piece = textOf(scope, root.sourceSpan);
  const base = root.sourceSpan.start;
  const inPiece = ({ start, end }: Span): Span => ({ start: start - base, end: end - base });
  const nodes: ExpressionNode[] = [];
  walkObjects(root, (node) => void (isExpression(node) && nodes.push(node)));
  for (const node of nodes) written.add(node);
  const isMisplaced = ({ name, nameSpan }: ExpressionNode): boolean =>
    !!nameSpan && sliceMapped(piece, inPiece(nameSpan)).text !== name;
  if (nodes.some(isMisplaced)) {
    const end = scope.template.text.slice(base).search(/\}\}|"|$/);
    const whole = sliceMapped(scope.template, {
      start: base,
      end: Math.max(base + end, root.sourceSpan.end),
    });
    code.recordUnread(whole, "the compiler gives no exact places in that expression");
    return code.write("__unknown()");
  }
  const patches = nodes.flatMap((node): CodePatch[] => {
    if (!node.nameSpan) return [];
    const name = inPiece(node.nameSpan);
    if (kindOf(node) === "BindingPipe") return patchPipe(scope, piece, node, inPiece);
    if (!node.receiver || kindOf(node.receiver) !== "ImplicitReceiver") return [];
    return [{ ...name, parts: namePart(scope, piece, name, node, nodes) }];
  });
  code.copy(piece, patches);
}

function namePart(
  { code, locals }: AngularScope,
  piece: MappedText,
  span: Span,
  node: ExpressionNode,
  all: readonly ExpressionNode[],
): CodePart[] {
  const at = sliceMapped(piece, span);
  const { text: name } = at;
  const before = piece.text.slice(0, span.start);
  const { start, end } = node.sourceSpan;
  const isParameter = all.some(
    ({ parameters, sourceSpan }) =>
      parameters?.some((each) => each.name === name) &&
      sourceSpan.start <= start &&
      end <= sourceSpan.end,
  );
  const local = name === "$any" ? "__same" : locals.get(name);
  const meaning = isParameter || local ? "a variable of the template" : "a member of the component";
  const record = (): void => code.recordLookup(at, [name], meaning);
  const read = (part: CodePart): CodePart[] =>
    isParameter ? [part] : local ? [local] : ["this.", part];
  const isShorthand = all.some(
    ({ keys, values }) =>
      keys?.[values?.indexOf(node) ?? -1]?.key === name && /[{,]$/.test(before.trimEnd()),
  );
  if (!isShorthand) return [record, ...read(() => code.copy(at))];
  const site = createShorthandSite(at);
  return [record, () => code.name(site), ": ", ...read(() => code.name(site, 1))];
}

/** `a | pipe: b` becomes `pipe(a, b)`. */
function patchPipe(
  scope: AngularScope,
  piece: MappedText,
  { name = "", nameSpan, sourceSpan, args = [] }: ExpressionNode,
  inPiece: (span: Span) => Span,
): CodePatch[] {
  const { code, index, host } = scope;
  const [whole, named] = [inPiece(sourceSpan), inPiece(nameSpan ?? sourceSpan)];
  const pipe = index.findPipe(host, name);
  const method = createFixedSite(sliceMapped(piece, named), "transform");
  const callee = pipe?.isCertain
    ? [`${instanceOf(scope, pipe.used)}.`, () => code.name(method)]
    : [BUILT_IN_PIPES[name] ?? "__unknown"];
  const colons = args.map((argument) =>
    piece.text.lastIndexOf(":", inPiece(argument.sourceSpan).start - 1),
  );
  return [
    { start: whole.start, end: whole.start, parts: [...callee, "("] },
    { start: piece.text.lastIndexOf("|", named.start), end: named.end, parts: [] },
    ...colons.map((start) => ({ start, end: start + 1, parts: [","] })),
    { start: whole.end, end: whole.end, parts: [")"] },
  ];
}
