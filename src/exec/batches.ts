/** How long a command line may be on one system. */
export interface LineLimit {
  readonly room: number;
  cost(argument: string): number;
}

const KIB = 1024;
/** A terminating NUL and a pointer go with each argument and variable. */
const posixCost = (text: string): number => Buffer.byteLength(text) + 9;

export function lineLimit(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): LineLimit {
  if (platform === "win32") {
    // Any command may be a .cmd shim: cmd.exe takes 8191 characters, after escaping and after the
    // shim has added the paths of node and its script.
    return { room: 8191 - KIB, cost: escapedForCmd };
  }
  const system = platform === "linux" ? 2048 * KIB : 256 * KIB;
  const variables = Object.entries(env).map(([name, value]) => posixCost(`${name}=${value ?? ""}`));
  const free = variables.reduce((left, cost) => left - cost, system - 8 * KIB);
  // npm and its like join their arguments into one string, which Linux caps at 128 KiB.
  return { room: Math.min(free, 120 * KIB), cost: posixCost };
}

/** Two escaped quotes and a space; `%` becomes eight characters, and other signs two at most. */
function escapedForCmd(argument: string): number {
  const signs = argument.replace(/[\w./-]/g, "").length;
  return 5 + argument.length + signs + 6 * (argument.split("%").length - 1);
}

/** Runs of items, in order, whose costs fit in `room`. An item too large for it goes alone. */
export function packed<T>(items: readonly T[], room: number, cost: (item: T) => number): T[][] {
  const batches: T[][] = [];
  let left = 0;
  for (const item of items) {
    const size = cost(item);
    const open = batches.at(-1);
    if (open && size <= left) open.push(item);
    else {
      batches.push([item]);
      left = room;
    }
    left -= size;
  }
  return batches;
}

/** At most `count` runs of items, in order and of near-equal length, none of them empty. */
export function spread<T>(items: readonly T[], count: number): T[][] {
  const runs = Math.min(count, items.length);
  const edge = (run: number): number => Math.ceil((items.length * run) / runs);
  return Array.from({ length: runs }, (_, run) => items.slice(edge(run), edge(run + 1)));
}
