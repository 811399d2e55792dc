import type { SgNode } from "@ast-grep/napi";
import type { TextEdit } from "../../../text/edits.js";
import type { Finding, TextFile } from "../../contract/matcher.js";
import type { Query } from "../search/query.js";
import { contains, locate, type Node } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { dissect } from "./anatomy.js";
import { type Draft, editsFor, textOf } from "./draft.js";
import { fitSite } from "./fit-site.js";
import { Declined, type Fix } from "./fix.js";
import { type Page, pageOf } from "./page.js";
import { place } from "./place.js";
import { regroup } from "./regroup.js";
import { type Recipe, type Replacer, replacerFor } from "./replacer.js";

interface Job {
  readonly page: Page;
  readonly path: string;
  readonly query: Query;
  readonly replacer: Replacer;
  readonly matches: readonly Match[];
}

interface Match {
  readonly native: SgNode;
  readonly node: Node;
  readonly isOutermost: boolean;
}

interface Outcome {
  /** The fixes that lie in no other, in order. */
  readonly outermost: readonly Fix[];
  /** Each match's fix, or why it has none. A match that its fix would not change is absent. */
  readonly results: ReadonlyMap<Node, Fix | string>;
}

// The new text of every match in a deep nest would take quadratic time, and nobody reads it.
const LONGEST_SHOWN = 2000;

/** The findings for a script's matches, which are given in source order, outer before inner. */
export async function rewrite(
  file: TextFile,
  script: Script,
  natives: readonly SgNode[],
  { query, recipe }: { query: Query; recipe: Recipe },
): Promise<Finding[]> {
  let near = await treeOf(script);
  const page = pageOf(script, near, file.text);
  let reach = 0;
  const matches = natives.map((native) => {
    near = locate(near, native);
    const isOutermost = near.start >= reach;
    reach = Math.max(reach, near.end);
    return { native, node: near, isOutermost };
  });
  const job = { page, path: file.path, query, replacer: replacerFor(recipe), matches };

  const refused = new Set<object>();
  for (;;) {
    const { outermost, results } = fixInsideOut(job, refused);
    const { patches } = place(page, outermost);
    const torn = page.grammar.family === "program" ? await regroup(page, patches) : [];
    for (const owner of torn) refused.add(owner);
    if (torn.length > 0) continue;

    const made = new Map<Fix, { edits: TextEdit[]; draft: Draft }>();
    for (const { fix, draft, ...span } of patches) {
      made.set(fix, {
        edits: [...(made.get(fix)?.edits ?? []), ...editsFor(page, span, draft)],
        draft,
      });
    }
    return matches.flatMap(({ node }): Finding[] => {
      const { start, end } = node;
      const result = results.get(node);
      if (result === undefined) return [];
      if (typeof result === "string") return [{ start, end, declined: result }];
      const { edits = [], draft = result.code.draft } = made.get(result) ?? {};
      if (made.has(result) && edits.length === 0) return [];
      if (!made.has(result) && end - start > LONGEST_SHOWN) return [{ start, end, edits }];
      const tail = draft.head === "" || draft.last === ";" ? "" : page.text.slice(result.end, end);
      return [{ start, end, edits, replacement: textOf(page, draft) + tail }];
    });
  }
}

function fixInsideOut(
  { page, path, query, replacer, matches }: Job,
  refused: ReadonlySet<object>,
): Outcome {
  const results = new Map<Node, Fix | string>();
  const fixes: Fix[] = [];
  for (const { native, node: match, isOutermost } of matches.toReversed()) {
    try {
      if (refused.has(match)) throw new Declined("its replacement would not hold together here");
      const anatomy = dissect(query, match, native);
      if (!anatomy) throw new Declined("it is not clear which of its code the pattern captures");
      const site = { page, path, match, anatomy, nested: fixes, isOutermost };
      const made = replacer(site);
      if (!made) continue;
      const { node, code } = fitSite(site, made.template, made.code);
      const inner = fixes.splice(fixes.findLastIndex((fix) => !contains(node, fix)) + 1);
      const fix = { start: anatomy.start, end: anatomy.end, node, code, inner };
      fixes.push(fix);
      results.set(match, fix);
    } catch (thrown) {
      if (!(thrown instanceof Declined)) throw thrown;
      results.set(match, thrown.message);
    }
  }
  return { outermost: fixes.reverse(), results };
}
