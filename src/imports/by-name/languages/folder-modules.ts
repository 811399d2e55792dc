// In Go and Terraform, a folder is the unit of import, so a file's name does not matter.
import { groupBy } from "../../../base/multimap.js";
import { baseName, folderOf, inFolder, stripFolder } from "../../../base/paths.js";
import { joinPath } from "../../../base/relative-paths.js";
import type { Relocation } from "../../moves/move-index.js";
import type { MoveNotice } from "../../notices/notice.js";
import {
  blankComments,
  findFirstWord,
  findFolderWith,
  type MovedSources,
  noticeIn,
  type SourceText,
} from "./moved-sources.js";

const GO = /\.go$/;
const GO_PACKAGE = /^package +(\w+)/m;
const GO_DECLARATION = /^(?:func|type|var|const) +(\w+)|^(?:type|var|const) *\(([^]*?)^\)/gm;

/** The moves that take a file to another folder, by the folder that it leaves. */
function groupDepartures(sources: MovedSources, pattern: RegExp): Map<string, Relocation[]> {
  const leaving = sources
    .listMoves(pattern)
    .filter(({ from, to }) => folderOf(from) !== folderOf(to));
  return groupBy(leaving, ({ from }) => folderOf(from));
}

/** Whether a folder's files of some kind all go to one folder, and meet no others there. */
function movesWhole(
  sources: MovedSources,
  byFolder: ReadonlyMap<string, readonly string[]>,
  folder: string,
): boolean {
  const [to = "", ...others] = new Set(
    byFolder.get(folder)?.map((path) => folderOf(sources.pathAfter(path))),
  );
  return others.length === 0 && !byFolder.get(to)?.some((path) => sources.pathAfter(path) === path);
}

export async function checkGo(sources: MovedSources): Promise<MoveNotice[]> {
  const departures = groupDepartures(sources, GO);
  if (departures.size === 0) return [];
  const paths = sources.listFiles(GO);
  const byFolder = groupBy(paths, folderOf);
  const manifests = await sources.read(sources.listFiles(/(?:^|\/)go\.mod$/));
  const moduleNames = new Map(
    manifests.map(({ path, text }) => [path, /^module +"?([^\s"]+)/m.exec(text)?.[1]]),
  );
  const importPathOf = (file: string, isAfter: boolean): string => {
    const home =
      findFolderWith(isAfter ? sources.moves.treeAfter : sources.before, "go.mod", file) ?? "";
    const manifest = inFolder(home, "go.mod");
    const name = moduleNames.get(
      (isAfter && sources.moves.byNewPath.get(manifest)?.from) || manifest,
    );
    return joinPath(name ?? "", stripFolder(home, folderOf(file)));
  };
  const importPaths = new Map(
    [...departures].map(([folder]) => [folder, importPathOf(inFolder(folder, "x"), false)]),
  );
  const importers = await sources.read(
    paths,
    [...importPaths.values()].map((path) => `${path}"`),
  );
  const notices: MoveNotice[] = [];
  for (const [folder, moves] of departures) {
    const importPath = importPaths.get(folder) ?? "";
    const isWhole = movesWhole(sources, byFolder, folder);
    const own = await sources.read(byFolder.get(folder) ?? []);
    const changed = moves.filter(({ to }) => !isWhole || importPathOf(to, true) !== importPath);
    // Without a go.mod, only the end of an import's path is known.
    const findImport = ({ text }: SourceText): number =>
      text.indexOf(`${manifests.length > 0 ? '"' : "/"}${importPath}"`);
    const users = importers.filter((file) => importPath !== "" && findImport(file) >= 0);
    for (const { from, to } of changed) {
      const file = own.find(({ path }) => path === from) ?? { path: from, text: "" };
      const header = GO_PACKAGE.exec(file.text);
      const [index = 0, name] = [header?.index, header?.[1]];
      const isMisnamed = name === baseName(folder) && name !== baseName(folderOf(to));
      if (name && (!isWhole || isMisnamed))
        notices.push(
          noticeIn(
            file,
            index,
            `is in package ${name}, but moves to ${folderOf(to) || "the root"}`,
          ),
        );
      if (isWhole) continue;
      const declared = listGoDeclarations(file.text);
      const message = `seems to use what ${from} declares, which moves to ${to}`;
      for (const sibling of own.filter(
        ({ path }) => folderOf(sources.pathAfter(path)) !== folderOf(to),
      )) {
        const at = findFirstWord(blankComments(sibling.text, true), declared);
        if (at >= 0) notices.push(noticeIn(sibling, at, message));
      }
      for (const user of from.endsWith("_test.go") ? [] : users) {
        const alias = /(\w+) +$/.exec(
          user.text.slice(Math.max(0, findImport(user) - 80), findImport(user)),
        )?.[1];
        const member = new RegExp(
          String.raw`(?<=\b${alias && alias !== "import" ? alias : name}\.)\w+`,
          "g",
        );
        if (findFirstWord(user.text, declared, member) >= 0)
          notices.push(noticeIn(user, findImport(user), message));
      }
    }
    const whole = isWhole && changed[0];
    for (const user of whole ? users : [])
      notices.push(
        noticeIn(
          user,
          findImport(user),
          `imports ${importPath}, which becomes ${importPathOf(changed[0]?.to ?? "", true)}`,
        ),
      );
  }
  return notices;
}

function listGoDeclarations(text: string): Set<string> {
  const names = [...blankComments(text, true).matchAll(GO_DECLARATION)].flatMap(
    ([, name, block = ""]) => name ?? block.match(/(?<=^\t)\w+/gm) ?? [],
  );
  return new Set(names.filter((name) => !/^(?:_|init|main)$/.test(name)));
}

const TERRAFORM = /\.tf$/;

export async function checkTerraform(sources: MovedSources): Promise<MoveNotice[]> {
  const departures = groupDepartures(sources, TERRAFORM);
  if (departures.size === 0) return [];
  const byFolder = groupBy(sources.listFiles(TERRAFORM), folderOf);
  const notices: MoveNotice[] = [];
  for (const file of await sources.read(sources.listFiles(/\.(?:tf|hcl)$/))) {
    const newPath = sources.pathAfter(file.path);
    const folder = folderOf(file.path);
    if (
      TERRAFORM.test(file.path) &&
      folderOf(newPath) !== folder &&
      !movesWhole(sources, byFolder, folder)
    )
      notices.push(noticeIn(file, 0, `becomes part of another module at ${newPath}`));
    for (const { index, 1: source = "" } of file.text.matchAll(
      /\bsource *= *"(\.\.?(?:\/[^"\n]*)?)"/g,
    )) {
      const [old, next] = [joinPath(folder, source), joinPath(folderOf(newPath), source)];
      const lost = byFolder.get(old)?.find((path) => folderOf(sources.pathAfter(path)) !== next);
      if (lost === undefined) continue;
      const message = `uses the module "${source}", which will not reach ${sources.pathAfter(lost)} from ${newPath}`;
      notices.push(noticeIn(file, index, message));
    }
  }
  return notices;
}
