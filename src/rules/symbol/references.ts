import { ts } from "ts-morph";
import { RepomendError } from "../../base/errors.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { addToGroup, groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { TextEdit } from "../../text/edits.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { refuseClashes } from "./clashes.js";
import { fullName, type SymbolRule } from "./compiler/identifiers.js";
import { pathOfNode } from "./compiler/locations.js";
import { GuardedParser } from "./compiler/parser.js";
import { createProgramLoader } from "./compiler/program.js";
import { includesAny } from "./search/grouping/rename-group.js";
import type { NameUse } from "./search/meaning/uses.js";
import { describeSkippedFiles, listSymbolNotices } from "./search/notices.js";
import { searchSymbol } from "./search/search.js";
import { type NameNode, nameNodeOf, nameStart } from "./search/syntax/name-nodes.js";
import { createQuery, type NoSymbol, type SymbolQuery } from "./search/target.js";

/** Finds the references of the symbol that `path` declares. Importing this loads the compiler. */
export async function findSymbolReferences(
  rule: SymbolRule,
  project: ProjectView,
  path: string,
): Promise<ProjectFindings | NoSymbol> {
  const parser = new GuardedParser(rule);
  // After a stack overflow, the search starts again without the deeply nested files.
  for (;;) {
    const loader = await createProgramLoader(project, path, parser);
    try {
      const query = createQuery(loader, path);
      const result = typeof query === "string" ? query : await collectFindings(query);
      const reason = parser.skippedFiles.get(loader.files.fileNameOf(path));
      if (reason) {
        throw new RepomendError("rule", `rule "${rule.id}" cannot read ${path}`, {
          details: [reason],
          hint: "Make this change by hand, or with a text rule.",
        });
      }
      if (typeof result === "string") return result;
      return { ...result, skipped: describeSkippedFiles(loader, parser.skippedFiles) };
    } catch (cause) {
      if (!isStackOverflow(cause)) throw cause;
      if (parser.skipDeepFiles()) continue;
      const title = `rule "${rule.id}" cannot follow ${fullName(rule)} from ${path}`;
      const why = "a chain of imports, re-exports or types is too long for the TypeScript compiler";
      const hint = "Shorten the chain, or make this change with a text rule.";
      throw new RepomendError("rule", title, { details: [why], hint, cause });
    }
  }
}

async function collectFindings(query: SymbolQuery): Promise<ProjectFindings> {
  const { rule, files } = query.loader;
  const { name, newName } = rule;
  const search = await searchSymbol(query);
  const { program, group } = search;
  const uses = search.uses.filter((use) => includesAny(group, use.declarations));
  if (newName) refuseClashes({ rule, newName, program, group, uses });

  const usesByNode = groupBy(uses, (use) => use.node);
  // A ban reports the references, but not the declaration itself.
  const allowed = new Set(newName ? [] : search.target.map(nameNodeOf));
  const references = [...usesByNode.keys()]
    .filter((node) => !allowed.has(node))
    .map((node) => ({ node, path: pathOfNode(files, node), start: nameStart(node) }))
    .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start);
  const matches = references.map(({ path, start }) => ({ path, start, end: start + name.length }));
  const notices = await listSymbolNotices(search, uses);
  if (!newName) return { matches, notices };

  const edits = new Map<string, TextEdit[]>();
  for (const { node, path } of references)
    addToGroup(edits, path, createRenameEdit(node, usesByNode.get(node) ?? [], newName));
  return { matches, notices, edits };
}

/** `uses` are the node's uses of the symbol. A shorthand is expanded if only one side is renamed. */
function createRenameEdit(node: NameNode, uses: NameUse[], newName: string): TextEdit {
  const { parent, text: oldName } = node;
  const start = nameStart(node);
  const end = start + oldName.length;
  const isSpecifier = ts.isImportOrExportSpecifier(parent);
  if (isSpecifier && parent.propertyName) {
    const otherSide = parent.name === node ? parent.propertyName : parent.name;
    // Write `a` rather than `a as a`, unless that would delete a comment.
    if (ts.isIdentifier(otherSide) && otherSide.text === newName && !parent.getText().includes("/"))
      return { start: parent.propertyName.getStart(), end: parent.name.end, text: newName };
  }
  const side = uses.length === 1 ? uses[0]?.side : undefined;
  if (side === undefined) return { start, end, text: newName };
  const sides = side === "left" ? [newName, oldName] : [oldName, newName];
  return { start, end, text: sides.join(isSpecifier ? " as " : ": ") };
}
