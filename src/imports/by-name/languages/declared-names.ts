// In these languages a file declares its own name, which a compiler, a loader or a convention ties to its path.
import { memoize } from "../../../base/memoize.js";
import { folderOf, foldersAbove, stripFolder } from "../../../base/paths.js";
import { nameBeforeDots } from "../../../base/relative-paths.js";
import type { MoveNotice } from "../../notices/notice.js";
import {
  blankComments,
  findFirstWord,
  type MovedSources,
  noticeIn,
  type SourceText,
} from "./moved-sources.js";

interface DeclaringLanguage {
  readonly files: RegExp;
  /** Its first group is the package or namespace. Without it, the folder stands for that. */
  readonly header?: RegExp;
  /** The file that makes its folder a project. */
  readonly manifest?: RegExp;
  /** What a file's folder, given from its project, says of its package. Only a change in this counts. */
  readonly placeOf: (folder: string, declared: string) => string | undefined;
  /** The files that must have the name of the type in them. */
  readonly namedForType?: RegExp;
}

const LANGUAGES: readonly DeclaringLanguage[] = [
  {
    files: /\.(?:java|kt|scala|groovy)$/,
    header: /^[ \t]*package +([\w.]+)/m,
    placeOf: (folder, declared) =>
      // Kotlin's folders may leave out the start of a package.
      `/${folder}`.endsWith(`/${declared.replaceAll(".", "/")}`)
        ? declared
        : folder.replace(/^.*src\/\w+\/\w+/, ""),
    namedForType: /\.(?:java|groovy)$/,
  },
  {
    files: /\.cs$/,
    header: /^[ \t]*namespace +([\w.]+)/m,
    manifest: /\.csproj$/,
    placeOf: (folder) => folder,
  },
  {
    files: /\.php$/,
    header: /^(?:<\?php)?[ \t]*namespace +([\w\\]+)/m,
    manifest: /(?:^|\/)composer\.json$/,
    placeOf: (folder) => folder,
    namedForType: /./,
  },
  {
    files: /\.swift$/,
    placeOf: (folder) => /(?:^|\/)(?:Sources|Tests)\/([^/]+)/.exec(folder)?.[1],
  },
  // Rails loads a constant from the path of its name.
  {
    files: /(?:^|\/)app\/.*\.rb$/,
    placeOf: (folder) => /(?:^|\/)app\/\w+(?:\/concerns)?(.*)/.exec(folder)?.[1],
    namedForType: /./,
  },
];

const TYPE =
  /\b(?:class|interface|enum|record|struct|trait|object|protocol|actor|module) +(?:\w+::)*([A-Z]\w*)/g;
const squash = (name: string): string => name.replaceAll("_", "").toLowerCase();

export async function checkDeclaredNames(sources: MovedSources): Promise<MoveNotice[]> {
  const notices: MoveNotice[][] = [];
  for (const language of LANGUAGES) notices.push(await checkLanguage(sources, language));
  return notices.flat();
}

/** A moved file whose declarations no longer fit its path. */
interface Misfit {
  readonly from: string;
  readonly scope: string;
  readonly types: ReadonlySet<string>;
}

async function checkLanguage(
  sources: MovedSources,
  language: DeclaringLanguage,
): Promise<MoveNotice[]> {
  const { files, header, manifest, placeOf, namedForType } = language;
  const moves = sources.listMoves(files);
  if (moves.length === 0) return [];
  const manifests = manifest ? sources.listFiles(manifest) : [];
  const [projects, newProjects] = [manifests, manifests.map((path) => sources.pathAfter(path))].map(
    (paths) => new Set(paths.map(folderOf)),
  );
  const inProject = (path: string, folders: ReadonlySet<string> | undefined): string =>
    stripFolder(foldersAbove(path).find((folder) => folders?.has(folder)) ?? "", folderOf(path));
  const scopeOf = ({ path, text }: SourceText): string =>
    (header ? header.exec(text)?.[1] : placeOf(folderOf(path), "")) ?? "";

  const notices: MoveNotice[] = [];
  const misfits: Misfit[] = [];
  for (const file of await sources.read(moves.map(({ from }) => from))) {
    const [from, to, scope] = [file.path, sources.pathAfter(file.path), scopeOf(file)];
    const types = [...blankComments(file.text, true).matchAll(TYPE)];
    const main = types.find(({ 1: name = "" }) => squash(name) === squash(nameBeforeDots(from)));
    const line = header ? header.exec(file.text) : (main ?? types[0]);
    const place = placeOf(inProject(from, projects), scope);
    const changesPlace =
      line && place !== undefined && place !== placeOf(inProject(to, newProjects), scope);
    const isRenamed =
      main && namedForType?.test(from) && nameBeforeDots(from) !== nameBeforeDots(to);
    if (changesPlace)
      notices.push(
        noticeIn(
          file,
          line.index,
          `declares ${line[1]}, which may not fit its new folder, ${folderOf(to) || "the root"}`,
        ),
      );
    if (isRenamed)
      notices.push(
        noticeIn(file, main.index, `declares ${main[1]}, which will not fit its new name, ${to}`),
      );
    const names = (main ? [main] : types).map(({ 1: name = "" }) => name);
    if (changesPlace || isRenamed) misfits.push({ from, scope, types: new Set(names) });
  }
  if (misfits.length === 0) return notices;

  const words = misfits.flatMap(({ types }) => [...types]);
  for (const file of await sources.read(sources.listFiles(files), words)) {
    const code = blankComments(file.text, true);
    const [ownScope, wordsInCode] = [scopeOf(file), new Set(code.match(/\w+/g))];
    const opens = memoize(
      (scope) =>
        new RegExp(String.raw`\b${scope.replace(/\W/g, "\\$&")}(?:\s*(?:;|$)|[.\\][*_{])`, "m"),
    );
    for (const { from, scope, types } of misfits) {
      const used = file.path === from ? [] : [...types].filter((type) => wordsInCode.has(type));
      if (used.length === 0) continue;
      const qualified = used.flatMap((type) =>
        [".", "\\"].map((dot) =>
          code.search(new RegExp(String.raw`${(scope + dot + type).replace(/\W/g, "\\$&")}\b`)),
        ),
      );
      // Files that go to one folder stay in one package.
      const staysBeside =
        ownScope === scope &&
        folderOf(sources.pathAfter(file.path)) === folderOf(sources.pathAfter(from)) &&
        sources.moves.moved.has(file.path);
      const sees =
        ownScope === scope || scope === "" || scope.startsWith("/") || opens(scope).test(code);
      const at =
        qualified.find((offset) => offset >= 0) ??
        (sees && !staysBeside ? findFirstWord(code, types) : -1);
      if (at >= 0)
        notices.push(
          noticeIn(
            file,
            at,
            `seems to use ${used[0]}, but ${from} moves to ${sources.pathAfter(from)}`,
          ),
        );
    }
  }
  return notices;
}
