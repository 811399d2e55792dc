// An ESLint rule: no folder may import another that leads back to it, directly or not.
// A folder's own files and each of its subfolders count as separate folders.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const RELATIVE_IMPORT = /(?:\bfrom |\bimport\()"(\.[^"]+)"/g;

/** For each folder under `root`, the other folders that its files import. */
function readFolderGraph(root) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((one) => one.endsWith(".ts"))) {
    const folder = dirname(join(root, name));
    const imported = graph.get(folder) ?? new Set();
    for (const [, specifier] of readFileSync(join(root, name), "utf8").matchAll(RELATIVE_IMPORT))
      imported.add(dirname(resolve(folder, specifier)));
    graph.set(folder, imported);
  }
  return graph;
}

/** The shortest chain of imports from one folder to another, if there is one. */
function findChain(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [folder, chain] of chains) {
    for (const next of graph.get(folder) ?? [])
      if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return chains.get(to);
}

export function noFolderCycles(root) {
  const graph = readFolderGraph(root);
  return {
    create: (context) => ({
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration"(node) {
        const specifier = node.source?.value;
        if (!specifier?.startsWith(".")) return;
        const folder = dirname(context.filename);
        const target = dirname(resolve(folder, specifier));
        const chain = target !== folder && findChain(graph, target, folder);
        if (!chain) return;
        const names = [folder, ...chain].map((one) => `${relative(root, one)}/`);
        context.report({ node, message: `These folders import each other: ${names.join(" → ")}` });
      },
    }),
  };
}
