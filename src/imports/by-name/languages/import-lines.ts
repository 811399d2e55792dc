// The last resort for a language that has no pattern of its own: an import line with the file's name in it.
import { folderOf } from "../../../base/paths.js";
import { extensionOf, nameBeforeDots } from "../../../base/relative-paths.js";
import type { MoveNotice } from "../../notices/notice.js";
import { type MovedSources, noticeIn } from "./moved-sources.js";

const LANGUAGES =
  /\.(?:clj[cs]?|coffee|cr|d|el|f90|fsx?|gd|gleam|hx|lisp|ls|mli?|mojo|nim|odin|pas|pro|re|resi?|rkt|scm|sml|sv|tcl|v|vb|vim|cmake|bzl|jsonnet|libsonnet|gjs|gts|marko)$/;
const IMPORT_LINE =
  /^.*(?:\b(?:import|require|include|use|uses|using|open|load|preload|source|from|extends)\b|^\s+\[[\w.-]+ :(?:as|refer)\b).*/gim;

export async function checkImportLines(sources: MovedSources): Promise<MoveNotice[]> {
  const moves = sources.listMoves(LANGUAGES);
  if (moves.length === 0) return [];
  // Clojure writes `a_b.clj` as `a-b`, and OCaml `list.ml` as `List`.
  const normalise = (text: string): string => text.toLowerCase().replaceAll("-", "_");
  const familyOf = (path: string): string => extensionOf(path).slice(0, 3);
  const files = await sources.read(sources.listFiles(LANGUAGES));
  return files.flatMap((file) =>
    [...file.text.matchAll(IMPORT_LINE)].flatMap(({ index, 0: line }) => {
      const words = new Set(normalise(line).match(/\w+/g));
      const move = moves.find(({ from, to }) => {
        const staysBeside =
          nameBeforeDots(from) === nameBeforeDots(to) &&
          folderOf(from) === folderOf(file.path) &&
          folderOf(to) === folderOf(sources.pathAfter(file.path)) &&
          !words.has(normalise(nameBeforeDots(folderOf(from))));
        const isNamed = words.has(normalise(nameBeforeDots(from)));
        return (
          isNamed && from !== file.path && familyOf(from) === familyOf(file.path) && !staysBeside
        );
      });
      const message = `seems to import ${move?.from}, which moves to ${move?.to}`;
      return move ? noticeIn(file, index, message) : [];
    }),
  );
}
