// Tells whether two imports mean the same export. A package is known by its name, and a file of the
// project by where its specifier leads.
import { isBuiltin } from "node:module";
import { folderOf } from "../../../../base/paths.js";
import { isRelativeSpecifier, joinPath, relativePath } from "../../../../base/relative-paths.js";
import type { ModuleMember } from "../../../../syntax/modules/bindings.js";
import type { ReExports } from "../../../../syntax/modules/re-exports.js";

/** `module` is a package's name, or "/" and a file's path. */
export interface ExportId {
  readonly module: string;
  readonly path: readonly string[];
}

/** What is known of the project. All of it may be missing, as it is for a rule's examples. */
export interface ProjectModules {
  /** The folder that the rule's own specifiers start at. */
  readonly base: string;
  readonly resolve?: (from: string, specifier: string) => string | undefined;
  /** What the rule's files pass on, and each file that passes on something from one of them. */
  readonly reExports?: ReadonlyMap<string, ReExports>;
  /** False if the file imports none of the rule's files, and none that re-exports one. */
  readonly mayImportRuleFile?: (path: string, text: string) => boolean;
  /** The `type` in the nearest package.json. */
  readonly packageTypeOf?: (path: string) => Promise<string | undefined>;
}

const PACKAGE_FILE = /^((?:@[^/]+\/|(?=\w))[^/:]+\/.+)\.js$/;

/** `node:fs` is `fs`, but `node:test` is not the package `test`. `lodash/map.js` is `lodash/map`. */
export function packageId(specifier: string): string {
  const bare = specifier.replace(/^node:/, "");
  return isBuiltin(bare) ? bare : (PACKAGE_FILE.exec(specifier)?.[1] ?? specifier);
}

/**
 * Returns undefined for a package. A file that does not exist is known by its likely path. A query
 * such as `?raw` makes another module of a file, so it is part of the id.
 */
export function fileId(
  project: ProjectModules,
  from: string,
  specifier: string,
): string | undefined {
  const query = /\?.*/.exec(specifier)?.[0] ?? "";
  const file = project.resolve?.(from, specifier);
  if (file !== undefined) return `/${file}${query}`;
  const plain = specifier.slice(0, specifier.length - query.length);
  return isRelativeSpecifier(specifier)
    ? withoutImplied(`/${joinPath(folderOf(from), plain)}`) + query
    : undefined;
}

/** Takes off what a specifier may leave out. */
export function withoutImplied(path: string): string {
  return path.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, "");
}

/** A path from which to resolve the rule's own specifiers. */
export function ruleLocation({ base }: ProjectModules): string {
  return joinPath(base, "repomend.config.ts");
}

export function ruleModuleId(project: ProjectModules, specifier: string): string {
  const file = isRelativeSpecifier(specifier)
    ? fileId(project, ruleLocation(project), specifier)
    : undefined;
  return file ?? packageId(specifier);
}

/** Rewrites one of the rule's specifiers for a file. It keeps its extension, or its lack of one. */
export function specifierFrom({ base }: ProjectModules, path: string, specifier: string): string {
  if (!isRelativeSpecifier(specifier)) return specifier;
  const target = joinPath(base, specifier);
  // From inside the folder `a`, the file `a.ts` beside that is `../a`, and not `.`.
  const name = target.slice(target.lastIndexOf("/") + 1);
  const relative = joinPath(relativePath(folderOf(path), folderOf(target)), name) || ".";
  return isRelativeSpecifier(relative) ? relative : `./${relative}`;
}

/** Lists each export that an import goes through, from the one that it names to the one that is meant. */
export function traceImport(
  project: ProjectModules,
  from: string,
  { specifier, path }: ModuleMember,
  visited = new Set<string>(),
): ExportId[] {
  const ids = isRelativeSpecifier(specifier) ? [] : [{ module: packageId(specifier), path }];
  const module = fileId(project, from, specifier);
  // Two files may re-export each other.
  const key = `${module}\0${path[0]}`;
  if (module === undefined || visited.has(key)) return ids;
  visited.add(key);
  const file = module.slice(1);
  const onwards = listOnwardImports(project.reExports?.get(file), path);
  const further = onwards.flatMap((member) => traceImport(project, file, member, visited));
  return [...ids, { module, path }, ...further.filter(isFileId)];
}

function listOnwardImports(
  reExports: ReExports | undefined,
  path: readonly string[],
): ModuleMember[] {
  if (!reExports) return [];
  const [name = "default", ...rest] = path;
  const named = reExports.byName.get(name);
  const append = (member: ModuleMember, keys: readonly string[]): ModuleMember => ({
    specifier: member.specifier,
    path: [...member.path, ...keys],
  });
  // Only `module.exports = x` makes a module as a whole stand for `x`.
  if (named && (path.length > 0 || reExports.spread.includes(named))) return [append(named, rest)];
  if (name === "default")
    return rest.length > 0 && isDefaultAlike(reExports, rest[0])
      ? listOnwardImports(reExports, rest)
      : [];
  return reExports.ownNames.has(name) ? [] : reExports.spread.map((member) => append(member, path));
}

export function isFileId({ module }: ExportId): boolean {
  return module.startsWith("/");
}

export function isSameExport(a: ExportId, b: ExportId): boolean {
  return a.module === b.module && a.path.join("\0") === b.path.join("\0");
}

/** A default import and a namespace import count as alike, unless the project shows that they differ. */
export function withoutDefault(project: ProjectModules, id: ExportId): ExportId {
  const { module, path } = id;
  const exports = isFileId(id) ? project.reExports?.get(module.slice(1)) : undefined;
  const isAlike = path[0] === "default" && isDefaultAlike(exports, path[1]);
  return isAlike ? { module, path: path.slice(1) } : id;
}

function isDefaultAlike(exports: ReExports | undefined, member = ""): boolean {
  return exports?.sharedWithDefault?.has(member) ?? true;
}

/** Node has these both as a module and as a member: `fs/promises` is `fs.promises`. */
const BUILT_IN_MEMBER =
  /^(fs|dns|stream|timers|readline|path|util|assert)\/(promises|posix|win32|types|strict)$/;

/** The form in which exports are compared to find matches. */
export function toComparable(project: ProjectModules, id: ExportId): ExportId {
  const { module, path } = withoutDefault(project, id);
  const [, parent, member] = (path.length > 0 && BUILT_IN_MEMBER.exec(module)) || [];
  return parent && member ? { module: parent, path: [member, ...path] } : { module, path };
}
