const RUNNER = /^#!.*?[\s/](?:(node|nodejs|zx)|tsx|ts-node[\w-]*|bun|deno)(?=\s|$)/;

/** True for a name without an extension, as commands have. */
export function mayBeCommand(path: string): boolean {
  return /(?:^|\/)[^./]+$/.test(path);
}

/** The language of a command, such as `bin/cli`, whose first line hands it to Node or the like. */
export function commandLanguage(path: string, text: string): "jsx" | "ts" | undefined {
  const runner = mayBeCommand(path) ? RUNNER.exec(text) : null;
  if (!runner) return undefined;
  return runner[1] ? "jsx" : "ts";
}
