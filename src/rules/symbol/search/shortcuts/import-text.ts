// Most importers can be ruled out from their text. Parsing those of a much-used module would double
// the time of a plain rename.
import { findWordOffsets } from "../../compiler/identifiers.js";

/** The start of a line up to a point that is in a comment, and in no JSDoc type. */
const IN_PROSE =
  /^\s*(?:\/\/.*|(?:\/\*|\*\s)(?!.*(?:\*\/|@(?:import|type|param|return)))(?!\s*as\b).*)$/;
const NAMESPACE_IMPORT = /^import\s+(?:type\s+)?\*\s*as\s+([\w$]+)\s+from\s*["']$/;

/** False if the import whose specifier starts at `offset` is in a comment, or is only read with a dot. */
export function mayImportAsValue(text: string, offset: number, isOfExport: boolean): boolean {
  const lineUpTo = (end: number): string => text.slice(text.lastIndexOf("\n", end) + 1, end);
  const line = lineUpTo(offset);
  if (IN_PROSE.test(line)) return false;
  // An export that is itself a module can be reached through any kind of import.
  if (isOfExport) return true;
  if (/\}\s*from\s*["']$/.test(line)) return false;
  const name = NAMESPACE_IMPORT.exec(line)?.[1];
  if (name === undefined) return true;
  return findWordOffsets(text, name).some((at) => {
    const isInImport = at >= offset - line.length && at <= offset;
    const isQualifier = /[.<]/.test(text[at + name.length] ?? "");
    const isMember = text[at - 1] === "." && text[at - 2] !== ".";
    return !isInImport && !isQualifier && !isMember && !IN_PROSE.test(lineUpTo(at));
  });
}
