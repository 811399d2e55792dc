import { ts } from "ts-morph";
import type { FreeVariable } from "../code/fragments.js";
import { sliceMapped } from "../code/mapped-text.js";
import { isShorthand } from "../code/script-syntax.js";
import { createShorthandSite, createSite } from "../code/sites.js";
import type { CodePart, CodePatch, CodeWriter } from "../code/writer.js";

const RUNE = /^\$(?:state|derived|effect|props|bindable|inspect|host)$/;

/** The store that a name such as `$user` reads, if the script declares it. */
export function storeOf(name: string, declared: ReadonlySet<string>): string | undefined {
  return /^\$[^$]/.test(name) && declared.has(name.slice(1)) ? name.slice(1) : undefined;
}

export function storeValue(store: CodePart): CodePart[] {
  return ["__store(", store, ").__value"];
}

/** In `let props = $props()` the call is a rune, though a store could have that name. */
function isRuneCall({ text, parent }: ts.Identifier): boolean {
  const callee = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  return RUNE.test(text) && ts.isCallExpression(callee) && callee.expression.pos === parent.pos;
}

/** Makes `$user` a use of the variable `user`. */
export function patchStore(
  code: CodeWriter,
  declared: ReadonlySet<string>,
  { node, piece, start, end }: FreeVariable,
): CodePatch | undefined {
  if (!/^\$[^$]/.test(node.text)) return undefined;
  const store = isRuneCall(node) ? undefined : storeOf(node.text, declared);
  const record = (): void =>
    code.recordLookup(piece, [node.text.slice(1)], store ? "a store" : "a rune or a global");
  if (!store) return { start, end: start, parts: [record] };
  if (isShorthand(node)) {
    const site = createShorthandSite(piece, "$");
    const value = storeValue(() => code.name(site, 1));
    return { start, end, parts: [record, () => code.name(site), ": ", ...value] };
  }
  const at = sliceMapped(piece, { start: 1, end: piece.text.length });
  const site = createSite(at, [store], (name) => (name.startsWith("$") ? undefined : name));
  return { start, end, parts: [record, ...storeValue(() => code.name(site))] };
}
