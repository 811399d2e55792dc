// Decides how to import a name that no binding of the file can spell: where, and under what name.
import { addToGroup } from "../../../../base/multimap.js";
import { importsOf } from "../../../../syntax/modules/bindings.js";
import { findDeclaringStatement } from "../../../../syntax/modules/edit/declarations.js";
import type { LoadPlace, NeededImport } from "../../../../syntax/modules/edit/edit-imports.js";
import type { ImportStyle, NewImport } from "../../../../syntax/modules/edit/style.js";
import { positionOfName } from "../../../../syntax/modules/members.js";
import type { AnalysedScript, NameNode, Variable } from "../../../../syntax/modules/scopes.js";
import { pathOf } from "../rule/declarations.js";
import { formatInlineLoad, type LazyLoad, listEagerLoads } from "./lazy-loads.js";
import { chooseFreeName } from "./spell-names.js";

export interface ImportingContext {
  readonly draft: AnalysedScript;
  readonly style: ImportStyle;
  /** The imports that are to be removed. A type-only one that a new import takes over is added. */
  readonly leaving: Set<Variable>;
  /** The names of the imports that are already planned. */
  readonly taken: ReadonlySet<string>;
  /** Whether the rule matched only through type-only imports. */
  readonly matchedTypes: boolean;
  readonly isSameModule: (existing: string, added: string) => boolean;
  readonly lazyLoadFor: (placeholder: NameNode) => LazyLoad | undefined;
}

export interface ImportPlan {
  readonly add: readonly NeededImport[];
  readonly spellings: ReadonlyMap<NameNode, string>;
  /** The placeholders for which the module cannot be loaded as lazily as the matched one was. */
  readonly impossible: readonly NameNode[];
}

/** `wanted` has the specifier that the file is to use. */
export function planImport(
  context: ImportingContext,
  wanted: NewImport,
  placeholders: readonly NameNode[],
): ImportPlan {
  const { draft, style, isSameModule } = context;
  const positions = placeholders.map((node) => positionOfName(draft, node));
  // An import is for types if `using` says so, or if it takes over from one that was.
  const isTypeOnly =
    (wanted.isTypeOnly || context.matchedTypes) &&
    !positions.some((position) => position === "value" || position === "jsx-tag");
  const uses = placeholders.map(({ start }) => start);
  const loads = placeholders.map(context.lazyLoadFor);
  // If the module is loaded at the start anyway, one more name from it changes nothing.
  const isEager =
    isTypeOnly ||
    loads.includes(undefined) ||
    listEagerLoads(draft).some((specifier) => isSameModule(specifier, wanted.specifier));
  const local =
    (isEager && !isTypeOnly ? takeOverTypeImport(context, wanted, uses) : undefined) ??
    chooseFreeName(draft, wanted.local ?? "", uses, context);
  const item = { ...wanted, local, isTypeOnly };
  const spellings = new Map(placeholders.map((node) => [node, local]));
  if (isEager) return { add: [{ ...item, uses }], spellings, impossible: [] };

  const impossible: NameNode[] = [];
  const byBlock = new Map<unknown, { place: LoadPlace; use: number }[]>();
  placeholders.forEach((node, index) => {
    const load = wanted.attributes === "" ? loads[index] : undefined;
    if (load?.kind === "declaration")
      addToGroup(byBlock, draft.parentOf(load.place.after), { place: load.place, use: node.start });
    else if (load?.kind === "inline")
      spellings.set(node, formatInlineLoad(draft, node, wanted, load.loader, style));
    else impossible.push(node);
  });
  // A block can declare a name only once, so its first load serves all of its uses.
  const add = [...byBlock.values()].map((group) => ({
    ...item,
    place: group
      .map(({ place }) => place)
      .reduce((a, b) => (b.after.start < a.after.start ? b : a)),
    uses: group.map(({ use }) => use),
  }));
  return { add, spellings, impossible };
}

/** If the file imports `wanted` as a type only, that import gives way. Returns its name. */
function takeOverTypeImport(
  { draft, leaving, taken, isSameModule }: ImportingContext,
  wanted: NewImport,
  uses: readonly number[],
): string | undefined {
  const binding = importsOf(draft).bindings.find(({ variable, isTypeOnly, specifier, path }) => {
    const { name, identifiers } = variable;
    return (
      isTypeOnly &&
      path.join() === pathOf(wanted).join() &&
      isSameModule(specifier, wanted.specifier) &&
      identifiers.every((node) => findDeclaringStatement(draft, node)) &&
      chooseFreeName(draft, name, uses, { leaving: new Set([variable]), taken }) === name
    );
  });
  if (binding) leaving.add(binding.variable);
  return binding?.variable.name;
}
