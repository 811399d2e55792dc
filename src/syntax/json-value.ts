import { lineStarts, type Position, positionAt } from "../text/lines.js";

export type ParsedJson =
  | {
      readonly value: unknown;
      /** The first key that an object has twice. As in `JSON.parse`, its later value counts. */
      readonly repeated?: { readonly key: string; readonly at: Position } | undefined;
      readonly problem?: undefined;
    }
  | { readonly problem: string; readonly at: Position };

const STRING = /"(?:[^"\\]|\\.)*"(\s*:)?/g;

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: "a key or a text needs double quotes",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidUnicode: "a backslash in a string must be doubled",
  InvalidCharacter: "a tab in a string must be written as \\t",
  UnexpectedEndOfString: "a string is not closed on its line",
  UnexpectedEndOfComment: "a comment is not closed",
};

/**
 * Parses JSON that may hold comments and trailing commas. `within` limits the search for a repeated
 * key to one top-level key.
 */
export async function parseJsonWithComments(text: string, within?: string): Promise<ParsedJson> {
  try {
    const value: unknown = JSON.parse(text);
    if (countKeys(text) === countKeys(JSON.stringify(value))) return { value };
  } catch {
    // The slower parser reads it, or finds the place of the fault.
  }
  const { visit, parseTree, getNodeValue, printParseErrorCode } = await import("jsonc-parser");
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const faults: { problem: string; offset: number }[] = [];
  let repeated: { key: string; at: Position } | undefined;
  const openObjects: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void openObjects.push(new Set()),
      onObjectEnd: () => void openObjects.pop(),
      onObjectProperty: (key, offset, _length, _line, _column, pathOf) => {
        // A key such as "//" is a common stand-in for a comment.
        const counts = key !== "//" && (within === undefined || (pathOf()[0] ?? key) === within);
        if (counts && openObjects.at(-1)?.has(key))
          repeated ??= { key, at: positionAt(lineStarts(text), offset) };
        openObjects.at(-1)?.add(key);
      },
      onError: (code, offset) => {
        const name = printParseErrorCode(code);
        const problem = PROBLEMS[name] ?? name.replace(/\B[A-Z][a-z]/g, " $&").toLowerCase();
        faults.push({ problem, offset });
      },
    },
    options,
  );
  const [fault] = faults;
  if (fault) return { problem: fault.problem, at: positionAt(lineStarts(text), fault.offset) };
  const tree = parseTree(text, [], options);
  // The parser's objects have no prototype, and the copy gives them the usual one.
  return { value: tree && (structuredClone(getNodeValue(tree)) as unknown), repeated };
}

function countKeys(json: string): number {
  let count = 0;
  for (const [, colon] of json.matchAll(STRING)) if (colon) count++;
  return count;
}
