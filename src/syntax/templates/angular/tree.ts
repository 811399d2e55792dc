// The part of @angular/compiler that is used. Its nodes are classes, which differ between versions,
// so they are told apart by the name of the class.
import type { Span } from "../../../text/edits.js";

export interface ParsedSpan {
  readonly start: { readonly offset: number };
  readonly end: { readonly offset: number };
}

/** A node of an expression. Each has the fields of its kind. */
export interface ExpressionNode {
  readonly sourceSpan: Span;
  readonly ast?: ExpressionNode;
  readonly name?: string;
  readonly nameSpan?: Span;
  readonly receiver?: ExpressionNode;
  readonly expressions?: readonly ExpressionNode[];
  /** The input of a pipe. */
  readonly exp?: ExpressionNode;
  readonly args?: readonly ExpressionNode[];
  readonly parameters?: readonly { readonly name: string }[];
  readonly keys?: readonly { readonly key?: string }[];
  readonly values?: readonly ExpressionNode[];
}

/** An attribute, a binding, a reference or a variable. */
export interface AttributeNode {
  readonly name: string;
  readonly type?: number;
  readonly value?: string | ExpressionNode;
  readonly handler?: ExpressionNode;
  readonly keySpan?: ParsedSpan;
  readonly sourceSpan: ParsedSpan;
}

/** An element, a template or a block. */
export interface TemplateNode {
  readonly name?: string;
  readonly tagName?: string | null;
  readonly attributes?: readonly AttributeNode[];
  readonly inputs?: readonly AttributeNode[];
  readonly outputs?: readonly AttributeNode[];
  /** What a `*directive` stands for. */
  readonly templateAttrs?: readonly AttributeNode[];
  readonly references?: readonly AttributeNode[];
  readonly variables?: readonly AttributeNode[];
  readonly children?: readonly TemplateNode[];
  readonly value?: ExpressionNode;
  readonly expression?: ExpressionNode | null;
  readonly expressionAlias?: AttributeNode | null;
  readonly branches?: readonly TemplateNode[];
  readonly item?: AttributeNode;
  readonly trackBy?: ExpressionNode | null;
  readonly contextVariables?: Readonly<Record<string, AttributeNode>>;
  readonly empty?: TemplateNode | null;
}

export interface Selector {
  setElement(name: string): void;
  addAttribute(name: string, value: string): void;
  addClassName(name: string): void;
}

export interface SelectorMatcher<T> {
  addSelectables(selectors: readonly Selector[], value: T): void;
  match(element: Selector, onMatch: (selector: Selector, value: T) => void): void;
}

export interface AngularCompiler {
  parseTemplate(
    text: string,
    url: string,
    options: object,
  ): { nodes: readonly TemplateNode[]; errors?: readonly { msg: string }[] | null };
  readonly CssSelector: { new (): Selector; parse(text: string): Selector[] };
  readonly SelectorMatcher: new <T>() => SelectorMatcher<T>;
}

/** A bundler adds a number to a class whose name is taken. */
export function kindOf(node: object): string {
  return node.constructor.name.replace(/\$\d+$/, "");
}

export function isExpression(node: object): node is ExpressionNode {
  return typeof (node as Partial<ExpressionNode>).sourceSpan?.start === "number";
}

/** True for what holds no code of its own: positions, and the copy of a message for translators. */
export function isBookkeeping(node: object): boolean {
  return (
    /^(?:ParseSourceSpan|ParseSourceFile|Message|Container|\w*Placeholder)$/.test(kindOf(node)) &&
    kindOf(node) !== "DeferredBlockPlaceholder"
  );
}
