// files/encodings/ converts between a file's bytes and its text, without ever losing a byte.
import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { detectUtf16 } from "./unmarked-utf16.js";

/** `decode` and `encode` return undefined if the conversion would lose anything. */
export interface Encoding {
  /** `findEncoding` returns this encoding for this name. */
  readonly name: string;
  /** All that is known of the text is its ASCII. */
  readonly isUnknown?: boolean;
  decode(bytes: Buffer): string | undefined;
  encode(text: string): Buffer | undefined;
}

export const UTF8: Encoding = {
  name: "utf-8",
  decode: (bytes) => {
    if (isAscii(bytes)) return bytes.toString("latin1");
    return isUtf8(bytes) ? bytes.toString() : undefined;
  },
  encode: (text) => (text.isWellFormed() ? Buffer.from(text) : undefined),
};

const UTF16LE: Encoding = {
  name: "utf-16le",
  decode: (bytes) => (bytes.length % 2 ? undefined : bytes.toString("utf16le")),
  encode: (text) => Buffer.from(text, "utf16le"),
};

const UTF16BE: Encoding = {
  name: "utf-16be",
  decode: (bytes) => (bytes.length % 2 ? undefined : UTF16LE.decode(Buffer.from(bytes).swap16())),
  encode: (text) => Buffer.from(text, "utf16le").swap16(),
};

/**
 * For text in an encoding that nobody named. ASCII is read as such. Every other byte becomes the
 * lone surrogate U+DC00 + byte, which no literal matches and which is written back as that byte.
 */
const UNKNOWN: Encoding = {
  name: "unknown",
  isUnknown: true,
  decode: (bytes) => {
    const raw = bytes.toString("latin1");
    return raw.replace(isShiftJis(raw) ? SHIFT_JIS_UNIT : /[\x80-\xff]/g, (unit) =>
      unit.replace(/[^]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0))),
    );
  },
  encode: (text) =>
    /[^\0-\x7f\udc00-\udcff]/.test(text) ? undefined : Buffer.from(text, "latin1"),
};

// The second byte of a Shift-JIS character can look like a letter or a backslash.
const SHIFT_JIS_UNIT = /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]|[\xa1-\xdf]/g;

/** Well-formed Shift-JIS that holds a pair which Windows-1252 text would hardly hold. */
function isShiftJis(raw: string): boolean {
  if (/[\x80-\xff]/.test(raw.replace(SHIFT_JIS_UNIT, ""))) return false;
  return /[\x81-\x84\x88-\x90]|[\x81-\x9f][\x80-\xfc\\[\]{|}^@`~]/.test(raw);
}

function withBom(inner: Encoding, ...bomBytes: number[]): Encoding & { bom: Buffer } {
  const bom = Buffer.from(bomBytes);
  return {
    ...inner,
    name: `${inner.name}+bom`,
    bom,
    decode: (bytes) => inner.decode(bytes.subarray(bom.length)),
    encode: (text) => {
      const body = inner.encode(text);
      return body && Buffer.concat([bom, body]);
    },
  };
}

const UNKNOWN_WITH_BOM = withBom(UNKNOWN, 0xef, 0xbb, 0xbf);
const WITH_BOM = [
  withBom(UTF8, 0xef, 0xbb, 0xbf),
  withBom(viaIconv("utf-32le"), 0xff, 0xfe, 0, 0),
  withBom(viaIconv("utf-32be"), 0, 0, 0xfe, 0xff),
  withBom(UTF16LE, 0xff, 0xfe),
  withBom(UTF16BE, 0xfe, 0xff),
];
const BUILT_IN = [UTF8, UTF16LE, UTF16BE, UNKNOWN, UNKNOWN_WITH_BOM, ...WITH_BOM];

function loadIconv(): typeof Iconv {
  return createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
}

function viaIconv(name: string): Encoding {
  const decode = (bytes: Buffer): string => loadIconv().decode(bytes, name, { stripBOM: false });
  const encode = (text: string): Buffer => loadIconv().encode(text, name, { addBOM: false });
  return {
    name,
    decode: (bytes) => {
      const text = decode(bytes);
      return encode(text).equals(bytes) ? text : undefined;
    },
    encode: (text) => {
      const bytes = encode(text);
      return decode(bytes) === text ? bytes : undefined;
    },
  };
}

export function findEncoding(name: string): Encoding | undefined {
  const lower = name.toLowerCase().replace(/^utf-?/, "utf-");
  const builtIn = BUILT_IN.find((encoding) => encoding.name === lower);
  if (builtIn) return builtIn;
  if (lower === "utf-16") return UTF16LE;
  return loadIconv().encodingExists(name) ? viaIconv(lower) : undefined;
}

/** True when a line feed is not the single byte 0x0A. */
export function isWideEncoding(encoding: Encoding): boolean {
  return /^(utf-(16|32)|ucs)/.test(encoding.name);
}

export function encodingFromBom(bytes: Buffer): Encoding | undefined {
  return WITH_BOM.find(({ bom }) => bom.every((byte, at) => bytes[at] === byte));
}

/** Detects UTF-16 with no BOM that opens with ASCII: every other byte is zero. */
export function detectUtf16ByOpening(bytes: Buffer): Encoding | undefined {
  const head = bytes.toString("latin1", 0, 4);
  if (/^([^\0]\0){2}/.test(head)) return UTF16LE;
  return /^(\0[^\0]){2}/.test(head) ? UTF16BE : undefined;
}

export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
}

/** Why bytes are not read as text. An ordinary binary file has no reason worth reporting. */
export interface NotText {
  readonly text?: undefined;
  readonly reason: string | undefined;
  /** The likely text, which is used to tell whether a rule has missed anything. */
  readonly guess?: string | undefined;
}

/** Reads a file as text. A BOM decides first, then well-formed UTF-8, then the declared encoding. */
export function decodeFile(bytes: Buffer, declared?: Encoding): DecodedText | NotText {
  const byBom = encodingFromBom(bytes);
  const wide =
    byBom ?? (declared && isWideEncoding(declared) && bytes.includes(0) ? declared : undefined);
  if (wide) {
    const encoding = isWideEncoding(wide) || isUtf8(bytes) ? wide : UNKNOWN_WITH_BOM;
    const text = encoding.decode(bytes);
    if (text === undefined) return { reason: `it is not well-formed ${wide.name}` };
    return text.includes("\0") ? { reason: undefined } : { text, encoding };
  }
  if (bytes.includes(0)) return explainNul(bytes);
  const utf8 = UTF8.decode(bytes);
  if (utf8?.startsWith("%PDF-")) return { reason: undefined };
  const narrow = declared && !isWideEncoding(declared) ? declared : undefined;
  if (utf8 !== undefined) return { text: utf8, encoding: narrow && isAscii(bytes) ? narrow : UTF8 };
  // eslint-disable-next-line no-control-regex -- no text encoding uses these bytes
  if (/^%PDF-|[\x01-\x06\x10-\x19]/.test(bytes.toString("latin1"))) return { reason: undefined };
  const encoding = narrow ?? UNKNOWN;
  const text = encoding.decode(bytes);
  if (text === undefined) return { reason: `it is not well-formed ${encoding.name}` };
  return { text, encoding };
}

function explainNul(bytes: Buffer): NotText {
  const detected = detectUtf16(bytes);
  const wide = detected ? findEncoding(detected) : detectUtf16ByOpening(bytes);
  const guess = wide?.decode(bytes);
  if (wide && guess !== undefined && !guess.includes("\0")) {
    return { reason: `it looks like UTF-16 with no BOM: set encoding: ${wide.name}`, guess };
  }
  // A source file with a stray NUL is worth a notice. An image or an archive is not.
  const text = UTF8.decode(bytes);
  // eslint-disable-next-line no-control-regex -- runs of these mark real binary data
  if (text === undefined || /\0\0|[\x01-\x06\x10-\x19]/.test(text)) return { reason: undefined };
  return { reason: "it holds a NUL byte, so it counts as binary", guess: text };
}
