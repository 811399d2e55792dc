import { statPath } from "../../files/disk/access.js";
import type { Transaction } from "./transaction.js";

/**
 * A symlink cannot be written to. So this turns the rewrite of each of `links`, with any move of it,
 * into a removal and a creation. A link that git has checked out as a plain file is left to be rewritten.
 */
export function replaceLinks(
  root: string,
  transaction: Transaction,
  links: ReadonlySet<string>,
): Transaction {
  const { rewrites, removals, moves, creations } = transaction;
  const replaced = rewrites.filter(
    ({ path }) => links.has(path) && statPath(root, path)?.isSymbolicLink(),
  );
  if (replaced.length === 0) return transaction;
  const paths = new Set(replaced.map(({ path }) => path));
  const movedTo = new Map(moves.map(({ from, to }) => [from, to]));
  const newLinks = replaced.map(({ path, after }) => {
    const { mode = 0o777, uid, gid } = statPath(root, path) ?? {};
    return { path: movedTo.get(path) ?? path, symlink: true, content: after, mode, uid, gid };
  });
  return {
    ...transaction,
    rewrites: rewrites.filter(({ path }) => !paths.has(path)),
    removals: [...removals, ...replaced.map(({ path, before }) => ({ path, before }))],
    moves: moves.filter(({ from }) => !paths.has(from)),
    creations: [...creations, ...newLinks],
  };
}
