import type { Span } from "../../../text/edits.js";

/** A place in a replacement that a capture fills. */
interface Hole extends Span {
  readonly name: string;
}

export interface Replacement {
  readonly text: string;
  readonly holes: readonly Hole[];
}

// A name that runs on in lower case, such as `$Element`, is an identifier.
const MENTION = /(\\?)(\${1,3})([A-Z_][A-Z0-9_]*)(?![a-z0-9A-Z_])|\$\$\$(?![\w$])/g;

/** Finds the holes in a `replace` string, and any mention of a capture that does not exist. */
export function readReplacement(
  written: string,
  captures: ReadonlyMap<string, unknown>,
): Replacement & { readonly unknown: string | undefined } {
  const source = written.replace(/\r\n/g, "\n").trim();
  const holes: Hole[] = [];
  let unknown: string | undefined;
  let dropped = 0;
  const text = source.replace(
    MENTION,
    (found, escape, _dollars, name: string | undefined, at: number) => {
      if (escape) {
        dropped++;
        return found.slice(1);
      }
      const start = at - dropped;
      if (name !== undefined && captures.has(name))
        holes.push({ name, start, end: start + found.length });
      else if (found !== "$_" && !/[\w$]/.test(source[at - 1] ?? "")) unknown ??= found;
      return found;
    },
  );
  return { text, holes, unknown };
}
