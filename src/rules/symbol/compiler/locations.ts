import { ts } from "ts-morph";
import {
  findGeneratedOffset,
  findNearestSource,
} from "../../../syntax/templates/code/source-map.js";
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
  const own = files.pathOf(file.fileName);
  if (own === undefined) return placeAt(pathOfFile(files, file.fileName), file.text, offset);
  const translation = files.templates.translationOf(own);
  const place = (translation && findNearestSource(translation, offset)) ?? { path: own, offset };
  return placeAt(place.path, files.textOf(place.path) ?? file.text, place.offset);
}

/** The offset in what the compiler reads for an offset in a script, which generated code may shift. */
export function toCompilerOffset(files: FileHost, path: string, offset: number): number {
  const translation = files.templates.translationOf(path);
  return (translation && findGeneratedOffset(translation, path, offset)) ?? offset;
}
