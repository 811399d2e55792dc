import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import { truncateList } from "../../../text/wording.js";
import { fullName, isReserved, type SymbolRule } from "../compiler/identifiers.js";
import { placeOfNode } from "../compiler/places.js";
import type { Program } from "../compiler/program.js";
import { touches, type Group } from "../search/group.js";
import {
  declarationsOf,
  expectedOf,
  exportOf,
  inheritedBy,
  ownerOf,
  propertyOf,
} from "../search/properties.js";
import {
  encloses,
  isGlobalScope,
  scopeAround,
  scopeDeclaredBy,
  scopesOf,
} from "../search/scopes.js";
import {
  isInComment,
  isIntrinsicTag,
  isScoped,
  memberNamedBy,
  receiverOf,
  sitesIn,
  type Site,
} from "../search/sites.js";
import type { Use } from "../search/uses.js";

const TYPE_KEYWORD = /^(?:any|unknown|never|number|bigint|boolean|string|symbol|object)$/;

export interface Rename {
  readonly rule: SymbolRule;
  readonly newName: string;
  readonly program: Program;
  readonly group: Group;
  readonly uses: readonly Use[];
}

type Clash = readonly [ts.Node, string];

/** Throws unless every name will still mean what it did. */
export function refuseClashes(rename: Rename): void {
  const { rule, newName, program, group } = rename;
  const scoped = rename.uses.filter(changesVariable).map(({ site }) => site);
  const isType = (one: ts.Node): boolean =>
    ts.isClassLike(one) ||
    ts.isInterfaceDeclaration(one) ||
    ts.isTypeAliasDeclaration(one) ||
    ts.isEnumDeclaration(one);
  if (
    (isReserved(newName) && scoped.some(({ parent }) => !ts.isEnumMember(parent))) ||
    (TYPE_KEYWORD.test(newName) && [...group].some(isType))
  ) {
    const title = `rule "${rule.id}" cannot rename ${fullName(rule)} to ${newName}, a reserved word`;
    throw new RepomendError("config", title, { hint: "Choose another name." });
  }

  const foreign = [...group].filter((one) => !program.files.pathOf(one.getSourceFile().fileName));
  if (foreign.length > 0) {
    const clashes = foreign.map((one): Clash => [one, `a library declares ${rule.name} here`]);
    refuse(
      rename,
      clashes,
      "It overrides, implements or stands in for that, so it must keep its name.",
    );
  }
  const clashes = [
    ...scopeClashes(rename, scoped),
    ...globalClashes(rename, scoped),
    ...exportClashes(rename),
    ...memberClashes(rename),
  ];
  if (clashes.length > 0)
    refuse(rename, clashes, `Choose another name, or rename the other ${newName} first.`);
}

function refuse(
  { rule, newName, program }: Rename,
  clashes: readonly Clash[],
  hint: string,
): never {
  const byPlace = new Map<string, string>();
  for (const [node, why] of clashes) {
    const place = placeOfNode(program.files, node);
    if (!byPlace.has(place)) byPlace.set(place, `${place}: ${why}`);
  }
  const details = truncateList([...byPlace.values()]);
  const title = `rule "${rule.id}" cannot rename ${fullName(rule)} to ${newName}`;
  throw new RepomendError("conflict", title, { details, hint });
}

/** Of a shorthand, only one side is the variable. */
function changesVariable({ site, side }: Use): boolean {
  if (ts.isEnumMember(site.parent) && ts.isIdentifier(site)) return true;
  if (!isScoped(site) || (isInComment(site) && !scopeDeclaredBy(site))) return false;
  return side === undefined || side === (ts.isExportSpecifier(site.parent) ? "left" : "right");
}

function namedInCode(file: ts.SourceFile, name: string): Site[] {
  return sitesIn(file, name).filter(
    (site) => scopeDeclaredBy(site) ?? (isScoped(site) && !isInComment(site)),
  );
}

function scopeClashes({ rule, newName, program }: Rename, scoped: readonly Site[]): Clash[] {
  const clashes: Clash[] = [];
  const ours = scopesOf(scoped);
  const others = [...new Set(scoped.map((site) => site.getSourceFile()))].flatMap((file) =>
    namedInCode(file, newName),
  );
  const theirs = scopesOf(others);
  for (const site of scoped) {
    const [own, other] = [scopeAround(site, ours), scopeAround(site, theirs)];
    const rival = other && theirs.get(other);
    if (rival && own === other) clashes.push([rival, `${newName} is already declared here`]);
    else if (rival && (!own || encloses(own, other))) {
      const place = placeOfNode(program.files, site);
      clashes.push([rival, `this ${newName} would hide the ${rule.name} that is used at ${place}`]);
    }
    if (isIntrinsicTag(site, newName))
      clashes.push([site, `<${newName}> would be an HTML element`]);
  }
  for (const site of others) {
    const [own, other] = [scopeAround(site, ours), scopeAround(site, theirs)];
    if (own && own !== other && (!other || encloses(other, own))) {
      clashes.push([site, `this ${newName} would come to mean the renamed ${rule.name}`]);
    }
  }
  return clashes;
}

function globalClashes({ rule, newName, program }: Rename, scoped: readonly Site[]): Clash[] {
  if (![...scopesOf(scoped).keys()].some(isGlobalScope)) return [];
  const taken = program.checker.resolveName(newName, undefined, ts.SymbolFlags.All, false);
  const [first] = declarationsOf(taken, newName);
  if (first) return [[first, `${newName} is already a global`]];
  return program.sources.flatMap((file) => {
    const sites = namedInCode(file, newName);
    const scopes = scopesOf(sites);
    return sites
      .filter((site) => !scopeAround(site, scopes))
      .map((site): Clash => [site, `this ${newName} would come to mean the renamed ${rule.name}`]);
  });
}

function exportClashes({ rule, newName, program, group }: Rename): Clash[] {
  const { checker, files } = program;
  const namespaces = [...group].flatMap((one) => {
    const block = ts.findAncestor(one.parent, ts.isModuleDeclaration);
    return block ? [checker.getSymbolAtLocation(block.name)] : [];
  });
  const modules = new Set([
    ...program.sources.map((file) => program.moduleOf(file)),
    ...namespaces,
  ]);
  return [...modules].flatMap((module) => {
    if (!module || !touches(group, exportOf(program, module, rule.name))) return [];
    const [rival] = exportOf(program, module, newName);
    const file = module.declarations?.find(ts.isSourceFile);
    const exporter = (file && files.pathOf(file.fileName)) ?? module.name;
    return rival ? [[rival, `${exporter} already exports this ${newName}`] as const] : [];
  });
}

function memberClashes({ rule, newName, program, group }: Rename): Clash[] {
  const { checker } = program;
  const taken = `${newName} is already a member here`;
  const clashes: Clash[] = [];
  for (const member of group) {
    const owner = ownerOf(checker, member);
    const holder = member.parent;
    const expected = ts.isObjectLiteralExpression(holder) ? expectedOf(checker, holder) : [];
    const rivals = owner
      ? [owner, ...expected].flatMap((type) => propertyOf(checker, type, newName))
      : [];
    const [rival] = [...rivals, ...inheritedBy(checker, member, newName)];
    if (rival) clashes.push([rival, taken]);
  }
  if (![...group].some((member) => ownerOf(checker, member))) return clashes;

  // A subtype, a spread or an intersection may hold both names, though no owner above does.
  for (const site of program.sources.flatMap((file) => sitesIn(file, newName))) {
    if (isInComment(site)) continue;
    const receiver = receiverOf(site);
    const member = memberNamedBy(site) ?? (ts.isParameter(site.parent) ? site.parent : undefined);
    const owner = receiver
      ? checker.getTypeAtLocation(receiver)
      : member && ownerOf(checker, member);
    if (owner && touches(group, propertyOf(checker, owner, rule.name))) clashes.push([site, taken]);
  }
  return clashes;
}
