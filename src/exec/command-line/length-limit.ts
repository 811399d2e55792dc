export interface CommandLineLimit {
  /** The most that the costs of all its arguments may add up to. */
  readonly budget: number;
  costOf(argument: string): number;
}

const KIB = 1024;
/** A terminating NUL and a pointer go with each argument and variable. */
const posixCost = (text: string): number => Buffer.byteLength(text) + 9;

export function commandLineLimit(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): CommandLineLimit {
  if (platform === "win32") {
    // Any command may be a .cmd shim: cmd.exe takes 8191 characters, after escaping and after the
    // shim has added the paths of node and its script.
    return { budget: 8191 - KIB, costOf: cmdExeCost };
  }
  const systemLimit = platform === "linux" ? 2048 * KIB : 256 * KIB;
  const envCosts = Object.entries(env).map(([name, value]) => posixCost(`${name}=${value ?? ""}`));
  const free = envCosts.reduce((left, cost) => left - cost, systemLimit - 8 * KIB);
  // npm and its like join their arguments into one string, which Linux caps at 128 KiB.
  return { budget: Math.min(free, 120 * KIB), costOf: posixCost };
}

/** Adds two escaped quotes and a space. `%` becomes 8 characters, and other symbols at most 2. */
function cmdExeCost(argument: string): number {
  const symbols = argument.replace(/[\w./-]/g, "").length;
  return 5 + argument.length + symbols + 6 * (argument.split("%").length - 1);
}
