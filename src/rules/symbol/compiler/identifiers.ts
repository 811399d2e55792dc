const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;

/** Words that strict code cannot bind. A member may have any of them as its name. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/),
);

/** What a rule asks for. */
export interface SymbolRule {
  readonly id: string;
  readonly once: boolean;
  /** The declaring file, as the rule gives it. */
  readonly file: string;
  /** The names before the last dot: none for a plain name. */
  readonly owners: readonly string[];
  readonly name: string;
  /** Absent for a ban. */
  readonly newName: string | undefined;
}

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function isMemberName(name: string): boolean {
  return isIdentifier(name.replace(/^#/, ""));
}

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

export function fullName(rule: SymbolRule, name: string = rule.name): string {
  return [...rule.owners, name].join(".");
}

/** The source of a regex, for the `u` flag, that finds a name but no longer one that holds it. */
export function wordSource(name: string): string {
  const edge = String.raw`[\p{ID_Continue}$]`;
  return `${name.startsWith("#") ? "" : `(?<!${edge})`}${name.replaceAll("$", "\\$")}(?!${edge})`;
}

/** The offsets at which `name` stands as a whole word. */
export function wordOffsets(text: string, name: string): number[] {
  const word = new RegExp(wordSource(name), "uy");
  const offsets: number[] = [];
  for (let at = text.indexOf(name); at !== -1; at = text.indexOf(name, at + name.length)) {
    word.lastIndex = at;
    if (word.test(text)) offsets.push(at);
  }
  return offsets;
}

export function hasWord(text: string, name: string): boolean {
  return wordOffsets(text, name).length > 0;
}
