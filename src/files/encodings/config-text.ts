import { isUtf8 } from "node:buffer";
import { RepomendError } from "../../base/errors.js";
import {
  type DecodedText,
  encodingFromBom,
  findEncoding,
  detectUtf16ByOpening,
  UTF8,
} from "./encoding.js";
import { detectUtf16 } from "./unmarked-utf16.js";

/**
 * Decodes a file that a person wrote for repomend: a config, a map or a list. UTF-8 and UTF-16 can be
 * detected. A legacy code page cannot, so it is refused rather than guessed.
 */
export function decodeConfigText(bytes: Buffer, name: string): DecodedText {
  const detected = encodingFromBom(bytes) ?? detectUtf16ByOpening(bytes);
  const encoding = detected ?? findEncoding(detectUtf16(bytes) ?? "utf-8") ?? UTF8;
  const text = encoding.decode(bytes);
  if (text !== undefined && !text.includes("\0")) return { text, encoding };
  const lines = bytes.toString("latin1").split("\n");
  const line = lines.findIndex((part) => !isUtf8(Buffer.from(part, "latin1"))) + 1;
  const where = encoding === UTF8 && line ? ` (line ${line})` : "";
  throw new RepomendError("config", `${name} is not UTF-8 or UTF-16 text${where}`, {
    hint: "Save it as UTF-8.",
  });
}
