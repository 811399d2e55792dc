// What Python's compiler rejects, though the grammar accepts it.
import { descendants, type SyntaxNode } from "../syntax/node.js";
import { type CodeError, errorIf, findRepeatedNames } from "./code-error.js";

const SCOPE = /^(?:function_definition|lambda|class_definition|module)$/;

export function checkPythonNode(node: SyntaxNode): CodeError[] {
  const errorUnless = (isRight: unknown, message: string): CodeError[] =>
    errorIf(!isRight, node, message);
  if (!node.isNamed) return [];
  switch (node.kind) {
    case "argument_list":
      return checkArguments(itemsOf(node));
    case "parameters":
    case "lambda_parameters":
      return checkParameters(itemsOf(node));
    case "await":
      return errorUnless(
        findAbove(node, SCOPE)?.first?.kind === "async" || findAbove(node, /^generator_/),
        "`await` is outside an async function",
      );
    case "return_statement":
    case "yield":
      return errorUnless(
        /^(?:function_definition|lambda)$/.test(findAbove(node, SCOPE)?.kind ?? ""),
        `\`${node.first?.text}\` is outside a function`,
      );
    case "break_statement":
    case "continue_statement":
      return errorUnless(isInLoop(node), `\`${node.text}\` is outside a loop`);
    case "dotted_name": {
      const item = node.parent?.kind === "aliased_import" ? node.parent : node;
      const isImported = item.parent?.kind === "import_from_statement" && item.index > 1;
      return errorUnless(
        !isImported || item.previous?.kind === "from" || !node.text.includes("."),
        "only a name can be imported",
      );
    }
    case "as_pattern_target":
      return errorUnless(
        node.parent?.parent?.kind !== "except_clause" || node.first?.kind === "identifier",
        "only a name can hold an exception",
      );
    default:
      return [];
  }
}

function itemsOf(list: SyntaxNode): SyntaxNode[] {
  return list.children.filter(({ isNamed, isComment }) => isNamed && !isComment);
}

function findAbove(inner: SyntaxNode, kinds: RegExp): SyntaxNode | undefined {
  let node = inner.parent;
  while (node && !kinds.test(node.kind)) node = node.parent;
  return node;
}

/** The `else` of a loop is not in that loop. */
function isInLoop(inner: SyntaxNode): boolean {
  for (let node = inner; node.parent && !SCOPE.test(node.kind); node = node.parent)
    if (node.kind === "block" && /^(?:for|while)_statement$/.test(node.parent.kind)) return true;
  return false;
}

function checkArguments(items: readonly SyntaxNode[]): CodeError[] {
  const keywords = new Set<string>();
  let hasDictionary = false;
  return items.flatMap((item) => {
    hasDictionary ||= item.kind === "dictionary_splat";
    if (item.kind === "dictionary_splat") return [];
    if (item.kind === "keyword_argument") {
      const name = item.first?.text ?? "";
      const isRepeated = keywords.has(name);
      keywords.add(name);
      return errorIf(isRepeated, item, `the argument \`${name}\` is repeated`);
    }
    const isTooLate = hasDictionary || (keywords.size > 0 && item.kind !== "list_splat");
    return errorIf(isTooLate, item, "a positional argument follows a keyword argument");
  });
}

function checkParameters(items: readonly SyntaxNode[]): CodeError[] {
  const names = items.flatMap(
    (item) => descendants(item).find(({ kind }) => kind === "identifier") ?? [],
  );
  const star = items.findIndex(({ text }) => text.startsWith("*"));
  const positional = items
    .slice(0, star === -1 ? undefined : star)
    .filter(({ text }) => text !== "/");
  const hasDefault = (item: SyntaxNode | undefined): boolean =>
    item?.kind.endsWith("default_parameter") === true;
  const misplaced = positional.flatMap((item, index) =>
    errorIf(
      hasDefault(positional[index - 1]) && !hasDefault(item),
      item,
      "a parameter without a default follows one that has one",
    ),
  );
  return [...findRepeatedNames(names), ...misplaced];
}
