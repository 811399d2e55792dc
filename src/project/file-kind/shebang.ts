/** The group captures the programs that run only JavaScript. The others also run TypeScript. */
const SHEBANG = /^#!.*?[\s/](?:(node|nodejs|zx)|tsx|ts-node[\w-]*|bun|deno)(?=\s|$)/;

/** True for a name without an extension, as commands have. */
export function mayBeCommand(path: string): boolean {
  return /(?:^|\/)[^./]+$/.test(path);
}

/** The language of a command, such as `bin/cli`, whose `#!` line names Node or the like. */
export function commandLanguage(path: string, text: string): "jsx" | "ts" | undefined {
  const shebang = mayBeCommand(path) ? SHEBANG.exec(text) : null;
  if (!shebang) return undefined;
  return shebang[1] ? "jsx" : "ts";
}
