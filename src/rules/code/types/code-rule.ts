/** The argument of a `replace` function. Matches nested in it are already fixed. */
export interface CodeMatch {
  /** The whole match. */
  readonly text: string;
  /** Relative to the repository root, with `/`. */
  readonly path: string;
  /** The text of each capture, by its name without `$`. */
  readonly captures: Readonly<Record<string, string>>;
}

/** Returns the new code of a match. To leave it alone, return `text`. */
export type CodeReplacer = (match: CodeMatch) => string;

/** An ast-grep rule object, which ast-grep itself validates. */
export type RuleObject = Readonly<Record<string, unknown>>;

export interface CodeRule {
  readonly code: string | RuleObject;
  readonly replace?: string | CodeReplacer | undefined;
  readonly where?: Readonly<Record<string, string | RuleObject>> | undefined;
  readonly language?: string | readonly string[] | undefined;
  readonly given?: string | readonly string[] | undefined;
  readonly using?: string | readonly string[] | undefined;
  readonly globals?: string | readonly string[] | undefined;
  readonly include?: string | readonly string[] | undefined;
}
