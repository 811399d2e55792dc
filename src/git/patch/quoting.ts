import { nameFromBytes, nameToBytes } from "../../base/paths.js";

// The escapes with which git writes a path in a patch.
const PLAIN = '\x07\b\t\n\v\f\r"\\';
const ESCAPED = 'abtnvfr"\\';
const ESCAPE = /\\([0-7]{3}|.)/g;

export function quotePath(path: string): string {
  const raw = nameToBytes(path).toString("latin1");
  const escaped = raw.replace(/[^ -~]|["\\]/g, (byte) => {
    const letter = ESCAPED[PLAIN.indexOf(byte)];
    return `\\${letter ?? byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
  return escaped === raw ? path : `"${escaped}"`;
}

/** `quoted` holds one character for each byte that git printed. */
export function unquotePath(quoted: string): string {
  const unescape = (_: string, code: string): string =>
    code.length === 3
      ? String.fromCharCode(parseInt(code, 8))
      : PLAIN.charAt(ESCAPED.indexOf(code));
  const raw = quoted.startsWith('"') ? quoted.slice(1, -1).replace(ESCAPE, unescape) : quoted;
  return nameFromBytes(Buffer.from(raw, "latin1"));
}
