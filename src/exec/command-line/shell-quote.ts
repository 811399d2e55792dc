import { nameToBytes } from "../../base/paths.js";
import {
  escapeRunnerCommands,
  escapeControls,
  escapeLine,
} from "../../text/messages/terminal-escapes.js";

/** Quotes `text`, if necessary, so that any POSIX shell reads it as one word. */
export function shellQuote(text: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function formatArgv(argv: readonly string[]): string {
  return argv
    .map((word, index) => {
      const printable = index === 0 ? escapeLine(word) : escapeControls(word);
      return printable === word ? shellQuote(word) : quoteWithEscapes(word);
    })
    .join(" ");
}

function quoteWithEscapes(word: string): string {
  const characters = [...word].map((character) => {
    if (character === "\\" || character === "'") return `\\${character}`;
    if (character < "\x80" || escapeControls(character) === character)
      return escapeControls(character);
    return nameToBytes(character).toString("hex").replace(/../g, "\\x$&");
  });
  return `$'${escapeRunnerCommands(characters.join(""), "\\x5b")}'`;
}
