/** A tsconfig's `paths` entry or `baseUrl`, or a subpath of a package. */
export interface Alias {
  /** The specifier, with at most one `*`. */
  readonly key: string;
  /** Paths from the root, in the order they are written. `*` is what the key's `*` matched. */
  readonly targets: readonly string[];
  /**
   * For each target, the conditions that it is nested under. Only `exports` and `imports` have this
   * field, and for their targets Node adds no extension and no `/index`.
   */
  readonly conditions?: readonly (readonly string[])[];
}

/** A group of aliases, of which only the best match for a specifier applies. */
export interface AliasTable {
  readonly aliases: readonly Alias[];
  readonly exact: ReadonlyMap<string, Alias>;
  /** Sorted so that the longest prefix comes first. */
  readonly wildcards: readonly Alias[];
  /** True if the project's bundler may not know these aliases, so no import may start to use them. */
  readonly isImplicit?: boolean;
}

export function createAliasTable(aliases: readonly Alias[]): AliasTable {
  const exact = aliases.filter(({ key }) => !key.includes("*"));
  return {
    aliases,
    exact: new Map(exact.map((alias) => [alias.key, alias])),
    wildcards: aliases
      .filter(({ key }) => key.includes("*"))
      .sort((a, b) => b.key.indexOf("*") - a.key.indexOf("*") || b.key.length - a.key.length),
  };
}

export function findAlias(table: AliasTable, specifier: string): Alias | undefined {
  return (
    table.exact.get(specifier) ??
    table.wildcards.find(({ key }) => matchWildcard(key, specifier) !== undefined)
  );
}

/** Returns what the pattern's `*` matches ("" if it has none), or undefined if the text differs. */
export function matchWildcard(pattern: string, text: string): string | undefined {
  const at = pattern.indexOf("*");
  if (at === -1) return pattern === text ? "" : undefined;
  if (!text.startsWith(pattern.slice(0, at))) return undefined;
  const stars = pattern.split("*").length - 1;
  const matched = text.slice(at, at + (text.length - pattern.length + stars) / stars);
  return fillWildcard(pattern, matched) === text ? matched : undefined;
}

export function fillWildcard(pattern: string, value: string): string {
  return pattern.split("*").join(value);
}

export function fillTarget({ key }: Alias, target: string, specifier: string): string {
  return fillWildcard(target, matchWildcard(key, specifier) ?? "");
}

export function beforeWildcard(pattern: string): string {
  return pattern.split("*", 1)[0] ?? "";
}
