// Valid code that ast-grep's grammars lack or mistake, and code of the same length to show them instead.
import type { Span, TextEdit } from "../../../text/edits.js";
import { fieldOf, type OxcNode } from "./oxc-tree.js";

const SOMETIMES_A_KEYWORD =
  /^(?:abstract|accessor|any|as|asserts?|async|await|boolean|declare|from|get|infer|is|keyof|let|module|namespace|never|number|object|of|out|override|private|protected|public|readonly|satisfies|set|static|string|symbol|type|unique|unknown|using|void|yield)$/;

const BARE_AMPERSAND = /&(?!#\d{1,5};|#x[\da-f]{1,6};|[a-z]{1,30};)/gi;
const BAD_ESCAPE =
  /(?<=(?:^|[^\\])(?:\\\\)*)\\(?=u(?!\{[\da-f]+\}|[\da-f]{4})|x(?![\da-f]{2})|\d)/gi;

export function fill({ start, end }: Span, filler: string): TextEdit {
  return { start, end, text: "".padEnd(end - start, filler) };
}

/** A masked node keeps its real text in the tree, and blanked code returns to it as tokens. */
export function findMasks(node: OxcNode, text: string): TextEdit[] {
  const { type, start, end, fields, key } = node;
  const mask = (pattern: RegExp, filler: string, from = start, to = end): TextEdit[] =>
    [...text.slice(from, to).matchAll(pattern)]
      // A pattern matches a comment only in order to pass over it.
      .filter(([found]) => !/^\/[/*]/.test(found))
      .map(({ index, 0: { length } }) =>
        fill({ start: from + index, end: from + index + length }, filler),
      );
  const maskCode = (pattern: string, filler: string, from = start, to = end): TextEdit[] =>
    mask(new RegExp(String.raw`/\*[^]*?\*/|//.*|${pattern}`, "g"), filler, from, to);
  const startOf = (name: string): number | undefined => fieldOf(node, name)?.start;
  const endOf = (name: string): number | undefined => fieldOf(node, name)?.end;

  switch (type) {
    case "Identifier":
      return (key === "key" && !node.parent?.fields.computed) ||
        /^TSNamedTupleMember$|Specifier$/.test(node.parent?.type ?? "") ||
        SOMETIMES_A_KEYWORD.test(String(fields.name))
        ? mask(/^[a-z]/g, "_")
        : [];
    case "BinaryExpression":
      // `>` binds as tightly as `<`, and opens no type arguments.
      return maskCode("<", ">", endOf("left"), startOf("right"));
    case "JSXText":
      return [...mask(BARE_AMPERSAND, "_"), ...mask(/["'/]/g, "_")];
    case "Literal":
      return node.parent?.type === "JSXAttribute" ? mask(BARE_AMPERSAND, "_") : [];
    case "MethodDefinition":
      return maskCode(String.raw`(?<=\b[gs]et\s*)[\r\n]`, " ", start, startOf("key"));
    case "TSModuleDeclaration":
      return fields.kind === "global" ? mask(/^global/g, " ") : [];
    case "TemplateElement": {
      // In a type, the grammar knows no escapes at all.
      const isInType = [node.parent, node.parent?.parent].some((at) =>
        at?.type.endsWith("LiteralType"),
      );
      return mask(isInType ? /\\./g : BAD_ESCAPE, "_");
    }
    case "VariableDeclaration":
      return String(fields.kind).endsWith("using")
        ? mask(/^\w+/g, "const").concat(mask(/(?<=^await\s+)using/g, " "))
        : [];
    case "ObjectPattern":
    case "ArrayPattern":
      return fields.optional
        ? mask(/\?(?=\s*$)/g, " ", start, startOf("typeAnnotation") ?? end)
        : [];
    case "TSTypeParameter":
      return maskCode(String.raw`\b(?:in|out)\b`, " ", start, startOf("name"));
    case "PropertyDefinition":
    case "AccessorProperty":
    case "TSAbstractAccessorProperty":
    case "TSAbstractPropertyDefinition": {
      const from = (fields.decorators as Span[]).at(-1)?.end;
      return maskCode(
        String.raw`\b(?:accessor|declare|readonly|static)\b`,
        " ",
        from,
        startOf("key"),
      );
    }
    case "TSIndexSignature":
      return mask(/^static\b/g, " ");
    case "ImportExpression":
      return mask(/(?<=^import)\.\w+/g, " ");
    case "TSImportEqualsDeclaration":
      return fields.importKind === "type" ? mask(/(?<=^import\s+)type/g, " ") : [];
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration": {
      if (fieldOf(node, "declaration")?.type === "TSImportEqualsDeclaration")
        return mask(/^export/g, " ");
      const hasWord = type === "ExportAllDeclaration" || fields.phase;
      const word = hasWord ? mask(/(?<=^\w+\s+)(?:type|defer|source)\b/g, " ") : [];
      const from = endOf("source") ?? end;
      const isKnown = type === "ImportDeclaration" && /^\s*with/.test(text.slice(from, end));
      return isKnown ? word : [...word, ...mask(/\b(?:with|assert)\b[^]*\}/g, " ", from)];
    }
    default:
      return [];
  }
}
