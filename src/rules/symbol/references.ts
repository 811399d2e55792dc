import { RepomendError } from "../../base/errors.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { compareNames } from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { TextEdit } from "../../text/edits.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { fullName, hasWord, type SymbolRule } from "./compiler/identifiers.js";
import { GuardedParser } from "./compiler/limits.js";
import { pathOfNode } from "./compiler/places.js";
import { createProgramLoader, type ProgramLoader, type Program } from "./compiler/program.js";
import { refuseClashes } from "./rename/clashes.js";
import { noticesOf, withLeftOutFiles } from "./rename/notices.js";
import { rewrite } from "./rename/rewrite.js";
import { touches } from "./search/group.js";
import { search } from "./search/search.js";
import { nameStart, siteOf, type Site } from "./search/sites.js";
import { declaringSites, isRenamed, memberDeclarations } from "./search/target.js";
import type { Use } from "./search/uses.js";

type SearchResult = ProjectFindings | "done" | "undeclared";

/** Finds the references of the symbol that `path` declares. Importing this loads the compiler. */
export async function findReferences(
  rule: SymbolRule,
  project: ProjectView,
  path: string,
): Promise<SearchResult> {
  const parser = new GuardedParser(rule);
  for (;;) {
    const loader = await createProgramLoader(project, path, rule.name, parser);
    try {
      const found = await findWith(loader, rule, project, path);
      const reason = parser.leftOut.get(loader.files.fileNameOf(path));
      if (reason) {
        throw new RepomendError("rule", `rule "${rule.id}" cannot read ${path}`, {
          details: [reason],
          hint: "Make this change by hand, or with a text rule.",
        });
      }
      if (typeof found === "string") return found;
      return withLeftOutFiles(found, rule, loader.files, parser.leftOut);
    } catch (thrown) {
      if (!isStackOverflow(thrown)) throw thrown;
      if (parser.leaveOutDeepFiles()) continue;
      throw new RepomendError(
        "rule",
        `rule "${rule.id}" cannot follow ${fullName(rule)} from ${path}`,
        {
          details: [
            "a chain of imports, re-exports or types is too long for the TypeScript compiler",
          ],
          hint: "Shorten the chain, or make this change with a text rule.",
          cause: thrown,
        },
      );
    }
  }
}

async function findWith(
  loader: ProgramLoader,
  rule: SymbolRule,
  project: ProjectView,
  path: string,
): Promise<SearchResult> {
  const { owners, name, newName } = rule;
  const file = loader.parse(path);
  if (!file) return "undeclared";
  if (newName && owners.length === 0 && isRenamed(file, name, newName)) return "done";
  const [first, ...rest] = declaringSites(rule, loader.files, file, owners[0] ?? name);
  if (!first) {
    // A later rule may have renamed the owner too.
    const isDone =
      !rule.once && newName && hasWord(file.text, newName) && !hasWord(file.text, name);
    return isDone && owners.length > 0 ? "done" : "undeclared";
  }
  if (owners.length > 0) {
    // Most owners show their members without any import being followed.
    const state =
      memberState(
        rule,
        loader.load([path], () => false),
        first,
      ) ?? memberState(rule, loader.load([path]), first);
    if (state !== "declared") return state ?? "undeclared";
  }

  const query = { rule, project, loader, path, declaring: [first, ...rest] } as const;
  const found = await search(query);
  const uses = found.uses.filter((use) => touches(found.group, use.declarations));
  if (newName) refuseClashes({ rule, newName, program: found.program, group: found.group, uses });

  const declared = new Set(newName ? [] : found.target.map(siteOf));
  const bySite = new Map<Site, Use[]>();
  for (const use of uses) bySite.set(use.site, [...(bySite.get(use.site) ?? []), use]);
  const places = [...bySite.keys()]
    .filter((site) => !declared.has(site))
    .map((site) => ({ site, path: pathOfNode(loader.files, site), start: nameStart(site) }))
    .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start);
  const findings = {
    matches: places.map((one) => ({
      path: one.path,
      start: one.start,
      end: one.start + name.length,
    })),
    notices: await noticesOf(query, found, uses),
  };
  if (!newName) return findings;

  const edits = new Map<string, TextEdit[]>();
  for (const place of places) {
    const edit = rewrite(place.site, bySite.get(place.site) ?? [], newName);
    if (edits.has(place.path)) edits.get(place.path)?.push(edit);
    else edits.set(place.path, [edit]);
  }
  return { ...findings, edits };
}

function memberState(
  rule: SymbolRule,
  program: Program,
  owner: Site,
): "declared" | "done" | undefined {
  const has = (name: string): boolean => memberDeclarations(rule, program, owner, name).length > 0;
  if (has(rule.name)) return "declared";
  return rule.newName !== undefined && has(rule.newName) ? "done" : undefined;
}
