// The switches for finding out why a run is slow or wrong. Each is read whenever it is needed, so a
// program that uses the library may set it at any time.

/**
 * False under `REPOMEND_SHORTCUTS=0`. A shortcut is a cheap test that lets a run leave out a file, or
 * part of one, that cannot matter. Without any, a run is slower and must give the same result.
 */
export function shortcutsEnabled(): boolean {
  return process.env.REPOMEND_SHORTCUTS !== "0";
}

/** Under `REPOMEND_DEBUG=1`, logs how long `work` takes. `describe` must give one printable line. */
export async function timed<T>(describe: () => string, work: () => T | Promise<T>): Promise<T> {
  const started = process.uptime();
  try {
    return await work();
  } finally {
    debugLog(() => `${describe()}: ${((process.uptime() - started) * 1000).toFixed(1)} ms`);
  }
}

export function debugLog(describe: () => string): void {
  if (!["", "0"].includes(process.env.REPOMEND_DEBUG ?? ""))
    process.stderr.write(`debug: ${describe()}\n`);
}
