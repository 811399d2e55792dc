import type { Span } from "../../../../text/edits.js";
import type { CompileContext } from "../../../contract/kind.js";

/** A capture's name in a replacement, such as `$A`, where the captured code will go. */
export interface Hole extends Span {
  readonly name: string;
}

export interface ReplacementText {
  readonly text: string;
  readonly holes: readonly Hole[];
}

// A name that continues in lower case, such as `$Element`, is an ordinary identifier.
const CAPTURE_NAME = /(\\?)\${1,3}([A-Z_][A-Z0-9_]*)(?![a-z0-9A-Z_])|\$\$\$(?![\w$])/g;

export function findHoles(
  replace: string,
  captures: ReadonlyMap<string, boolean>,
  context: CompileContext,
): ReplacementText {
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
  if (unknown === undefined) return { text, holes };
  const names = [...captures].map(([name, isVariadic]) => (isVariadic ? "$$$" : "$") + name);
  return context.fail(
    "replace",
    `uses ${unknown}, which the pattern never captures`,
    `It captures ${names.join(", ") || "nothing"}. For the text itself, write \\${unknown}.`,
  );
}
