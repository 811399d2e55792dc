import type { Hole, ReplacementText } from "./template.js";

// A name that continues in lower case, such as `$Element`, is an ordinary identifier.
const CAPTURE_NAME = /(\\?)\${1,3}([A-Z_][A-Z0-9_]*)(?![a-z0-9A-Z_])|\$\$\$(?![\w$])/g;

/** Finds the holes in a `replace` string. `unknown` is the first name that is not captured. */
export function findHoles(
  replace: string,
  captures: ReadonlyMap<string, unknown>,
): ReplacementText & { readonly unknown: string | undefined } {
  const source = replace.replace(/\r\n/g, "\n").trim();
  const holes: Hole[] = [];
  let unknown: string | undefined;
  let removedBackslashes = 0;
  const text = source.replace(CAPTURE_NAME, (word, backslash, name?: string, at: number = 0) => {
    if (backslash) {
      removedBackslashes++;
      return word.slice(1);
    }
    const start = at - removedBackslashes;
    if (name && captures.has(name)) holes.push({ name, start, end: start + word.length });
    else if (word !== "$_" && !/[\w$]/.test(source[at - 1] ?? "")) unknown ??= word;
    return word;
  });
  return { text, holes, unknown };
}
