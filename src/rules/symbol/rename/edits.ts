import { ts } from "ts-morph";
import type { TextEdit } from "../../../text/edits.js";
import { nameStart, type Site } from "../search/sites.js";
import type { Use } from "../search/uses.js";

/** The edit that renames a site, given those of its meanings that are the symbol's. */
export function rewrite(site: Site, uses: readonly Use[], newName: string): TextEdit {
  const { parent, text: old } = site;
  const start = nameStart(site);
  const end = start + old.length;
  const isSpecifier = ts.isImportOrExportSpecifier(parent);
  if (isSpecifier && parent.propertyName) {
    const other = parent.name === site ? parent.propertyName : parent.name;
    const isPlain = ts.isIdentifier(other) && !parent.getText().includes("/");
    // `a as a` says no more than `a`.
    if (isPlain && other.text === newName) {
      return { start: parent.propertyName.getStart(), end: parent.name.end, text: newName };
    }
  }
  const side = uses.length === 1 ? uses[0]?.side : undefined;
  if (side === undefined) return { start, end, text: newName };
  const sides = side === "left" ? [newName, old] : [old, newName];
  return { start, end, text: sides.join(isSpecifier ? " as " : ": ") };
}
