// doubts/ finds the places that may refer to the symbol, though the types do not prove it. A "holder"
// is a type that has the member, or a module that exports the symbol.
import { ts } from "ts-morph";
import { memoizeWeakly, once } from "../../../../base/memoize.js";
import type { LoadedProgram } from "../../compiler/program.js";
import { includesAny, type RenameGroup } from "../grouping/rename-group.js";
import {
  alternativesOf,
  findOwnerType,
  findProperty,
  isInProject,
  ownerNodeOf,
} from "../meaning/declarations.js";
import { innerTypesOf } from "../meaning/types.js";

/** How many levels of members, elements and results are searched for a holder. */
const MAX_DEPTH = 3;

export interface Holders {
  /** The holders that are declared, as opposed to those of object literals, if there are any. */
  readonly types: () => readonly ts.Type[];
  readonly is: (type: ts.Type) => boolean;
  /** True for a holder, and for a type that has one inside. */
  readonly isWithin: (type: ts.Type) => boolean;
}

export function describeHolders(program: LoadedProgram, group: RenameGroup): Holders {
  const { checker, rule } = program;
  const is = memoizeWeakly((type: ts.Type) =>
    includesAny(group, findProperty(checker, type, rule.name)),
  );
  const innerOf = memoizeWeakly((type: ts.Type): ts.Type[] => [
    ...innerTypesOf(checker, type),
    ...type
      .getProperties()
      .filter(
        ({ declarations }) => declarations?.some((node) => isInProject(program, node)) ?? true,
      )
      .map((property) => checker.getTypeOfSymbol(property)),
  ]);
  const objectsOf = (type: ts.Type): ts.Type[] =>
    type.flags & ts.TypeFlags.StructuredOrInstantiable ? [...alternativesOf(checker, type)] : [];
  const isWithin = memoizeWeakly((outer: ts.Type) => {
    const seen = new Set<ts.Type>();
    let level = [outer];
    for (let depth = 0; depth <= MAX_DEPTH; depth++) {
      const objects = [...new Set(level.flatMap(objectsOf))].filter((type) => !seen.has(type));
      if (objects.some(is)) return true;
      for (const type of objects) seen.add(type);
      level = depth < MAX_DEPTH ? objects.flatMap(innerOf) : [];
    }
    return false;
  });
  const types = once(() => {
    const members = [...group].filter(
      (member) => ownerNodeOf(member) && !ts.isJsxAttribute(member),
    );
    const declared = members.filter(({ parent }) => !ts.isObjectLiteralExpression(parent));
    const owners = (declared.length > 0 ? declared : members).map((member) =>
      findOwnerType(checker, member),
    );
    return [...new Set(owners)].filter((type) => type !== undefined);
  });
  return { types, is, isWithin };
}
