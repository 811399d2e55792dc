import { ts } from "ts-morph";
import { RepomendError } from "../../base/errors.js";
import { truncateList } from "../../text/messages/wording.js";
import { fullName, RESERVED_WORDS, type SymbolRule } from "./compiler/identifiers.js";
import { formatNodeLocation } from "./compiler/locations.js";
import type { LoadedProgram } from "./compiler/program.js";
import { findFrameworkExports } from "./framework-exports.js";
import { findImplicitReads, findSwallowedAttributes, type NameClash } from "./implicit-reads.js";
import type { FlowLog } from "./search/flow/flow-log.js";
import { includesAny, type RenameGroup } from "./search/grouping/rename-group.js";
import {
  declarationsOf,
  findBaseMembers,
  findExpectedTypes,
  findExport,
  findOwnerType,
  findProperty,
  isInProject,
} from "./search/meaning/declarations.js";
import type { NameUse } from "./search/meaning/uses.js";
import {
  findNameNodes,
  isInJsDoc,
  isIntrinsicTag,
  isScopedName,
  memberNamedBy,
  type NameNode,
  receiverOf,
} from "./search/syntax/name-nodes.js";
import {
  encloses,
  findScope,
  isGlobalScope,
  mapScopes,
  scopeDeclaredBy,
} from "./search/syntax/scopes.js";

const TYPE_KEYWORD = /^(?:any|unknown|never|number|bigint|boolean|string|symbol|object)$/;

interface SymbolRename {
  readonly rule: SymbolRule;
  readonly newName: string;
  readonly program: LoadedProgram;
  readonly group: RenameGroup;
  readonly uses: readonly NameUse[];
  readonly flows: FlowLog | undefined;
}

export function refuseClashes(rename: SymbolRename): void {
  const { rule, newName, program, group } = rename;
  const title = `rule "${rule.id}" cannot rename ${fullName(rule)} to ${newName}`;
  const variables = rename.uses.filter(isVariableUse).map(({ node }) => node);
  if (
    (RESERVED_WORDS.has(newName) && variables.some(({ parent }) => !ts.isEnumMember(parent))) ||
    (TYPE_KEYWORD.test(newName) && [...group].some(declaresType))
  ) {
    throw new RepomendError("config", `${title}, a reserved word`, {
      hint: "Choose another name.",
    });
  }

  const refuseAny = (clashes: readonly NameClash[], hint: string): void => {
    const lineByPlace = new Map<string, string>();
    for (const [node, reason] of clashes) {
      const place = formatNodeLocation(program.files, node);
      if (!lineByPlace.has(place)) lineByPlace.set(place, `${place}: ${reason}`);
    }
    const details = truncateList([...lineByPlace.values()]);
    if (details.length > 0) throw new RepomendError("conflict", title, { details, hint });
  };
  const inLibraries = [...group].filter((node) => !isInProject(program, node));
  refuseAny(
    inLibraries.map((node) => [node, `a library declares ${rule.name} here`]),
    "It overrides, implements or stands in for that, so it must keep its name.",
  );
  refuseAny(
    [...findImplicitReads(program, group), ...findFrameworkExports(program, group)],
    "Nothing would find it under another name.",
  );
  const clashes = [
    ...findScopeClashes(rename, variables),
    ...findGlobalClashes(rename, variables),
    ...findExportClashes(rename),
    ...findMemberClashes(rename),
    ...findFlowClashes(rename),
    ...findSwallowedAttributes(program, group),
  ];
  refuseAny(clashes, `Choose another name, or rename the other ${newName} first.`);
}

function declaresType(node: ts.Node): boolean {
  const kinds = [ts.isClassLike, ts.isInterfaceDeclaration, ts.isTypeAliasDeclaration];
  return ts.isEnumDeclaration(node) || kinds.some((isKind) => isKind(node));
}

/** True for a use of a name that lives in a scope. In a shorthand, only one side is such a name. */
function isVariableUse({ node, side }: NameUse): boolean {
  if (ts.isEnumMember(node.parent) && ts.isIdentifier(node)) return true;
  if (!isScopedName(node) || (isInJsDoc(node) && !scopeDeclaredBy(node))) return false;
  return side === undefined || side === (ts.isExportSpecifier(node.parent) ? "left" : "right");
}

function findVariables(file: ts.SourceFile, name: string): NameNode[] {
  return findNameNodes(file, name).filter(
    (node) => scopeDeclaredBy(node) ?? (isScopedName(node) && !isInJsDoc(node)),
  );
}

function findScopeClashes(rename: SymbolRename, renamed: readonly NameNode[]): NameClash[] {
  const { rule, newName, program } = rename;
  const clashes: NameClash[] = [];
  const files = new Set(renamed.map((node) => node.getSourceFile()));
  const existing = [...files].flatMap((file) => findVariables(file, newName));
  const [oldScopes, newScopes] = [mapScopes(renamed), mapScopes(existing)];
  for (const node of renamed) {
    const [oldScope, newScope] = [findScope(node, oldScopes), findScope(node, newScopes)];
    const other = newScope && newScopes.get(newScope);
    if (other && oldScope === newScope)
      clashes.push([other, `${newName} is already declared here`]);
    else if (other && (!oldScope || encloses(oldScope, newScope))) {
      const place = formatNodeLocation(program.files, node);
      clashes.push([other, `this ${newName} would hide the ${rule.name} that is used at ${place}`]);
    }
    if (isIntrinsicTag(node, newName))
      clashes.push([node, `<${newName}> would be an HTML element`]);
  }
  for (const node of existing) {
    const [oldScope, newScope] = [findScope(node, oldScopes), findScope(node, newScopes)];
    if (oldScope && oldScope !== newScope && (!newScope || encloses(newScope, oldScope)))
      clashes.push([node, `this ${newName} would come to mean the renamed ${rule.name}`]);
  }
  return clashes;
}

function findGlobalClashes(rename: SymbolRename, renamed: readonly NameNode[]): NameClash[] {
  const { rule, newName, program } = rename;
  if (![...mapScopes(renamed).keys()].some(isGlobalScope)) return [];
  const symbol = program.checker.resolveName(newName, undefined, ts.SymbolFlags.All, false);
  const [other] = declarationsOf(symbol, newName);
  if (other) return [[other, `${newName} is already a global`]];
  const reason = `this ${newName} would come to mean the renamed ${rule.name}`;
  return program.sources.flatMap((file) => {
    const nodes = findVariables(file, newName);
    const scopes = mapScopes(nodes);
    return nodes.filter((node) => !findScope(node, scopes)).map((node) => [node, reason] as const);
  });
}

function findExportClashes({ rule, newName, program, group }: SymbolRename): NameClash[] {
  const namespaces = [...group].flatMap((declaration) => {
    const namespace = ts.findAncestor(declaration.parent, ts.isModuleDeclaration);
    return namespace ? [program.checker.getSymbolAtLocation(namespace.name)] : [];
  });
  const modules = program.sources.map((file) => program.moduleOf(file));
  return [...new Set([...modules, ...namespaces])].flatMap((module) => {
    if (!module || !includesAny(group, findExport(program, module, rule.name))) return [];
    const [other] = findExport(program, module, newName);
    const file = module.declarations?.find(ts.isSourceFile);
    const exporter = (file && program.files.pathOf(file.fileName)) ?? module.name;
    return other ? [[other, `${exporter} already exports this ${newName}`] as const] : [];
  });
}

function findFlowClashes({ rule, newName, group, flows }: SymbolRename): NameClash[] {
  const reason = `a value passes between the two types, so this ${newName} would come to mean the renamed ${rule.name}`;
  return (flows?.meetingNewName ?? [])
    .filter(({ members }) => includesAny(group, members))
    .map(({ other }) => [other, reason]);
}

function findMemberClashes({ rule, newName, program, group }: SymbolRename): NameClash[] {
  const { checker } = program;
  const reason = `${newName} is already a member here`;
  const clashes: NameClash[] = [];
  for (const member of group) {
    const owner = findOwnerType(checker, member);
    const { parent } = member;
    const expected = ts.isObjectLiteralExpression(parent) ? findExpectedTypes(checker, parent) : [];
    const types = owner ? [owner, ...expected] : [];
    const siblings = types.flatMap((type) => findProperty(checker, type, newName));
    const [other] = [...siblings, ...findBaseMembers(checker, member, newName)];
    if (other) clashes.push([other, reason]);
  }
  if (![...group].some((member) => findOwnerType(checker, member))) return clashes;

  // A subtype, a spread or an intersection may have both names, even if none of those owners does.
  for (const node of program.sources.flatMap((file) => findNameNodes(file, newName))) {
    if (isInJsDoc(node)) continue;
    const receiver = receiverOf(node);
    const member = memberNamedBy(node) ?? (ts.isParameter(node.parent) ? node.parent : undefined);
    const owner = receiver
      ? checker.getTypeAtLocation(receiver)
      : member && findOwnerType(checker, member);
    if (owner && includesAny(group, findProperty(checker, owner, rule.name)))
      clashes.push([node, reason]);
  }
  return clashes;
}
