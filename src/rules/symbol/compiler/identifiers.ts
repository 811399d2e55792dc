/** Words that cannot name a variable in strict code. They can all name a member. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/),
);

export interface SymbolRule {
  readonly id: string;
  readonly once: boolean;
  /** The declaring file, as it is written in the rule. */
  readonly file: string;
  /** The names before the last dot, such as the class of a member. Empty for a plain name. */
  readonly owners: readonly string[];
  readonly name: string;
  /** Undefined if the rule only bans the symbol. */
  readonly newName: string | undefined;
  /** New type errors are notices, and no reason to refuse the rename. */
  readonly allowErrors?: boolean;
}

export function fullName(rule: SymbolRule, name: string = rule.name): string {
  return [...rule.owners, name].join(".");
}

/** Returns the source of a regex that matches `name` as a whole word. It needs the `u` flag. */
export function wholeWordPattern(name: string): string {
  const wordCharacter = String.raw`[\p{ID_Continue}$]`;
  return `${name.startsWith("#") ? "" : `(?<!${wordCharacter})`}${name.replaceAll("$", "\\$")}(?!${wordCharacter})`;
}

export function findWordOffsets(text: string, name: string): number[] {
  const word = new RegExp(wholeWordPattern(name), "uy");
  const offsets: number[] = [];
  for (let at = text.indexOf(name); at !== -1; at = text.indexOf(name, at + name.length)) {
    word.lastIndex = at;
    if (word.test(text)) offsets.push(at);
  }
  return offsets;
}

export function hasWord(text: string, name: string): boolean {
  return findWordOffsets(text, name).length > 0;
}
