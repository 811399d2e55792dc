// verify/ type-checks the project as a rename would leave it, and finds the errors that are new.
import { shortcutsEnabled } from "../../../base/debug.js";
import { once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import { compareNames } from "../../../base/paths.js";
import { placeAt, type Place } from "../../../text/messages/notices.js";
import { strictnessOf } from "../compiler/compiler-options.js";
import { offsetBeforeEdits } from "../compiler/edit-offsets.js";
import { importGraphOf, isAmbientFile } from "../compiler/import-graph.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/program.js";
import { type EditsByPath, withEdits } from "./edited-view.js";
import { type CompilerError, isCheckedByUser, listErrors, offsetOfPlace } from "./type-errors.js";

/** Its places are those of the text before the rename. */
export interface NewError extends CompilerError {
  /** False in JavaScript that the user does not type-check, where the compiler is often wrong. */
  readonly isChecked: boolean;
}

/** `searched` is a program of `loader` with types. The edits are in the user's own files. */
export async function findNewErrors(
  loader: ProgramLoader,
  searched: LoadedProgram,
  edits: EditsByPath,
): Promise<NewError[]> {
  const { files } = loader;
  const after = await loader.withProject(withEdits(files.project, edits));
  const toOldPlace = (place: Place): Place => {
    const inFile = edits.get(place.path);
    const text = files.textOf(place.path);
    if (!inFile || text === undefined) return place;
    return placeAt(place.path, text, offsetBeforeEdits(inFile, offsetOfPlace(after.files, place)));
  };

  const affected = listAffected(loader, searched, edits);
  const ambient = files.sources.filter((path) => isAmbientFile(files, path));
  const searchedPaths = new Set(
    searched.sources.flatMap((file) => files.pathOf(file.fileName) ?? []),
  );
  const strictnessKey = (path: string): string =>
    JSON.stringify(strictnessOf(loader.optionsOf(path)));
  const isSearched = affected.every((path) => searchedPaths.has(path));
  const errors: NewError[] = [];
  // Each set of options needs a checker of its own. Most projects have only one.
  for (const [key, paths] of groupBy(affected, strictnessKey)) {
    const canReuse = isSearched && key === strictnessKey(loader.declaringPath);
    const roots = canReuse ? [...searchedPaths] : [...ambient, ...paths];
    const strictness = strictnessOf(loader.optionsOf(paths[0] ?? ""));
    const newProgram = await after.loadTyped(roots, { strictness });
    const loadOld = once(async () =>
      canReuse ? searched : loader.loadTyped(roots, { strictness }),
    );
    // Programs may have a label for each of the phases that the library offers, so this adds none.
    await loader.forEachFile(paths, "matching", async (path) => {
      const found = listErrors(newProgram, path);
      const file = after.parse(path);
      if (found.length === 0 || !file) return;
      const mapped = found.map((error) => ({
        ...error,
        start: toOldPlace(error.start),
        end: toOldPlace(error.end),
        related: error.related.map(toOldPlace),
        isChecked: isCheckedByUser(file, loader.optionsOf(path)),
      }));
      errors.push(...withoutOldErrors(mapped, listErrors(await loadOld(), path)));
    });
  }
  return errors.sort((a, b) => compareNames(a.start.path, b.start.path));
}

function listAffected(
  loader: ProgramLoader,
  searched: LoadedProgram,
  edits: EditsByPath,
): string[] {
  const { sources } = searched.files;
  if (!shortcutsEnabled()) return [...sources];
  const affected = importGraphOf(loader).findAffected(edits.keys());
  return sources.filter((path) => affected.has(path));
}

/** Each old error excuses one of its kind: at its own place or, if it has shifted, on its line. */
function withoutOldErrors(errors: NewError[], oldErrors: CompilerError[]): NewError[] {
  const onLine = ({ kind, start }: CompilerError): string => `${kind} ${start.path}:${start.line}`;
  const atPlace = (error: CompilerError): string => `${onLine(error)}:${error.start.column}`;
  for (const keyOf of [atPlace, onLine]) {
    const unused = groupBy(oldErrors, keyOf);
    errors = errors.filter((error) => !unused.get(keyOf(error))?.pop());
    oldErrors = [...unused.values()].flat();
  }
  return errors;
}
