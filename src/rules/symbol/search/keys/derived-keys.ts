// A type such as `Exclude<keyof User, "id">` keeps no trace of where its keys came from. So the member
// is renamed on trial: wherever the trial name then shows up in a type, that key derives from it.
import { ts } from "ts-morph";
import { addToGroup } from "../../../../base/multimap.js";
import { createTypeComparer } from "../flow/compare-types.js";
import { listFlowsAt } from "../flow/flow-sites.js";
import {
  alternativesOf,
  type Declarations,
  declarationsOf,
  findExpectedTypes,
  isInProject,
} from "../meaning/declarations.js";
import {
  isBindingKey,
  isLoneString,
  memberNamedBy,
  type NameNode,
  nameNodeOf,
  receiverOf,
} from "../syntax/name-nodes.js";
import { findCarriers } from "./carriers.js";
import { findKeyRole } from "./key-roles.js";
import { hasLiteral } from "./literal-types.js";
import type { TrialProgram } from "./trial-program.js";

/** The nodes are those of the original program. */
export interface DerivedKeys {
  /** The keys that must change with the member. */
  readonly keys: NameNode[];
  /** A library's members that would have to. */
  readonly libraryMembers: Declarations;
  /** Where the key could be the member's or another's, or meets one whose source was not found. */
  readonly undecided: ts.Node[];
}

/** `candidates` spell the old name. At `sites`, a value meets a key that has no declaration. */
export function findDerivedKeys(
  trial: TrialProgram,
  candidates: readonly NameNode[],
  sites: Iterable<ts.Node>,
): DerivedKeys {
  const { program, trialName } = trial;
  const { checker, rule } = program;
  const keys: NameNode[] = [];
  const undecided: ts.Node[] = [];
  const originals = new Map<ts.Node | undefined, NameNode>();
  const sourcesByMember = new Map<ts.Symbol, NameNode[]>();
  const has = (type: ts.Type, name: string): boolean =>
    alternativesOf(checker, type).some((part) => part.getProperty(name));
  const addSource = (type: ts.Type | undefined, source: NameNode): void => {
    const member = type?.getProperty(rule.name);
    for (const root of member ? checker.getRootSymbols(member) : [])
      addToGroup(sourcesByMember, root, source);
  };

  for (const original of candidates) {
    const node = trial.counterpartOf(original);
    if (!node) continue;
    originals.set(node, original);
    if (!isLoneString(node)) {
      const owners = findOwners(checker, node);
      if (owners.some((type) => has(type, trialName))) keys.push(original);
      // A parameter's pattern that has no type makes one, whose members have no declaration.
      else if (isBindingKey(node) && isUntypedParameter(node.parent.parent.parent))
        addSource(
          checker.getTypeAtLocation(node.parent.parent.parent).getNonNullableType(),
          original,
        );
      continue;
    }
    const roles = findCarriers(program, node).map((carrier) => findKeyRole(checker, carrier));
    const choices = roles
      .flatMap((role) => role.choices)
      .filter((type) => hasLiteral(checker, type, trialName));
    const isKey =
      roles.some(({ owners }) => owners.some((type) => has(type, trialName))) ||
      choices.some((type) => !hasLiteral(checker, type, rule.name));
    if (isKey) keys.push(original);
    else if (choices.length > 0) undecided.push(original);
    for (const { makes } of roles) addSource(makes, original);
  }

  const libraryMembers: ts.Declaration[] = [];
  let site: ts.Node;
  const compare = createTypeComparer(program, {
    onObjects(...sides) {
      if (!sides.some((type) => type.getProperty(trialName))) return;
      const stale = sides.find((type) => !type.getProperty(trialName))?.getProperty(rule.name);
      if (!stale) return;
      const declarations = declarationsOf(stale, rule.name);
      const inLibrary = declarations.filter((node) => !isInProject(program, node));
      const sources = declarations.length
        ? declarations.flatMap((node) => originals.get(nameNodeOf(node)) ?? [])
        : checker.getRootSymbols(stale).flatMap((root) => sourcesByMember.get(root) ?? []);
      libraryMembers.push(...inLibrary);
      keys.push(...sources);
      if (sources.length + inLibrary.length === 0) undecided.push(site);
    },
  });
  for (site of sites) {
    const node = trial.counterpartOf(site);
    if (node) listFlowsAt(checker, node).forEach(compare);
  }
  return { keys, libraryMembers, undecided };
}

function isUntypedParameter(node: ts.Node): boolean {
  return ts.isParameter(node) && !node.type;
}

/** The types in which a key is looked up, or which its object or JSX element must fit. */
function findOwners(checker: ts.TypeChecker, node: NameNode): ts.Type[] {
  const object = receiverOf(node) ?? (isBindingKey(node) ? node.parent.parent : undefined);
  if (object) return [checker.getTypeAtLocation(object)];
  const owner = memberNamedBy(node)?.parent;
  const isLiteral = owner && (ts.isObjectLiteralExpression(owner) || ts.isJsxAttributes(owner));
  return isLiteral ? findExpectedTypes(checker, owner) : [];
}
