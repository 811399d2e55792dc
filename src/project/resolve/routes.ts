/** One alias: a tsconfig `paths` entry, `baseUrl`, or a subpath of `exports` or `imports`. */
export interface Route {
  /** The specifier, with at most one `*`. */
  readonly key: string;
  /** Paths from the root, in the order they are tried; `*` is what the key's `*` matched. */
  readonly targets: readonly string[];
  /** True where Node adds no extension and no `/index`. */
  readonly strict?: boolean;
}

/** Routes of which only the one that fits a specifier best applies. */
export interface RouteTable {
  readonly routes: readonly Route[];
  readonly exact: ReadonlyMap<string, Route>;
  readonly wildcards: readonly Route[];
}

export function routeTable(routes: readonly Route[]): RouteTable {
  return {
    routes,
    exact: new Map(
      routes.filter(({ key }) => !key.includes("*")).map((route) => [route.key, route]),
    ),
    wildcards: routes
      .filter(({ key }) => key.includes("*"))
      .sort((a, b) => b.key.indexOf("*") - a.key.indexOf("*") || b.key.length - a.key.length),
  };
}

export function bestRoute(table: RouteTable, specifier: string): Route | undefined {
  return (
    table.exact.get(specifier) ??
    table.wildcards.find(({ key }) => starOf(key, specifier) !== undefined)
  );
}

/** What a pattern's `*` stands for in a text; "" if it has none; nothing if the text does not fit. */
export function starOf(pattern: string, text: string): string | undefined {
  const at = pattern.indexOf("*");
  if (at === -1) return pattern === text ? "" : undefined;
  if (!text.startsWith(pattern.slice(0, at))) return undefined;
  const stars = pattern.split("*").length - 1;
  const star = text.slice(at, at + (text.length - pattern.length + stars) / stars);
  return withStar(pattern, star) === text ? star : undefined;
}

export function withStar(pattern: string, star: string): string {
  return pattern.split("*").join(star);
}

/** A pattern up to its `*`. */
export function beforeStar(pattern: string): string {
  return pattern.split("*", 1)[0] ?? "";
}
