import { ts } from "ts-morph";
import { formatLocation } from "../../../text/lines.js";
import type { FileHost } from "./file-host.js";

/** Returns the path of a node's file. For a library's file, the path starts at node_modules. */
export function pathOfNode(files: FileHost, node: ts.Node): string {
  return pathOfFile(files, node.getSourceFile().fileName);
}

export function pathOfFile(files: FileHost, fileName: string): string {
  return files.pathOf(fileName) ?? fileName.replace(/^.*\/(?=node_modules\/)/, "");
}

export function formatNodeLocation(files: FileHost, node: ts.Node): string {
  const file = node.getSourceFile();
  const start = (ts.getNameOfDeclaration(node as ts.Declaration) ?? node).getStart(file);
  const path = pathOfNode(files, node);
  const text = files.pathOf(file.fileName) === undefined ? undefined : files.textOf(path);
  return formatLocation(path, text ?? file.text, start);
}
