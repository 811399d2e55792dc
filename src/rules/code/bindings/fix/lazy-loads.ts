// If a match took its module from an `import()`, or from a `require` that may never run, the new module
// is loaded at the same place and in the same way. A top-level import would always load it, and earlier.
import type { Node } from "oxc-parser";
import { importsOf } from "../../../../syntax/modules/bindings.js";
import type { LoadPlace } from "../../../../syntax/modules/edit/edit-imports.js";
import {
  AWAIT_IMPORT,
  type ImportStyle,
  type NewImport,
  quoteString,
} from "../../../../syntax/modules/edit/style.js";
import {
  listMemberAccesses,
  positionOfName,
  withTypeCasts,
} from "../../../../syntax/modules/members.js";
import { isLazyLoad, runsBefore, statementsOf } from "../../../../syntax/modules/run-order.js";
import type { AnalysedScript, NameNode } from "../../../../syntax/modules/scopes.js";
import { type ChangedRange, mapSpanToEdited } from "../../../../text/diff/changed-ranges.js";
import { contains } from "../../syntax/node.js";
import type { TargetReference } from "../search/references.js";

export type LazyLoad =
  | { readonly kind: "declaration"; readonly place: LoadPlace }
  | { readonly kind: "inline"; readonly loader: string }
  | { readonly kind: "impossible" };

/** `before` is the script that `reference` is in, and `ranges` lead from it to `draft`. */
interface Versions {
  readonly before: AnalysedScript;
  readonly draft: AnalysedScript;
  readonly ranges: readonly ChangedRange[];
}

/** Tells how to load a module for a placeholder. Returns undefined if its match had no lazy load. */
export function planLazyLoad(
  { before, draft, ranges }: Versions,
  reference: TargetReference | undefined,
  placeholder: NameNode,
): LazyLoad | undefined {
  const load = reference?.binding ? reference.binding.load : reference?.root;
  const isLoad = load && /^(?:Call|Await|Import)Expression$/.test(load.type);
  if (!isLoad || !isLazyLoad(before, load)) return undefined;
  if (load.type === "ImportExpression") return { kind: "impossible" };
  const loader =
    load.type === "CallExpression"
      ? before.text.slice(load.callee.start, load.callee.end)
      : AWAIT_IMPORT;
  const isValue = positionOfName(draft, placeholder) === "value";
  const inline: LazyLoad = isValue ? { kind: "inline", loader } : { kind: "impossible" };
  if (!reference?.binding) return inline;

  const { start } = mapSpanToEdited(ranges, load);
  const kept = importsOf(draft).loads.find(({ node }) => node.start === start)?.node;
  let after: Node | undefined = kept;
  while (after && !statementsOf(draft.parentOf(after))) after = draft.parentOf(after);
  if (after?.type !== "VariableDeclaration") return { kind: "impossible" };
  if (runsBefore(draft, after, [placeholder.start]))
    return { kind: "declaration", place: { after, loader } };
  return contains(after, placeholder) ? inline : { kind: "impossible" };
}

/** The specifiers of the modules that a script always loads, as it starts. */
export function listEagerLoads(script: AnalysedScript): string[] {
  return [
    ...script.program.body.flatMap((node) => {
      if (node.type !== "ImportDeclaration" || node.importKind === "type") return [];
      const isType = (item: Node): boolean =>
        item.type === "ImportSpecifier" && item.importKind === "type";
      return node.specifiers.length > 0 && node.specifiers.every(isType) ? [] : node.source.value;
    }),
    ...importsOf(script).loads.flatMap(({ node, specifier }) =>
      isLazyLoad(script, node) ? [] : specifier,
    ),
  ];
}

/** Writes `require("m").a` or `(await import("m")).a`, to stand in the place of a placeholder. */
export function formatInlineLoad(
  draft: AnalysedScript,
  placeholder: NameNode,
  { specifier, imported }: NewImport,
  loader: string,
  style: ImportStyle,
): string {
  const isAwaited = loader === AWAIT_IMPORT;
  const call = `${loader}(${quoteString(specifier, style)})`;
  const isWhole = imported === "*" || (imported === "default" && !isAwaited);
  const isName = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(imported);
  const member = isWhole ? "" : isName ? `.${imported}` : `[${quoteString(imported, style)}]`;
  const whole = withTypeCasts(
    draft,
    listMemberAccesses(draft, placeholder).at(-1)?.node ?? placeholder,
  );
  const parent = draft.parentOf(whole);
  // `new require("m").A()` would construct `require`.
  const isConstructed = parent?.type === "NewExpression" && parent.callee === whole;
  if (!isAwaited && !isConstructed) return call + member;
  return `${followsOpenStatement(draft, placeholder) ? ";" : ""}(${call})${member}`;
}

/** Whether a parenthesis at the start of `node` would continue the statement before it. */
function followsOpenStatement({ parentOf, text }: AnalysedScript, node: Node): boolean {
  let statement: Node | undefined = node;
  while (statement && !statementsOf(parentOf(statement))) statement = parentOf(statement);
  if (statement?.start !== node.start) return false;
  const siblings = statementsOf(parentOf(statement)) ?? [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous !== undefined && text[previous.end - 1] !== ";";
}
