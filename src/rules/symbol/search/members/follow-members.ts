// Widens a search from the declarations that spell out their ties to all that must share the name.
import type { ts } from "ts-morph";
import { forEachItem } from "../../../../base/concurrency.js";
import { shortcutsEnabled } from "../../../../base/debug.js";
import { importGraphOf } from "../../compiler/import-graph.js";
import { pathOfNode } from "../../compiler/locations.js";
import type { LoadedProgram, ProgramLoader } from "../../compiler/program.js";
import { createFlowReader, type FlowLog } from "../flow/flow-log.js";
import { expandGroup, includesAny, type RenameGroup } from "../grouping/rename-group.js";
import { findCarriers } from "../keys/carriers.js";
import { findDerivedKeys } from "../keys/derived-keys.js";
import { findKeyRole } from "../keys/key-roles.js";
import { loadTrialProgram } from "../keys/trial-program.js";
import { type Declarations, findProperty, isInProject } from "../meaning/declarations.js";
import { mayBeKey, type NameUse } from "../meaning/uses.js";
import { mayMeetNamesake } from "../shortcuts/namesakes.js";
import { isLoneString, type NameNode } from "../syntax/name-nodes.js";

export interface FollowedMembers {
  readonly group: RenameGroup;
  readonly uses: readonly NameUse[];
  readonly flows: FlowLog;
  /** The group as it was before any value was followed. */
  readonly directGroup: RenameGroup;
  /** The files that can get at the members by their types. */
  readonly affected: ReadonlySet<string>;
  /** Keys that the types could not assign to the member, nor rule out. */
  readonly undecided: readonly ts.Node[];
  /** Searches on, taking these keys to be the member's too. */
  readonly withKeys: (keys: readonly NameNode[]) => Promise<FollowedMembers>;
}

export async function followMembers(
  loader: ProgramLoader,
  program: LoadedProgram,
  directGroup: RenameGroup,
  directUses: readonly NameUse[],
): Promise<FollowedMembers> {
  const { files, progress } = loader;
  const reader = createFlowReader(loader, program);
  const flows = reader.log;
  const linkedUses: NameUse[] = [];
  await forEachItem(directUses, { ...progress, phase: "searching" }, (use) => {
    linkedUses.push(linkString(program, use));
  });
  const anchor = [...directGroup].slice(0, 1);

  const follow = async (
    keys: ReadonlySet<NameNode>,
    start: Declarations,
  ): Promise<FollowedMembers> => {
    const uses = linkedUses.map((use) =>
      keys.has(use.node) && use.side !== "right"
        ? { ...use, declarations: [...use.declarations, ...anchor], isUnresolved: false }
        : use,
    );
    const group = expandGroup(start, [...uses.map((use) => use.declarations), ...flows.links]);
    const own = uses.filter((use) => includesAny(group, use.declarations));
    const others = uses.filter((use) => !includesAny(group, use.declarations) && mayBeKey(use));
    const paths = own.map(({ node }) => pathOfNode(files, node));
    const affected = importGraphOf(loader).findAffected(paths);
    const withKeys = (
      more: readonly NameNode[],
      members: Declarations = [],
    ): Promise<FollowedMembers> => follow(new Set([...keys, ...more]), [...group, ...members]);
    const result = { group, uses, flows, directGroup, affected, undecided: [], withKeys };
    // A rename that includes a library's member is refused, whatever else it includes.
    if (loader.rule.newName && [...group].some((node) => !isInProject(program, node)))
      return result;
    if (shortcutsEnabled() && !mayMeetNamesake(program, others)) return result;

    const inReach = (node: ts.Node): boolean => affected.has(pathOfNode(files, node));
    if (await reader.read(program.sources.filter(inReach))) return withKeys([]);
    const candidates = others.map(({ node }) => node);
    const needsTrial = flows.undeclaredSites.size > 0 || others.some(lacksDeclaration);
    if (!needsTrial) return result;
    const trial = await loadTrialProgram(loader, program, own);
    const derived = findDerivedKeys(trial, candidates, flows.undeclaredSites);
    const inLibraries = derived.libraryMembers.filter((member) => !group.has(member));
    if (derived.keys.length + inLibraries.length > 0) return withKeys(derived.keys, inLibraries);
    return { ...result, undecided: derived.undecided };
  };
  return follow(new Set(), [...directGroup]);
}

/** A key of an unknown type gains nothing from a trial, since that type stays unknown. */
function lacksDeclaration({ node, declarations, isUnresolved }: NameUse): boolean {
  return isLoneString(node) || (declarations.length === 0 && !isUnresolved);
}

/** A string ties together the members of all the types whose key it is, wherever it is carried. */
export function linkString(program: LoadedProgram, use: NameUse): NameUse {
  const { checker } = program;
  const { node } = use;
  if (!isLoneString(node)) return use;
  const members = findCarriers(program, node)
    .flatMap((carrier) => findKeyRole(checker, carrier).owners)
    .flatMap((owner) => findProperty(checker, owner, node.text));
  return { ...use, declarations: [...new Set([...use.declarations, ...members])] };
}
