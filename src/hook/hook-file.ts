import { readlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { RepomendError } from "../base/errors.js";
import type { BlockSpec } from "./block.js";
import { type Disk, isExecutable, isLink, isPresent, namesIn, readText } from "./disk.js";
import { type Block, findBlocks, takesShellLines, withBlock, withoutBlocks } from "./script.js";

/** A folder of hooks, and what starts them. */
export interface Site {
  readonly dir: string;
  /** Husky 9 gives each file to `sh -e`, whatever its mode or `#!` line. Git executes it. */
  readonly runner: "git" | "husky-9" | "husky-8";
}

const HOOK = "pre-commit";
const MADE = "# Made by `repomend hook install`.\n";
const KEPT_IGNORE = `*\n!.gitignore\n!${HOOK}\n`;

export function hookPath(site: Site): string {
  return join(site.dir, HOOK);
}

/** Where a hook that cannot take shell lines is kept: same name, same depth, so same `../..`. */
export function keptPath(site: Site): string {
  return join(`${site.dir}.repomend`, HOOK);
}

/** What a new hook file starts with. */
export function prelude({ runner }: Site): string {
  return runner === "husky-8" ? '#!/bin/sh\n. "$(dirname -- "$0")/_/husky.sh"\n' : "#!/bin/sh\n";
}

function wrapper(site: Site): string {
  const run = site.runner === "husky-9" ? 'exec sh -e "$hook"' : '[ ! -x "$hook" ] || exec "$hook"';
  return `#!/bin/sh
${MADE}# The earlier hook keeps its name, in a folder alongside that links to its old neighbours.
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

/** The blocks that the site's hook holds. */
export function blocksAt(site: Site): Block[] {
  return findBlocks(readText(hookPath(site)) ?? "", hookPath(site));
}

/** Puts a block ahead of whatever the hook does, moving aside a hook that cannot hold one. */
export function addBlock(disk: Disk, site: Site, spec: BlockSpec): void {
  const path = hookPath(site);
  const add = (script: string, each: BlockSpec): string => withBlock(script, each, path);
  if (!isPresent(path)) return disk.write(path, add(prelude(site) + MADE, spec), 0o755);
  const text = readText(path);
  const blocks = blocksAt(site);
  const rest = withoutBlocks(text ?? "", blocks);
  if (text !== undefined) {
    const runs = site.runner === "husky-9" || isExecutable(path);
    // A link's target is not the hook's to change: it may serve other hooks, or other projects.
    const isOpen = !isLink(path) && (site.runner === "husky-9" || takesShellLines(rest));
    if (runs && (isOpen || blocks.length > 0)) return disk.write(path, add(text, spec));
    if (isMade(site, rest) || isWrapper(site, rest))
      return disk.write(path, add(text, spec), 0o755);
  }
  if (blocks.length > 0) disk.write(path, rest);
  moveAside(disk, site);
  const specs = [...blocks.map((block) => block.spec), spec];
  disk.write(path, specs.reduce(add, wrapper(site)), 0o755);
}

/** Takes out the blocks of these folders; with the last, the hook is as it was before the first. */
export function removeBlocks(disk: Disk, site: Site, folders: readonly string[]): void {
  const path = hookPath(site);
  const going = blocksAt(site).filter((block) => folders.includes(block.spec.folder));
  if (going.length === 0) return;
  const rest = withoutBlocks(readText(path) ?? "", going);
  if (!isMade(site, rest) && !isWrapper(site, rest)) return disk.write(path, rest);
  disk.remove(path);
  if (isWrapper(site, rest)) moveBack(disk, site);
}

// Git may have checked a committed hook out with CRLF.
function isMade(site: Site, text: string): boolean {
  const preludes = [prelude({ ...site, runner: "git" }), prelude({ ...site, runner: "husky-8" })];
  return preludes.some((start) => start + MADE === text.replaceAll("\r", ""));
}

function isWrapper(site: Site, text: string): boolean {
  return wrapper(site) === text.replaceAll("\r", "");
}

function moveAside(disk: Disk, site: Site): void {
  const kept = keptPath(site);
  if (isPresent(kept)) {
    throw new RepomendError("conflict", `cannot move ${hookPath(site)} aside`, {
      details: [`${kept} holds a hook from before an earlier install`],
      hint: "Delete the one that you no longer need, then run this again.",
    });
  }
  disk.move(hookPath(site), kept);
  disk.write(join(kept, "..", ".gitignore"), KEPT_IGNORE);
}

function moveBack(disk: Disk, site: Site): void {
  const folder = join(keptPath(site), "..");
  for (const name of namesIn(folder)) {
    const [path, home] = [join(folder, name), join(site.dir, name)];
    const isOurs = isLink(path)
      ? name !== HOOK && readlinkSync(path) === `../${basename(site.dir)}/${name}`
      : name === ".gitignore";
    if (isOurs) disk.remove(path);
    else if (!isPresent(home)) disk.move(path, home);
  }
  if (isPresent(folder) && namesIn(folder).length === 0) disk.remove(folder);
}
