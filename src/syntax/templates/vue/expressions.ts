import type { Span } from "../../../text/edits.js";
import type { TemplateOutlets } from "../code/component-script.js";
import { type Fragment, type FragmentKind, writeFragment } from "../code/fragments.js";
import { decodeEntities, type MappedText, sliceMapped } from "../code/mapped-text.js";
import { isShorthand } from "../code/script-syntax.js";
import { createShorthandSite } from "../code/sites.js";
import type { CodePart, CodeWriter } from "../code/writer.js";
import type { VueScript } from "./script.js";
import { spanOfNode, type VueCompiler, type VueValue } from "./tree.js";

/** What the rest of the project adds to a component. */
export interface VueSurroundings {
  /** True for a name that the file can use without an import. */
  isAutoImported(name: string): boolean;
  /** The file of a component that needs no import. A guess goes by the file's name alone. */
  findComponent(name: string): { readonly path: string; readonly isGuess: boolean } | undefined;
}

/** A place in a template. */
export interface VueScope {
  readonly code: CodeWriter;
  readonly file: MappedText;
  readonly script: VueScript;
  readonly compiler: VueCompiler;
  readonly surroundings: VueSurroundings;
  readonly outlets: TemplateOutlets;
  /** The names that `v-for` and `v-slot` have declared. */
  readonly locals: ReadonlySet<string>;
}

const GLOBALS = new Set(
  `Array BigInt Boolean Date Error Infinity Intl JSON Map Math NaN Number Object RegExp Set String
  Symbol arguments console decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
  parseFloat parseInt require undefined`.split(/\s+/),
);

export function withLocals(scope: VueScope, names: readonly string[] = []): VueScope {
  return { ...scope, locals: new Set([...scope.locals, ...names]) };
}

export function pieceAt({ file }: VueScope, span: Span): MappedText {
  return sliceMapped(file, span);
}

export function codeOf(scope: VueScope, value: VueValue): MappedText {
  return decodeEntities(pieceAt(scope, spanOfNode(value)));
}

/** Writes a variable as the template reads it: a ref is unwrapped, and a prop comes from `__this`. */
export function writeVariable(scope: VueScope, at: MappedText, name: string, part: CodePart): void {
  const { code, locals, script, surroundings } = scope;
  const write = (meaning: string, ...parts: CodePart[]): void => {
    code.recordLookup(at, [name], meaning);
    code.write(...parts);
  };
  if (locals.has(name)) write("a variable of the template", part);
  else if (script.bindings.has(name)) write("a name in the script", "__ref(", part, ").__value");
  else if (GLOBALS.has(name)) write("a global", part);
  else if (surroundings.isAutoImported(name)) write("an auto-import", "__ref(", part, ").__value");
  else write("a prop or another member of the component", "__this.", part);
}

export function writeCode(
  scope: VueScope,
  piece: MappedText,
  kind: FragmentKind = "expression",
): Fragment | undefined {
  const { code } = scope;
  return writeFragment(code, piece, kind, ({ node, piece: at, start, end }) => {
    const read = (part: CodePart) => () => writeVariable(scope, at, node.text, part);
    if (!isShorthand(node)) return { start, end, parts: [read(() => code.copy(at))] };
    const site = createShorthandSite(at);
    return { start, end, parts: [() => code.name(site), ": ", read(() => code.name(site, 1))] };
  });
}

/** The expression, in parentheses. */
export function expressionPart(scope: VueScope, value: VueValue | undefined): CodePart {
  const piece = value && codeOf(scope, value);
  if (!piece?.text.trim()) return "__unknown()";
  return () => scope.code.write("(", () => writeCode(scope, piece), ")");
}
