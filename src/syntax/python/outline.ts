// Finds a Python file's imports, and the other places where it may name a module.
import type { Span } from "../../text/edits.js";
import { type PythonToken, readPythonTokens } from "./tokens.js";

/** `a.b.c`, with one token for each name. */
export type DottedName = readonly PythonToken[];

/** `a.b as c` after `import`. Its name is `*` in a star import. */
export interface ImportItem extends Span {
  readonly name: DottedName;
  readonly alias: string | undefined;
}

export interface PythonImport extends Span {
  /** What follows `from`. `level` counts its leading dots. */
  readonly from: (Span & { readonly level: number; readonly name: DottedName }) | undefined;
  readonly items: readonly ImportItem[];
  /** Where its line ends, after any comment, if no other statement shares the line. */
  readonly lineEnd: number | undefined;
}

export interface PythonOutline {
  readonly imports: readonly PythonImport[];
  /** Every name outside the imports, with the attributes that follow it. */
  readonly uses: readonly DottedName[];
  readonly strings: readonly PythonToken[];
  /** The names of the functions, classes and variables at the top level. */
  readonly declared: ReadonlySet<string>;
}

export function readPythonOutline(text: string): PythonOutline {
  const tokens = readPythonTokens(text);
  const imports: PythonImport[] = [];
  const uses: DottedName[] = [];
  const declared = new Set<string>();
  const codeAt = (index: number): string =>
    tokens[index]?.kind === "string" ? '"' : (tokens[index]?.text ?? "\n");
  const isLineBreak = (index: number): boolean => (tokens[index]?.kind ?? "newline") === "newline";
  let at = 0;

  const skip = (code: string): boolean => codeAt(at) === code && ++at > 0;
  const readDotted = (): PythonToken[] => {
    const names: PythonToken[] = [];
    for (
      let token = tokens[at];
      token?.kind === "name" && token.text !== "import";
      token = tokens[at]
    ) {
      names.push(token);
      if (codeAt(++at) !== "." || tokens[at + 1]?.kind !== "name") break;
      at++;
    }
    return names;
  };
  const spanSince = (first: number): Span => ({
    start: tokens[first]?.start ?? 0,
    end: tokens[at - 1]?.end ?? 0,
  });
  const readImport = (): void => {
    const first = at;
    let from: PythonImport["from"];
    if (skip("from")) {
      let level = 0;
      while (skip(".")) level++;
      from = { level, name: readDotted(), ...spanSince(first + 1) };
    }
    if (!skip("import")) return;
    const items: ImportItem[] = [];
    skip("(");
    do {
      const start = at;
      const name = skip("*") ? tokens.slice(start, at) : readDotted();
      const alias = skip("as") ? readDotted()[0]?.text : undefined;
      if (name.length > 0) items.push({ name, alias, ...spanSince(start) });
    } while (skip(","));
    skip(")");
    const isAlone = isLineBreak(first - 1) && isLineBreak(at);
    const lineEnd = isAlone ? (tokens[at]?.start ?? text.length) : undefined;
    imports.push({ from, items, lineEnd, ...spanSince(first) });
  };

  for (let token = tokens[at]; token; token = tokens[at]) {
    const startsStatement = isLineBreak(at - 1) || /^[;:]$/.test(codeAt(at - 1));
    const isKeyword = token.text === "import" || token.text === "from";
    if (token.kind !== "name" || codeAt(at - 1) === "." || (isKeyword && !startsStatement)) at++;
    else if (isKeyword) readImport();
    else {
      if (isLineBreak(at - 1) && token.start === (tokens[at - 1]?.end ?? 0)) {
        const keywordAt = token.text === "async" ? at + 1 : at;
        if (/^(?:def|class)$/.test(codeAt(keywordAt))) declared.add(codeAt(keywordAt + 1));
        else if (/^[=:]$/.test(codeAt(at + 1))) declared.add(token.text);
      }
      uses.push(readDotted());
    }
  }
  return { imports, uses, strings: tokens.filter(({ kind }) => kind === "string"), declared };
}

export function namesOf(name: DottedName): string[] {
  return name.map(({ text }) => text);
}

/** The name that an item gives the importing file. */
export function boundNameOf({ name, alias }: ImportItem): string {
  return alias ?? name[0]?.text ?? "";
}

const KEYWORD =
  /^(?:False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

export function isPythonName(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !KEYWORD.test(name);
}
