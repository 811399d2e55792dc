import { walkObjects } from "../code/any-tree.js";
import { sliceMapped } from "../code/mapped-text.js";
import { createSite } from "../code/sites.js";
import { UnreadableTemplate } from "../code/translation.js";
import type { CodePart } from "../code/writer.js";
import type { UsedComponent } from "./attributes.js";
import { writeElement } from "./elements.js";
import { codePart, expressionPart, type SvelteContext } from "./expressions.js";
import { type ScriptNode, spanWithType, type SvelteNode } from "./tree.js";

/** `parent` is the component that the nodes are the content of. */
export function writeNodes(
  context: SvelteContext,
  nodes: readonly SvelteNode[] = [],
  parent?: UsedComponent,
): void {
  for (const node of nodes) {
    if (node.type === "SnippetBlock" && parent) writeSnippetProp(context, node, parent, nodes);
    else writeNode(context, node, parent);
  }
}

function blockOf(context: SvelteContext, node: SvelteNode | undefined): CodePart {
  return () => context.code.write("{\n", () => writeNodes(context, node?.children), "}\n");
}

function writeNode(context: SvelteContext, node: SvelteNode, parent?: UsedComponent): void {
  const { code, file } = context;
  const { expression, declaration } = node;
  const value = expressionPart(context, expression);
  switch (node.type) {
    case "IfBlock":
      return code.write(
        "if (",
        value,
        ") ",
        blockOf(context, node),
        "else ",
        blockOf(context, node.else),
      );
    case "EachBlock":
      return writeEach(context, node);
    case "AwaitBlock": {
      const result = code.freshName();
      code.write(`const ${result} = __awaited(`, value, ");\n", blockOf(context, node.pending));
      writeBranch(context, node.value as ScriptNode | null, result, node.then);
      return writeBranch(context, node.error, "__unknown()", node.catch);
    }
    case "SnippetBlock":
      return code.write(
        "function ",
        codePart(context, expression ?? node, "expression"),
        snippetOf(context, node),
      );
    case "ConstTag": {
      const start = file.text.indexOf("const", node.start);
      return code.write(codePart(context, { start, end: node.end - 1 }, "statements"), ";\n");
    }
    case "DeclarationTag":
      return code.write(codePart(context, declaration ?? node, "statements"), ";\n");
    case "DebugTag":
      for (const name of node.identifiers ?? []) code.write(expressionPart(context, name), ";\n");
      return;
    default:
      if (node.attributes)
        return writeElement(context, node, parent, (own) =>
          writeNodes(context, node.children, own),
        );
      if (expression) code.write(value, ";\n");
      if (node.children) code.write(blockOf(context, node));
  }
}

function writeBranch(
  context: SvelteContext,
  pattern: ScriptNode | null | undefined,
  value: string,
  branch: SvelteNode | undefined,
): void {
  const target = pattern ? codePart(context, spanWithType(pattern), "parameters") : "{}";
  context.code.write("{\nconst ", target, ` = ${value};\n`, blockOf(context, branch), "}\n");
}

function writeEach(context: SvelteContext, node: SvelteNode): void {
  const { code, file } = context;
  const { context: item, expression, index, key } = node;
  // The list is read first, since it cannot see the block's own variables.
  const [entries, entry] = [code.freshName(), code.freshName()];
  code.write(`const ${entries} = __each(`, expressionPart(context, expression), ");\n");
  code.write(`for (const [${entry}] of ${entries}) {\n`);
  if (item)
    code.write("const ", codePart(context, spanWithType(item), "parameters"), ` = ${entry};\n`);
  if (index) {
    const after = item ? spanWithType(item).end : (expression?.end ?? node.start);
    const start = file.text.indexOf(index, file.text.indexOf(",", after));
    const at = sliceMapped(file, { start, end: start + index.length });
    code.write("const ", () => code.copy(at), " = 0;\n");
  }
  code.write(
    expressionPart(context, key),
    ";\n",
    blockOf(context, node),
    "}\n",
    blockOf(context, node.else),
  );
}

/** The parameters and the body of a snippet. */
function snippetOf(context: SvelteContext, node: SvelteNode): CodePart {
  const { code, file } = context;
  const { expression: name, parameters = [], typeParams } = node;
  const [first, last] = [parameters[0], parameters.at(-1)];
  return () => {
    if (typeParams && name) {
      const start = file.text.indexOf(typeParams, name.end);
      code.write(
        "<",
        () => code.copy(sliceMapped(file, { start, end: start + typeParams.length })),
        ">",
      );
    }
    const span = first && last && { start: first.start, end: spanWithType(last).end };
    code.write(
      "(",
      span ? codePart(context, span, "parameters") : "",
      ") ",
      blockOf(context, node),
    );
  };
}

/** A snippet directly inside a component is also the prop of that name. */
function writeSnippetProp(
  context: SvelteContext,
  node: SvelteNode,
  parent: UsedComponent,
  siblings: readonly SvelteNode[],
): void {
  const { code, file } = context;
  const { expression: id } = node;
  if (!id?.name) throw new UnreadableTemplate("it has a snippet without a name");
  let isRendered = false;
  walkObjects(siblings, (other) => {
    const { type, name, start } = other as ScriptNode;
    isRendered ||= type === "Identifier" && name === id.name && start !== id.start;
  });
  const spell = (prop: string, variable: string): string | undefined =>
    !isRendered || prop === variable ? prop : undefined;
  const site = {
    ...createSite(sliceMapped(file, id), [id.name, id.name], spell, id.name),
    tag: parent.tag,
  };
  if (isRendered) code.write("const ", () => code.name(site, 1), " = ");
  code.write(
    `${parent.props}.`,
    () => code.name(site),
    " = function ",
    snippetOf(context, node),
    ";\n",
  );
}
