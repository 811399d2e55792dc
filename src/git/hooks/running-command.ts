// Finds the git command that is running repomend as a hook, and what it will do with the index.
import { type Ancestor, listAncestors } from "../../base/system/processes.js";
import type { Repository } from "../repository.js";
import { mergeHeadsInEnvironment } from "../revisions.js";
import { singleLine, tryGit } from "../run.js";

interface RunningCommand {
  /** Such as `commit`. */
  readonly name: string;
  readonly args: readonly string[];
  /** The processes between git and us: the hook, and whatever it called. */
  readonly between: readonly Ancestor[];
}

export function isGitProcess({ args: [program = ""] }: Ancestor): boolean {
  return /(^|\/)git$/.test(program);
}

const GLOBAL_OPTION_WITH_VALUE = /^(-[cC]|--(git-dir|work-tree|namespace|config-env))$/;

function findRunningCommand(): RunningCommand | undefined {
  const ancestors = listAncestors() ?? [];
  const depth = ancestors.findIndex(isGitProcess);
  const words = ancestors[depth]?.args;
  if (!words) return undefined;
  let at = 1;
  while (words[at]?.startsWith("-")) at += GLOBAL_OPTION_WITH_VALUE.test(words[at] ?? "") ? 2 : 1;
  return { name: words[at] ?? "", args: words.slice(at + 1), between: ancestors.slice(0, depth) };
}

/**
 * Explains why a change to the index would not reach the commit, if it would not. Git reads the index
 * again only after the pre-commit hook. By the time of any other hook, it has built the commit's tree.
 */
export function whyIndexIsIgnored(repository: Repository): string | undefined {
  if (mergeHeadsInEnvironment(repository).length > 0)
    return "git merge would drop the fix; finish the merge with `git commit`, whose hook can make it";
  const command = findRunningCommand();
  if (command?.name === "am")
    return "git am would drop the fix; run `repomend apply --staged`, then `git am --continue`";
  const lateHook = command?.between
    .flatMap(({ args }) => args.slice(0, 2))
    .map((word) => /\/((?:prepare-)?commit-msg)$/.exec(word)?.[1])
    .find((name) => name !== undefined);
  return lateHook && `git would drop a fix made in the ${lateHook} hook; run this in pre-commit`;
}

const COMMIT_OPTION_WITH_VALUE = /^(-[^-mFcCt]*[mFcCt]|--(message|file|author|trailer|template))$/;

/** True under `git commit --amend` or `--allow-empty`, which need nothing staged. */
export async function allowsEmptyCommit(repository: Repository): Promise<boolean> {
  const command = findRunningCommand();
  if (!command) return keepsAuthorDateOfHead(repository);
  if (command.name !== "commit") return false;
  const { args } = command;
  for (let at = 0; at < args.length && args[at] !== "--"; at++) {
    const word = args[at] ?? "";
    // Git takes any abbreviation that is not ambiguous.
    if (/^--am(e(nd?)?)?$|^--allow-empty$/.test(word)) return true;
    if (/^--fixup[= ](amend|reword):/.test(`${word} ${args[at + 1]}`)) return true;
    if (COMMIT_OPTION_WITH_VALUE.test(word)) at++;
  }
  return false;
}

/** If git's command line cannot be read, this is the only sign of an amend that a hook gets. */
async function keepsAuthorDateOfHead(repository: Repository): Promise<boolean> {
  const date = repository.env.GIT_AUTHOR_DATE;
  if (date === undefined) return false;
  const { stdout } = await tryGit(repository, ["cat-file", "commit", "HEAD"]);
  return date === `@${/^author .*> (\d+ \S+)$/m.exec(singleLine(stdout))?.[1]}`;
}
