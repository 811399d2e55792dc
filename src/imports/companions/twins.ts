// A twin is a file that a test runner finds by another file's path: a snapshot or a manual mock.
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, foldersAbove, inFolder, stripFolder } from "../../base/paths.js";
import { extensionOf, withoutExtension } from "../../base/relative-paths.js";

export interface Twin {
  readonly path: string;
  /** The files that it may belong to. Only a mock with an extension of its own can have several. */
  readonly owners: readonly string[];
  readonly isMock: boolean;
  /** Where it has to be once an owner is at `ownerPath`. */
  readonly pathFor: (ownerPath: string) => string;
}

/** The folders beside a file that may hold its twins. */
export const TWIN_FOLDERS = ["__snapshots__", "__mocks__", "__screenshots__", "snapshots"];

const MAY_BE_TWIN = /snapshot|__mocks__|__screenshots__|\.snap$|\.[cm]?[jt]sx?\.md$/;
const MODULE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/;

/** Each pattern splits a twin's path into the owner's folder, a prefix, the owner's name and a suffix. */
const NAMED_IN_FULL = [
  // Jest, Vitest, Bun and Deno. React Native adds a platform.
  /^(.*\/|)(__snapshots__\/)([^/]+)(\.snap(?:\.\w+)?)$/s,
  // A folder of images or files for each test file: Vitest's browser mode, and Playwright.
  /^(.*\/|)(__(?:snapshots|screenshots)__\/)([^/]+\.\w+)(\/.+)$/s,
  /^(.*\/|)()([^/]+\.\w+)(-snapshots\/.+)$/s,
  // AVA, with the report that it writes beside each snapshot, and Node's own runner.
  /^(.*\/|)((?:__snapshots__|snapshots)\/)([^/]+\.[cm]?[jt]sx?)(\.snap|\.md)$/s,
  /^(.*\/|)()([^/]+\.[cm]?[jt]sx?)(\.snap|\.snapshot|\.md)$/s,
];
const MOCK = /^(.*\/|)__mocks__\/([^/]+)$/s;
/** pytest's syrupy leaves out the `.py`. */
const PYTHON_SNAPSHOT = /^(.*\/|)__snapshots__\/([^/.]+)(\.ambr|\/.+)$/s;

/** Lists the twins among `paths`. */
export function findTwins(paths: readonly string[]): Twin[] {
  const candidates = paths.filter((path) => MAY_BE_TWIN.test(path));
  if (candidates.length === 0) return [];
  const files = new Set(paths);
  const mockedFolders = new Set(candidates.flatMap(foldersAbove).map(folderOf));
  const modules = paths.filter((path) => mockedFolders.has(folderOf(path)) && MODULE.test(path));
  const modulesByStem = groupBy(modules, withoutExtension);
  return candidates.flatMap(
    (path) => asMock(path, files, modulesByStem) ?? asSnapshot(path, files) ?? [],
  );
}

function asSnapshot(path: string, files: ReadonlySet<string>): Twin | undefined {
  const twinOf = (owner: string, nameFor: (name: string) => string): Twin => ({
    path,
    owners: [owner],
    isMock: false,
    pathFor: (to) => inFolder(folderOf(to), nameFor(baseName(to))),
  });
  for (const pattern of NAMED_IN_FULL) {
    const [, folder = "", prefix = "", name, suffix = ""] = pattern.exec(path) ?? [];
    if (name === undefined || !files.has(folder + name)) continue;
    if (suffix === ".md" && !files.has(path.replace(/md$/, "snap"))) continue;
    return twinOf(folder + name, (to) => prefix + to + suffix);
  }
  const [, folder = "", stem, suffix = ""] = PYTHON_SNAPSHOT.exec(path) ?? [];
  return stem !== undefined && files.has(`${folder}${stem}.py`)
    ? twinOf(`${folder}${stem}.py`, (to) => `__snapshots__/${withoutExtension(to)}${suffix}`)
    : undefined;
}

function asMock(
  path: string,
  files: ReadonlySet<string>,
  modulesByStem: ReadonlyMap<string, readonly string[]>,
): Twin | undefined {
  const [, folder = "", name] = MOCK.exec(path) ?? [];
  if (name === undefined) return undefined;
  const hasSameName = files.has(folder + name);
  // A README in each of the two folders is no mock.
  if (!MODULE.test(name) && !(hasSameName && /\.(?:json|d\.ts|svg|s?css)$/.test(name)))
    return undefined;
  const owners = hasSameName ? [folder + name] : modulesByStem.get(folder + withoutExtension(name));
  const pathFor = (to: string): string => {
    const own = hasSameName ? to : withoutExtension(to) + extensionOf(name);
    return inFolder(folderOf(to), `__mocks__/${stripFolder(folderOf(to), own)}`);
  };
  return owners && { path, owners, isMock: true, pathFor };
}

/** Whether a runner finds the twin at `path` for an owner at `ownerPath`. */
export function fitsOwner(twin: Twin, path: string, ownerPath: string): boolean {
  const wanted = twin.pathFor(ownerPath);
  return twin.isMock ? withoutExtension(wanted) === withoutExtension(path) : wanted === path;
}
