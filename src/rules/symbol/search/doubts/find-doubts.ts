import { ts } from "ts-morph";
import { once } from "../../../../base/memoize.js";
import { importGraphOf } from "../../compiler/import-graph.js";
import { pathOfNode } from "../../compiler/locations.js";
import type { LoadedProgram, ProgramLoader } from "../../compiler/program.js";
import { includesAny, type RenameGroup } from "../grouping/rename-group.js";
import { findCarriers } from "../keys/carriers.js";
import { findKeyedObject } from "../keys/key-roles.js";
import { withoutGeneratedUses } from "../markup/generated-uses.js";
import { ownerNodeOf } from "../meaning/declarations.js";
import { mayBeKey, type NameUse } from "../meaning/uses.js";
import type { FollowedMembers } from "../members/follow-members.js";
import {
  isBindingKey,
  isInJsDoc,
  isLoneString,
  memberNamedBy,
  receiverOf,
} from "../syntax/name-nodes.js";
import { declaresGlobal } from "../syntax/scopes.js";
import { findComputedKeys, findKeyedTables, findKeysInCallees } from "./computed-keys.js";
import { mayBeMemberKey } from "./doubtful-strings.js";
import { describeHolders } from "./holders.js";
import { findJsonData } from "./json-data.js";
import { findFilteringNamesakes } from "./key-filters.js";
import { findKeyPaths } from "./key-paths.js";
import { findLookAlikes, findMergedNamesakes, isLogged } from "./look-alikes.js";
import type { OriginContext } from "./origin-context.js";
import { isForeignPackage, specifierAround } from "./packages.js";
import { findUnseenReaders } from "./unseen-readers.js";
import { findUntypedData } from "./untyped-data.js";
import { mayBeHolder } from "./value-origins.js";

/** These load any module, and the result has no type. */
const LOADS_UNTYPED =
  /\b(?:(?:require|import)(?:Actual|Mock)|importOriginal|import\.meta\.glob|require\.context)\b|\b(?:import|require)\(\s*[^"'\s/]/;
/** Through these, a value passes between files that share no import. */
const SHARED_STORE = /\b(?:window|globalThis|(?:local|session)Storage|postMessage|onmessage)\b/;

interface Search {
  readonly program: LoadedProgram;
  readonly group: RenameGroup;
  readonly uses: readonly NameUse[];
  readonly members?: FollowedMembers;
}

export type Doubts = Record<
  "imports" | "keys" | "strings" | "lookAlikes" | "tables" | "readers" | "json" | "computed",
  ts.Node[]
>;

export function findDoubts(loader: ProgramLoader, search: Search): Doubts {
  const { program, group, members } = search;
  const { rule, files } = program;
  const context = createOriginContext(loader, search);
  const doubts: Doubts = {
    imports: [],
    keys: [],
    strings: [],
    lookAlikes: [],
    tables: [],
    readers: [],
    json: [],
    computed: [],
  };
  const namesakes: ts.Declaration[] = [];
  for (const use of withoutGeneratedUses(files, group, search.uses)) {
    const { node, declarations, isUnresolved } = use;
    if (includesAny(group, declarations)) continue;
    if (ts.isImportOrExportSpecifier(node.parent)) {
      const isDoubtful = isUnresolved && rule.owners.length === 0;
      if (isDoubtful && !isForeignPackage(files, specifierAround(node))) doubts.imports.push(node);
    } else if (isLoneString(node)) {
      const list = findKeyedObject(node) ? doubts.keys : doubts.strings;
      if (declarations.length === 0 && mayBeMemberKey(context, node)) list.push(node);
    } else if (declarations.length === 0 && !isInJsDoc(node)) {
      const object = receiverOf(node) ?? (isBindingKey(node) ? node.parent.parent : undefined);
      if (object ? mayBeHolder(context, object) : isUnresolved) doubts.keys.push(node);
    } else if (mayBeKey(use)) {
      const member = memberNamedBy(node);
      if (member && ownerNodeOf(member)) namesakes.push(member);
    }
  }
  if (!members) return doubts;
  const affected = program.sources.filter((file) => members.affected.has(pathOfNode(files, file)));
  const followed = once(() => {
    const strings = search.uses
      .filter((use) => includesAny(group, use.declarations))
      .map(({ node }) => node)
      .filter(isLoneString);
    return new Set(strings.flatMap((key) => findCarriers(program, key)));
  });
  const data = findUntypedData(context, affected);
  const computed = [
    ...findComputedKeys(context, affected),
    ...findKeysInCallees(context, members.flows),
    ...data.entries,
  ];
  return {
    ...doubts,
    strings: [...doubts.strings, ...members.undecided, ...findKeyPaths(context)],
    lookAlikes: [
      ...findLookAlikes(context, members.flows, namesakes),
      ...findMergedNamesakes(context, data.merged, namesakes),
      ...(namesakes.length > 0 ? findFilteringNamesakes(context, affected) : []),
    ],
    tables: namesakes.length > 0 ? findKeyedTables(context, affected) : [],
    computed: [...new Set(computed)].filter((key) => !followed().has(key)),
    json: [...findJsonData(context, members.flows), ...(rule.newName ? data.parsed : [])],
    readers: rule.newName ? findUnseenReaders(context, members, affected) : [],
  };
}

function createOriginContext(loader: ProgramLoader, search: Search): OriginContext {
  const { program, group, members } = search;
  const holders = describeHolders(program, group);
  const isGlobal = once(() =>
    search.uses.some((use) => declaresGlobal(use.node) && includesAny(group, use.declarations)),
  );
  const escapes = members?.flows.toUntyped ?? [];
  const isEverUntyped = once(() =>
    [...escapes, ...(members?.flows.fromUntyped ?? [])].some(
      (flow) => holders.isWithin(flow.type) && !isLogged(flow),
    ),
  );
  const connected = once(() => {
    const graph = importGraphOf(loader);
    return graph.findAffected(graph.findImported(members?.affected ?? []));
  });
  return {
    program,
    holders,
    isInReach(node) {
      const { text } = node.getSourceFile();
      if (program.rule.owners.length === 0 && LOADS_UNTYPED.test(text)) return true;
      if (!members) return isGlobal();
      const isConnected =
        connected().has(pathOfNode(program.files, node)) || SHARED_STORE.test(text);
      // If no holder ever loses or gains its type, no untyped value is one.
      return isConnected && isEverUntyped();
    },
    isImporter: (node) => members?.affected.has(pathOfNode(program.files, node)) ?? isGlobal(),
    isThrown: once(
      () =>
        holders.types().some((type) => type.getProperty("stack")) ||
        escapes.some(({ site, type }) => isThrowing(site) && holders.is(type)),
    ),
  };
}

function isThrowing(site: ts.Node): boolean {
  const { parent } = site;
  const isRejection = ts.isCallExpression(parent) && /\breject$/.test(parent.expression.getText());
  return isRejection || ts.isThrowStatement(site);
}
