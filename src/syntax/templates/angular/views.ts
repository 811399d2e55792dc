// A view is the content of a template or a block. Its references and `@let`s are visible in all of it.
import { walkObjects } from "../code/any-tree.js";
import { findOption } from "../code/script-syntax.js";
import type { CodePart } from "../code/writer.js";
import { isImplicitTemplate, matchDirectives, writeBindings } from "./bindings.js";
import { stringOf } from "./classes.js";
import { type AngularScope, expressionPart, instanceOf } from "./expressions.js";
import {
  type AttributeNode,
  isBookkeeping,
  isExpression,
  kindOf,
  type TemplateNode,
} from "./tree.js";

function declare(
  scope: AngularScope,
  variables: readonly (readonly [string, CodePart])[],
): AngularScope {
  const { code } = scope;
  const locals = new Map(scope.locals);
  for (const [name, value] of variables) {
    const local = code.freshName();
    code.write(`const ${local} = `, value, ";\n");
    locals.set(name, local);
  }
  return { ...scope, locals };
}

export function writeView(outer: AngularScope, nodes: readonly TemplateNode[] = []): void {
  const { code } = outer;
  code.write("{\n");
  const inView = listViewNodes(nodes);
  const references = inView.flatMap((node) =>
    (node.references ?? []).map((each) => [each.name, referencedBy(outer, node, each)] as const),
  );
  const lets = inView.filter((node) => kindOf(node) === "LetDeclaration");
  const { locals } = declare(outer, references);
  const scope = {
    ...outer,
    locals: new Map([...locals, ...lets.map(({ name = "" }) => [name, code.freshName()] as const)]),
  };
  for (const node of inView) writeNode(scope, node);
  code.write("}\n");
}

function isElement(node: TemplateNode): boolean {
  return /^(?:Element|Content)$/.test(kindOf(node));
}

function listViewNodes(nodes: readonly TemplateNode[]): TemplateNode[] {
  return nodes.flatMap((node) => [
    node,
    ...(isElement(node) ? listViewNodes(node.children ?? []) : []),
  ]);
}

/** `#a` is the element's component or else the element, and `#a="b"` the directive exported as `b`. */
function referencedBy(scope: AngularScope, node: TemplateNode, { value }: AttributeNode): string {
  const found = matchDirectives(scope, node).find(({ used }) => {
    const names = stringOf(findOption(used.options, "exportAs"))?.split(/\s*,\s*/);
    return value && typeof value === "string"
      ? names?.includes(value)
      : used.decorator === "Component";
  });
  if (!found) return "__element";
  return found.isCertain ? instanceOf(scope, found.used) : "__given";
}

function writeNode(scope: AngularScope, node: TemplateNode): void {
  const { code } = scope;
  switch (kindOf(node)) {
    case "Element":
      return writeBindings(scope, node);
    case "Content":
    case "Text":
      return;
    case "Template":
      return writeEmbeddedTemplate(scope, node);
    case "LetDeclaration":
      return code.write(
        `const ${scope.locals.get(node.name ?? "")} = `,
        expressionPart(scope, node.value),
        ";\n",
      );
    case "IfBlock":
      return writeBranches(scope, node.branches ?? []);
    case "ForLoopBlock":
      return writeForLoop(scope, node);
    default:
      return writeOtherNode(scope, node);
  }
}

/** Text, `@switch`, `@defer` and plurals declare nothing: their expressions and views are all there is. */
function writeOtherNode(scope: AngularScope, root: TemplateNode): void {
  const views = new Set<object>();
  walkObjects(root, (node) => {
    if (isBookkeeping(node) || views.has(node)) return false;
    if (isExpression(node)) {
      scope.code.write(expressionPart(scope, node), ";\n");
      return false;
    }
    const { children } = node as TemplateNode;
    if (children) writeView(scope, children);
    for (const child of children ?? []) views.add(child);
    return true;
  });
}

function writeBranches(scope: AngularScope, [branch, ...rest]: readonly TemplateNode[]): void {
  const { code } = scope;
  if (!branch) return;
  const alias = branch.expressionAlias?.name;
  const value = expressionPart(scope, branch.expression);
  const inner = declare(scope, alias ? [[alias, value]] : []);
  const condition = alias ? inner.locals.get(alias) : branch.expression ? value : undefined;
  code.write("if (", condition ?? "__unknown()", ") ");
  writeView(inner, branch.children);
  code.write("else {\n", () => writeBranches(scope, rest), "}\n");
}

function writeForLoop(scope: AngularScope, node: TemplateNode): void {
  const { code } = scope;
  const item = (): void =>
    code.write("__each(", expressionPart(scope, node.expression), ")[0]![0]");
  const counters = Object.values(node.contextVariables ?? {}).map(({ name }) => name);
  const implicit = ["$index", "$count", "$first", "$last", "$even", "$odd"];
  const others = [...new Set([...implicit, ...counters])].map((name) => [name, "0"] as const);
  const inner = declare(scope, [...others, [node.item?.name ?? "", item]]);
  code.write(expressionPart(inner, node.trackBy), ";\n");
  writeView(inner, node.children);
  if (node.empty) writeView(scope, node.empty.children);
}

/** Knows the context that `ngFor` and `ngIf` give. That of any other directive has no known type. */
function writeEmbeddedTemplate(scope: AngularScope, node: TemplateNode): void {
  const { code } = scope;
  const inputs = (isImplicitTemplate(node) ? node.templateAttrs : node.inputs) ?? [];
  const subject = inputs.find(({ name }) =>
    /^(?:ngIf|ngForOf|cdkVirtualForOf|ngrxLet)$/.test(name),
  );
  const hasVariables = !!node.variables?.length;
  const value = code.freshName();
  if (subject?.name === "ngIf" && !hasVariables) {
    writeBindings(scope, node, (input) =>
      input === subject ? '""' : expressionPart(scope, input.value),
    );
    code.write("if (", expressionPart(scope, subject.value), ") ");
    return writeView(scope, node.children);
  }
  code.write(
    `const ${value} = `,
    subject ? expressionPart(scope, subject.value) : "__given",
    ";\n",
  );
  writeBindings(scope, node, (input) =>
    input === subject ? value : expressionPart(scope, input.value),
  );
  const contextOf = (key: AttributeNode["value"]): string => {
    if (key === subject?.name) return `${value}!`;
    if (key && key !== "$implicit") return "__given";
    if (subject?.name === "ngrxLet") return `__async(${value})`;
    return subject?.name.endsWith("Of") ? `__each(${value})[0]![0]` : `${value}!`;
  };
  const variables = (node.variables ?? []).map(
    (each) => [each.name, contextOf(each.value)] as const,
  );
  writeView(declare(scope, variables), node.children);
}
