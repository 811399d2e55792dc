import type { ProjectView } from "../../../files/sources/project-view.js";
import { applyEdits, type TextEdit } from "../../../text/edits.js";

export type EditsByPath = ReadonlyMap<string, readonly TextEdit[]>;

/** The project as it will be once the edits are made. */
export function withEdits(project: ProjectView, edits: EditsByPath): ProjectView {
  return {
    root: project.root,
    paths: project.paths,
    async open(paths) {
      const read = await project.open(paths);
      return (path) => {
        const text = read(path);
        const inFile = edits.get(path);
        return text !== undefined && inFile ? applyEdits(text, inFile) : text;
      };
    },
    async filterByLiterals(paths, literals) {
      const found = new Set(await project.filterByLiterals(paths, literals));
      return paths.filter((path) => found.has(path) || edits.has(path));
    },
  };
}
