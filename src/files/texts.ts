import { keepBytes } from "./disk.js";
import {
  type Decoded,
  decodeFile,
  type Encoding,
  encodingNamed,
  isUnknown,
  type NotText,
} from "./encoding.js";
import type { Source, SourceFile } from "./source.js";

export interface LoadedText extends Decoded {
  readonly bytes: Buffer;
  /** Git converts it to UTF-8 on the way in, as `working-tree-encoding` says. */
  readonly convertedByGit: boolean;
}

export type TextLoader = (file: SourceFile, declared?: Encoding) => LoadedText | NotText;

/** Makes files readable as text, as far as their bytes and their git attributes allow. */
export async function openTexts(source: Source, files: readonly SourceFile[]): Promise<TextLoader> {
  const [read, attributes] = await Promise.all([source.open(files), source.attributes(files)]);
  return (file, declared) => {
    const { filter, binary, workingTreeEncoding } = attributes.get(file.path) ?? {};
    if (binary) return { reason: undefined };
    const bytes = read(file);
    if (!Buffer.isBuffer(bytes)) return bytes;
    const onDisk =
      workingTreeEncoding && source.kind === "disk"
        ? encodingNamed(workingTreeEncoding)
        : undefined;
    const decoded = decodeFile(bytes, workingTreeEncoding ? onDisk : declared);
    if (decoded.text === undefined) return decoded;
    if (decoded.text.startsWith("version https://git-lfs.github.com/spec/")) {
      return { reason: "it is a Git LFS pointer", guess: decoded.text };
    }
    if (filter) return { reason: `git stores it through filter=${filter}`, guess: decoded.text };
    return { ...decoded, bytes: keepBytes(bytes), convertedByGit: onDisk !== undefined };
  };
}

export const NEEDS_ENCODING =
  "it is not UTF-8, so non-ASCII text cannot be sought in it: set encoding";

/** Whether a text holds all of `containing` and none of `lacking`; nothing when that cannot be told. */
export function passesFilters(
  { text, encoding }: Decoded,
  {
    containing,
    lacking,
  }: { readonly containing: readonly string[]; readonly lacking: readonly string[] },
): boolean | undefined {
  if (isUnknown(encoding) && /\P{ASCII}/u.test([...containing, ...lacking].join("")))
    return undefined;
  const holds = (literal: string): boolean =>
    text.includes(literal) ||
    (literal.includes("\n") && text.replaceAll("\r\n", "\n").includes(literal));
  return containing.every(holds) && !lacking.some(holds);
}
