import { ts } from "ts-morph";
import { findLineStarts } from "../../../text/lines.js";
import type { Place } from "../../../text/messages/notices.js";
import type { FileHost } from "../compiler/file-host.js";
import { placeInFile } from "../compiler/locations.js";
import type { LoadedProgram } from "../compiler/program.js";

export interface CompilerError {
  /** The same for two errors that differ only in how they are worded. */
  readonly kind: number;
  readonly message: string;
  readonly start: Place;
  readonly end: Place;
  /** The declarations that the compiler points to as the cause. */
  readonly related: readonly Place[];
}

/** The compiler has a second code for many errors, for when it can suggest a similar name. */
const SAME_ERRORS = [
  [2339, 2551, 2568, 2550, 2576],
  [2304, 2552, 2570, 2662, 2663, 18004],
  [2305, 2724, 2614, 2694],
  [2322, 2820, 2353, 2561, 2559, 2560, 2739, 2740, 2741, 2345, 2375, 2379],
  [4113, 4117],
  [7053, 7052],
];
const KIND_BY_CODE = new Map(
  SAME_ERRORS.flatMap(([kind = 0, ...codes]) => codes.map((code) => [code, kind])),
);

/** A cycle or a limit is reported wherever the compiler first meets it, which differs between runs. */
const ORDER_DEPENDENT_CODES = new Set([2321, 2456, 2502, 2589, 2590, 2615, 7022, 7023, 7024]);

export function listErrors({ compiler, files }: LoadedProgram, path: string): CompilerError[] {
  const file = compiler.getSourceFile(files.fileNameOf(path));
  if (!file) return [];
  return [...compiler.getSyntacticDiagnostics(file), ...compiler.getSemanticDiagnostics(file)]
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .filter(({ code }) => !ORDER_DEPENDENT_CODES.has(code))
    .map(({ code, messageText, start = 0, length = 0, relatedInformation = [] }) => ({
      kind: KIND_BY_CODE.get(code) ?? code,
      message: `${typeof messageText === "string" ? messageText : messageText.messageText} (TS${code})`,
      start: placeInFile(files, file, start),
      end: placeInFile(files, file, start + length),
      related: relatedInformation.flatMap((cause) =>
        cause.file && files.pathOf(cause.file.fileName)
          ? placeInFile(files, cause.file, cause.start ?? 0)
          : [],
      ),
    }));
}

/** False for JavaScript that the user's own compiler does not check. */
export function isCheckedByUser(file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  const isJavaScript = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  const { checkJsDirective } = file as { checkJsDirective?: { enabled: boolean } };
  return !isJavaScript || (checkJsDirective?.enabled ?? options.checkJs ?? false);
}

export function offsetOfPlace(files: FileHost, { path, line = 1, column = 1 }: Place): number {
  return (findLineStarts(files.textOf(path) ?? "")[line - 1] ?? 0) + column - 1;
}
