// Names the paths, such as `crate::a::b`, that go through a Rust module whose file moves.
import { folderOf, inFolder, isWithin, stripFolder } from "../../../base/paths.js";
import type { FileTree } from "../../../project/project-model.js";
import type { MoveNotice } from "../../notices/notice.js";
import { blankComments, findFolderWith, type MovedSources, noticeIn } from "./moved-sources.js";

const RUST = /\.rs$/;

/** The file's place in its crate. Returns undefined for a crate's own file, and outside `src`. */
function locateModule(
  tree: FileTree,
  path: string,
): { crate: string; names: string[] } | undefined {
  const crate = findFolderWith(tree, "Cargo.toml", path) ?? "";
  const src = inFolder(crate, "src");
  const inner = isWithin(src, path) ? stripFolder(src, path).replace(/(?:\/mod)?\.rs$/, "") : "";
  return /^(?!(?:lib|main)$|bin\/)\w+(?:\/\w+)*$/.test(inner)
    ? { crate, names: inner.split("/") }
    : undefined;
}

export async function checkRustPaths(sources: MovedSources): Promise<MoveNotice[]> {
  const changed = sources.listMoves(RUST).flatMap(({ from, to }) => {
    const [old, next] = [
      locateModule(sources.before, from),
      locateModule(sources.moves.treeAfter, to),
    ];
    if (!old) return [];
    const [leaf = "", parent = ""] = old.names.toReversed();
    const isSameCrate =
      next?.crate === folderOf(sources.pathAfter(inFolder(old.crate, "Cargo.toml")));
    const keepsParent =
      isSameCrate && next.names.slice(0, -1).join() === old.names.slice(0, -1).join();
    // A module that only goes along with its parent is reached through that.
    const home = from.endsWith("/mod.rs") ? folderOf(folderOf(from)) : folderOf(from);
    const goesWithParent =
      parent !== "" &&
      [`${home}.rs`, `${home}/mod.rs`].some((path) => sources.moves.moved.has(path)) &&
      sources.moves.movedFolders.has(home);
    const isKept = (keepsParent || goesWithParent) && next?.names.at(-1) === leaf;
    return isKept
      ? []
      : {
          from,
          to,
          home,
          leaf,
          parent,
          crate: old.crate,
          keepsParent: keepsParent || goesWithParent,
        };
  });
  if (changed.length === 0) return [];
  const files = await sources.read(
    sources.listFiles(RUST),
    changed.map(({ leaf }) => leaf),
  );
  return files.flatMap((file) => {
    const code = blankComments(file.text, true);
    return changed.flatMap(({ from, to, home, leaf, parent, crate, keepsParent }) => {
      if (file.path === from) {
        // The `super` of an inner module, such as the tests, is indented.
        const at = keepsParent ? -1 : code.search(/^(?:pub\S* +)?use +super::/m);
        return at < 0 ? [] : noticeIn(file, at, `uses super, which is another module from ${to}`);
      }
      if (!isWithin(crate, file.path) || !code.includes(leaf)) return [];
      const isInSrc = isWithin(inFolder(crate, "src"), file.path);
      const isNear = isWithin(home, file.path) || file.path === `${home}.rs`;
      const starts = [
        parent || (isInSrc ? "crate" : String.raw`(?<=use +)(?!std|core|alloc)\w+`),
        ...(isNear ? ["super", "self"] : []),
      ];
      const path = new RegExp(
        String.raw`\b(?:${starts.join("|")})::(?:\{(?:[^;]*?[\s,])?)?(?=${leaf}\b)`,
        "g",
      );
      return Array.from(code.matchAll(path), ({ index, 0: before }) =>
        noticeIn(
          file,
          index + before.length,
          `uses the module ${leaf}, but ${from} moves to ${to}`,
        ),
      );
    });
  });
}
