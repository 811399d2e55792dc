import { ts } from "ts-morph";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { hasWord, type SymbolRule } from "../compiler/identifiers.js";
import { pathOfNode } from "../compiler/places.js";
import type { ProgramLoader, Program } from "../compiler/program.js";
import { isComponent } from "../compiler/sources.js";
import { exportedValue } from "./commonjs.js";
import { flowLinks, lookAlikes, topCarriers } from "./flows.js";
import { declarationFileLinks, groupOf, heritageLinks, touches, type Group } from "./group.js";
import { isUsedAsValue } from "./module-values.js";
import { exportOf, holderOf, type Declarations } from "./properties.js";
import {
  ambientFiles,
  barrelsOver,
  declaresGlobal,
  definesItsOwn,
  followNames,
  heirsWith,
  mayBeUnseenModule,
  needsTypes,
  staysInFile,
} from "./reach.js";
import { isScoped, sitesIn, type Site } from "./sites.js";
import { memberDeclarations } from "./target.js";
import { templateOffsets } from "./templates.js";
import { usesAt, type Use } from "./uses.js";

export interface Query {
  readonly rule: SymbolRule;
  readonly project: ProjectView;
  readonly loader: ProgramLoader;
  /** The declaring file, and its sites that declare the symbol or, for a member, the first owner. */
  readonly path: string;
  readonly declaring: readonly [Site, ...Site[]];
}

export interface Search {
  readonly program: Program;
  /** The declarations that the rule names, and all that must be renamed with them. */
  readonly target: Declarations;
  readonly group: Group;
  /** The uses of the name, whatever they mean. */
  readonly uses: readonly Use[];
  /** No other file can name the symbol. */
  readonly isLocal: boolean;
  /** Members that joined the group only because values pass between the types, and that might. */
  readonly joined: Declarations;
  readonly lookAlikes: Declarations;
}

/** Finds a symbol's uses with the smallest program that leaves none in doubt. */
export async function search(query: Query): Promise<Search> {
  const { rule, project, loader, path, declaring } = query;
  const isMember = rule.owners.length > 0;
  const home = sitesIn(declaring[0].getSourceFile(), rule.name);
  if (!isMember && staysInFile(declaring, home)) {
    return {
      ...searchIn(
        query,
        loader.load([path], () => false),
        home.filter(isScoped),
      ),
      isLocal: true,
    };
  }

  const { files } = loader;
  const holding = async (words: readonly string[]): Promise<string[]> =>
    (await project.filterByLiterals(files.sources, words)).filter((one) =>
      words.some((word) => hasWord(files.textOf(one) ?? "", word)),
    );
  const isGlobal = declaresGlobal(declaring);
  const mentions = (await holding([rule.name])).flatMap((one) => {
    const file = loader.parse(one);
    const sites = file ? sitesIn(file, rule.name) : [];
    const isApart = isGlobal && one !== path && file && definesItsOwn(file, declaring[0].text);
    return sites.length === 0 || isApart ? [] : [{ path: one, sites }];
  });
  const sites = mentions.flatMap((mention) => mention.sites);
  const named = [path, ...mentions.map((mention) => mention.path)];
  const barrels = await project.filterByLiterals(files.sources, [
    "export *",
    "export*",
    "export type *",
  ]);
  const roots = [...named, ...barrelsOver(loader, barrels, named)];

  const byName = isMember || isGlobal ? undefined : withoutTypes(query, roots, sites);
  if (byName) return byName;

  const rivals = rule.newName === undefined ? [] : await holding([rule.newName]);
  const ambient = ambientFiles(loader).filter((one) => {
    const file = isGlobal && loader.parse(one);
    return !file || !definesItsOwn(file, declaring[0].text);
  });
  const heirs = isMember ? await holding([declaring[0].text]) : [];
  const all = [
    ...roots,
    ...ambient,
    ...heirs.filter((one) => files.textOf(one)?.includes("implements")),
    ...(isGlobal && !isMember ? rivals : heirsWith(loader, rivals, rule.newName ?? "")),
  ];
  return withFlows(query, all, sites, holding);
}

/** Searches by imports and scopes alone. Gives nothing if that leaves a site in doubt. */
function withoutTypes(
  query: Query,
  roots: readonly string[],
  sites: readonly Site[],
): Search | undefined {
  const { rule, loader } = query;
  if (sites.some(exportedValue)) return undefined;
  const program = loader.load(roots, followNames(loader, rule, sites));
  const keys = new Set(sites.filter((site) => needsTypes(program, site)));
  if ([...keys].some((site) => mayBeUnseenModule(program, site))) return undefined;
  const found = searchIn(
    query,
    program,
    sites.filter((site) => !keys.has(site) || isScoped(site)),
  );
  const uses = found.uses.filter(({ site, side }) => !keys.has(site) || side === "right");
  if (uses.some((use) => use.unknown) || [...found.group].some(holderOf)) return undefined;
  if (keys.size === 0) return found;

  if ([...found.group].some(isInNamespace)) return undefined;
  const exporters = program.sources
    .filter((file) => touches(found.group, exportOf(program, program.moduleOf(file), rule.name)))
    .map((file) => pathOfNode(loader.files, file));
  return isUsedAsValue(loader, exporters) ? undefined : { ...found, uses };
}

/** `declare module` in a module only adds to a file, whose importers can be found. */
function isInNamespace(declaration: ts.Declaration): boolean {
  const block = ts.findAncestor(declaration.parent, ts.isModuleDeclaration);
  return !!block && !(ts.isStringLiteral(block.name) && ts.isExternalModule(block.getSourceFile()));
}

/** Searches with types, and then follows the values of members that only look like the symbol. */
async function withFlows(
  query: Query,
  roots: readonly string[],
  sites: readonly Site[],
  holding: (words: readonly string[]) => Promise<string[]>,
): Promise<Search> {
  const { rule, loader } = query;
  const alikeIn = ({ program, uses }: Search, group: Group): Declarations => {
    const isOwn = (one: ts.Node): boolean => !!loader.files.pathOf(one.getSourceFile().fileName);
    const others = uses.flatMap(({ declarations }) => declarations).filter(isOwn);
    return rule.name.startsWith("#") ? [] : lookAlikes(program, group, others);
  };
  let found = searchIn(query, loader.load(roots), sites);
  const alike = alikeIn(found, found.group);
  if (alike.length === 0) return found;

  const loaded = new Set(
    found.program.sources.map(({ fileName }) => loader.files.pathOf(fileName)),
  );
  const more = (await holding(topCarriers(alike))).filter((one) => !loaded.has(one));
  if (more.length > 0) found = searchIn(query, loader.load([...roots, ...more]), sites);
  const links = [
    ...found.uses.map((use) => use.declarations),
    ...flowLinks(found.program, alike, rule.name),
  ];
  const group = groupOf([...found.group], links);
  return {
    ...found,
    group,
    joined: alike.filter((one) => group.has(one)),
    lookAlikes: alike.filter((one) => !group.has(one)),
  };
}

function searchIn(
  { rule, loader, declaring }: Query,
  program: Program,
  sites: readonly Site[],
): Search {
  const keepsLocal = new Map<ts.SourceFile, boolean>();
  const uses = sites.flatMap((site) => {
    const file = site.getSourceFile();
    if (!keepsLocal.has(file)) keepsLocal.set(file, isNamedInMarkup(rule, loader, file));
    return usesAt(program, site, keepsLocal.get(file) ?? false);
  });
  const target =
    rule.owners.length > 0
      ? memberDeclarations(rule, program, declaring[0], rule.name)
      : uses
          .filter(({ site, side }) => side !== "left" && declaring.includes(site))
          .flatMap((use) => use.declarations);
  const links = [
    ...uses.map((use) => use.declarations),
    ...declarationFileLinks(program, rule.name),
  ];
  const direct = groupOf(target, links);
  const inherited = [...direct].some(holderOf) ? heritageLinks(program, rule.name) : [];
  const isTied = inherited.some((link) => touches(direct, link));
  const group = isTied ? groupOf([...direct], [...links, ...inherited]) : direct;
  return { program, target, group, uses, isLocal: false, joined: [], lookAlikes: [] };
}

/** Markup is not rewritten, so a component whose markup has either name keeps its local one. */
function isNamedInMarkup(rule: SymbolRule, { files }: ProgramLoader, file: ts.SourceFile): boolean {
  const path = files.pathOf(file.fileName) ?? "";
  if (!isComponent(path) || rule.newName === undefined) return false;
  const text = files.textOf(path) ?? "";
  return [rule.name, rule.newName].some((name) => templateOffsets(text, name).length > 0);
}
