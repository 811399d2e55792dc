import { RepomendError } from "../../base/errors.js";
import { findMemoryShortageSync } from "../../base/limits/memory.js";
import { includesInAnySpelling } from "../../text/words/accents.js";
import { copyIfShared } from "../disk/access.js";
import { decodeCheckedOut } from "../encodings/checkout-encoding.js";
import {
  type DecodedText,
  decodeFile,
  type Encoding,
  type NotText,
} from "../encodings/encoding.js";
import { type CheckedOutText, gitAgreesOnEncoding } from "../encodings/git-conversion.js";
import type { Source, SourceFile } from "./source.js";

export interface LoadedText extends DecodedText {
  readonly bytes: Buffer;
  /** It was read from disk, and git converts it from `checkoutEncoding` to UTF-8 when it is staged. */
  readonly convertedByGit: boolean;
  /** Its `working-tree-encoding` attribute. */
  readonly checkoutEncoding?: string | undefined;
  /** Git empties each `$Id: … $` in it on the way in. */
  readonly expandsIdent?: boolean | undefined;
}

export type TextLoader = (file: SourceFile, declaredEncoding?: Encoding) => LoadedText | NotText;

export async function openTexts(source: Source, files: readonly SourceFile[]): Promise<TextLoader> {
  const [read, attributes] = await Promise.all([source.open(files), source.attributes(files)]);
  return (file, declaredEncoding) => {
    const { filter, binary, ident, workingTreeEncoding } = attributes.get(file.path) ?? {};
    if (binary) return { reason: undefined };
    const bytes = read(file);
    if (!Buffer.isBuffer(bytes)) return { reason: bytes.reason ?? source.whyAbsent(file) };
    refuseIfNoRoom(file, bytes.length);
    const onDisk = source.kind === "disk";
    const convertedByGit = onDisk && workingTreeEncoding !== undefined;
    const decoded = convertedByGit
      ? decodeCheckedOut(bytes, workingTreeEncoding)
      : decodeFile(bytes, workingTreeEncoding ? undefined : declaredEncoding);
    if (decoded.text === undefined) return decoded;
    if (decoded.text.startsWith("version https://git-lfs.github.com/spec/")) {
      return { reason: "it is a Git LFS pointer", guess: decoded.text };
    }
    if (filter) return { reason: `git stores it through filter=${filter}`, guess: decoded.text };
    return {
      ...decoded,
      bytes: copyIfShared(bytes),
      convertedByGit,
      checkoutEncoding: workingTreeEncoding,
      expandsIdent: onDisk && ident,
    };
  };
}

/** A pattern that is written as git shows the file could miss a character that we decode differently. */
export async function whyGitReadsOtherwise(
  { repository }: Source,
  file: CheckedOutText,
): Promise<string | undefined> {
  if (!repository || (await gitAgreesOnEncoding(repository, file))) return undefined;
  return `git reads some of its ${file.checkoutEncoding} characters otherwise, so a match may be missed`;
}

/** Files from this size on are counted against the memory that is left. */
const LARGE_FILE = 2 ** 18;

/** The estimate covers the text, its edited form, one temporary copy, and the bytes before and after. */
function refuseIfNoRoom({ path }: SourceFile, size: number): void {
  const shortage =
    size >= LARGE_FILE && findMemoryShortageSync({ heap: 3 * size, total: 6 * size });
  if (!shortage) return;
  throw new RepomendError("rule", `to work on ${path} would take ${shortage}`, {
    hint: "Raise that limit, lower maxFileSize, or take fewer files at a time.",
  });
}

export const NEEDS_ENCODING =
  "it is not UTF-8, so non-ASCII text cannot be sought in it: set encoding";

/** Whether a text holds all of `containing` and none of `lacking`. Undefined if that is unknown. */
export function passesContentFilters(
  { text, encoding }: DecodedText,
  { containing, lacking }: Readonly<Record<"containing" | "lacking", readonly string[]>>,
): boolean | undefined {
  if (encoding.isUnknown && /\P{ASCII}/u.test([...containing, ...lacking].join("")))
    return undefined;
  const holds = (literal: string): boolean =>
    includesInAnySpelling(text, literal) ||
    (literal.includes("\n") && includesInAnySpelling(text.replaceAll("\r\n", "\n"), literal));
  return containing.every(holds) && !lacking.some(holds);
}
