import { readlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { RepomendError } from "../../base/errors.js";
import {
  type HookWriter,
  isExecutable,
  entryExists,
  isSymlink,
  listSortedNames,
  readTextIfFile,
} from "../disk/file-system.js";
import type { BlockSpec } from "./block.js";
import { findBlocks, type HookBlock, isShellScript, withBlock, withoutBlocks } from "./edit.js";

export interface HookLocation {
  readonly dir: string;
  /** Husky 9 passes each hook to `sh -e`, whatever its mode or `#!` line. The others execute it. */
  readonly runner: "git" | "husky-9" | "husky-8";
}

const HOOK = "pre-commit";
const SIGNATURE = "# Made by `repomend hook install`.\n";

export function hookPath(location: HookLocation): string {
  return join(location.dir, HOOK);
}

/** Where a hook is moved aside to. It may rely on its name and depth, so both stay. */
export function movedHookPath(location: HookLocation): string {
  return join(`${location.dir}.repomend`, HOOK);
}

export function renderHeader(runner: HookLocation["runner"]): string {
  return runner === "husky-8" ? '#!/bin/sh\n. "$(dirname -- "$0")/_/husky.sh"\n' : "#!/bin/sh\n";
}

function renderWrapper({ runner }: HookLocation): string {
  const run = runner === "husky-9" ? 'exec sh -e "$hook"' : '[ ! -x "$hook" ] || exec "$hook"';
  return `#!/bin/sh
${SIGNATURE}# The earlier hook keeps its name, in a folder alongside that links to its old neighbours.
here=$(CDPATH= cd -P -- "$(dirname -- "$0")" && pwd) || exit
hook=$here.repomend/${HOOK}
[ -e "$hook" ] || [ -L "$hook" ] || { printf 'repomend: %s is missing\\n' "$hook" >&2; exit 1; }
for file in "$here"/* "$here"/.[!.]*; do
  link=$here.repomend/\${file##*/}
  case $file in *.sample) continue ;; esac
  [ ! -e "$file" ] || [ -e "$link" ] || [ -L "$link" ] || ln -s "../\${here##*/}/\${file##*/}" "$link"
done
${run} "$@"
`;
}

/** Returns "" if there is no hook. */
export function readHook(location: HookLocation): string {
  return readTextIfFile(hookPath(location)) ?? "";
}

export function readBlocks(location: HookLocation): HookBlock[] {
  return findBlocks(readHook(location), hookPath(location));
}

/** Adds a block ahead of the hook's own commands. A hook that cannot hold one is moved aside. */
export function addBlock(writer: HookWriter, location: HookLocation, spec: BlockSpec): void {
  const path = hookPath(location);
  const add = (script: string, added: BlockSpec): string => withBlock(script, added, path);
  if (!entryExists(path))
    return writer.write(path, add(renderHeader(location.runner) + SIGNATURE, spec), 0o755);
  const text = readTextIfFile(path);
  const blocks = readBlocks(location);
  const rest = withoutBlocks(text ?? "", blocks);
  if (text !== undefined) {
    const isRunnable = location.runner === "husky-9" || isExecutable(path);
    // A link's target must not be edited: it may serve other hooks, or other projects.
    const isEditable = !isSymlink(path) && (location.runner === "husky-9" || isShellScript(rest));
    if (isRunnable && (isEditable || blocks.length > 0)) return writer.write(path, add(text, spec));
    if (isGenerated(location, rest)) return writer.write(path, add(text, spec), 0o755);
  }
  if (blocks.length > 0) writer.write(path, rest);
  moveHookAside(writer, location);
  const specs = [...blocks.map((block) => block.spec), spec];
  writer.write(path, specs.reduce(add, renderWrapper(location)), 0o755);
}

/** Removes the blocks of these folders. Removing the last restores the hook to its original state. */
export function removeBlocks(writer: HookWriter, location: HookLocation, folders: string[]): void {
  const blocks = readBlocks(location).filter((block) => folders.includes(block.spec.folder));
  if (blocks.length === 0) return;
  const rest = withoutBlocks(readHook(location), blocks);
  if (!isGenerated(location, rest)) return writer.write(hookPath(location), rest);
  writer.remove(hookPath(location));
  if (rest.replaceAll("\r", "") === renderWrapper(location)) moveHookBack(writer, location);
}

/** True if an install wrote all of `text`. Git may have checked a committed hook out with CRLF. */
function isGenerated(location: HookLocation, text: string): boolean {
  const newHooks = [renderHeader("git") + SIGNATURE, renderHeader("husky-8") + SIGNATURE];
  return [...newHooks, renderWrapper(location)].includes(text.replaceAll("\r", ""));
}

function moveHookAside(writer: HookWriter, location: HookLocation): void {
  const movedHook = movedHookPath(location);
  if (entryExists(movedHook)) {
    throw new RepomendError("conflict", `cannot move ${hookPath(location)} aside`, {
      details: [`${movedHook} holds a hook from before an earlier install`],
      hint: "Delete the one that you no longer need, then run this again.",
    });
  }
  writer.move(hookPath(location), movedHook);
  writer.write(join(dirname(movedHook), ".gitignore"), `*\n!.gitignore\n!${HOOK}\n`);
}

/** Also removes the wrapper's links, and moves back any file that appeared beside them. */
function moveHookBack(writer: HookWriter, location: HookLocation): void {
  const folder = dirname(movedHookPath(location));
  for (const name of listSortedNames(folder)) {
    const [path, originalPath] = [join(folder, name), join(location.dir, name)];
    const isOurs = isSymlink(path)
      ? name !== HOOK && readlinkSync(path) === `../${basename(location.dir)}/${name}`
      : name === ".gitignore";
    if (isOurs) writer.remove(path);
    else if (!entryExists(originalPath)) writer.move(path, originalPath);
  }
  if (entryExists(folder) && listSortedNames(folder).length === 0) writer.remove(folder);
}
