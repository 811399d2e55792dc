import { ts } from "ts-morph";
import { formatPlace, placeAt, type Place } from "../../../text/messages/notices.js";
import type { FileHost } from "./file-host.js";

/** Returns the path of a node's file. For a library's file, the path starts at node_modules. */
export function pathOfNode(files: FileHost, node: ts.Node): string {
  return pathOfFile(files, node.getSourceFile().fileName);
}

export function pathOfFile(files: FileHost, fileName: string): string {
  return files.pathOf(fileName) ?? fileName.replace(/^.*\/(?=node_modules\/)/, "");
}

export function formatNodeLocation(files: FileHost, node: ts.Node): string {
  return formatPlace(placeOfNode(files, node));
}

export function placeOfNode(files: FileHost, node: ts.Node): Place {
  const file = node.getSourceFile();
  const start = (ts.getNameOfDeclaration(node as ts.Declaration) ?? node).getStart(file);
  return placeInFile(files, file, start);
}

/** The place, in the user's own text, of an offset in what the compiler reads. */
export function placeInFile(files: FileHost, file: ts.SourceFile, offset: number): Place {
  const path = pathOfFile(files, file.fileName);
  const text = files.pathOf(file.fileName) === undefined ? undefined : files.textOf(path);
  return placeAt(path, text ?? file.text, offset);
}
