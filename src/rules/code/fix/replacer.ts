import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { withLineEnding } from "../../../text/lines.js";
import { callForString } from "../../contract/user-function.js";
import type { CodeReplacer } from "../code-rule.js";
import { shapeOf } from "../js/shape.js";
import { statementsOf } from "../js/statements.js";
import { contains, type Node } from "../syntax/node.js";
import { type Anatomy, type Capture, commentsIn, roleOf } from "./anatomy.js";
import { capturedCode } from "./captured.js";
import { draftOf, spells, textOf } from "./draft.js";
import { fill } from "./fill.js";
import { type Code, Declined, type Fix } from "./fix.js";
import type { Replacement } from "./holes.js";
import type { Page } from "./page.js";
import { parseTemplate, type Template } from "./template.js";

export interface Site {
  readonly page: Page;
  readonly path: string;
  readonly match: Node;
  readonly anatomy: Anatomy;
  /** The fixes made so far, last first. Those nested in this match are among them. */
  readonly nested: readonly Fix[];
  readonly isOutermost: boolean;
}

/** Gives a match's new code, or nothing when that is the code it has. May throw `Declined`. */
export type Replacer = (site: Site) => { code: Code; template: Template } | undefined;

function quote(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return `\`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``;
}

function dropsCode(node: Node): Declined {
  if (node.kind === "ERROR" || node.text === "") return new Declined("it holds a syntax error");
  return new Declined(`the fix would drop ${quote(node.text)}, which the pattern does not capture`);
}

function dropsComment(page: Page, { start, end }: Span): Declined {
  return new Declined(`the fix would drop the comment ${quote(page.text.slice(start, end))}`);
}

/** The statement that a match is all of, or else the match. */
export function statementOf(match: Node): Node {
  return match.parent?.kind === "expression_statement" && match.isNamed && !match.isComment
    ? match.parent
    : match;
}

function isTerminated({ match, anatomy }: Site): boolean {
  const { last } = statementOf(match);
  return last?.text === ";" && last.start >= anatomy.end;
}

/** A rule's `replace`: a string with its holes found, or a function. */
export type Recipe = Replacement | { readonly id: string; readonly replace: CodeReplacer };

export const replacerFor = memoizeWeakly((recipe: Recipe): Replacer =>
  "holes" in recipe ? templateReplacer(recipe) : functionReplacer(recipe.id, recipe.replace),
);

function templateReplacer(replacement: Replacement): Replacer {
  const templates = new Map<string, Template>();
  const names = [...new Set(replacement.holes.map(({ name }) => name))];
  return (site) => {
    const { page, match, anatomy } = site;
    const { captures, items } = anatomy;
    const role = roleOf(match);
    const key = [page.grammar.name, role, ...names.map((name) => captures.get(name)?.role)].join();
    const template =
      templates.get(key) ??
      parseTemplate(page.grammar, replacement, role, (name) => captures.get(name)?.role ?? "other");
    templates.set(key, template);

    const [uncaptured] = anatomy.uncaptured;
    if (uncaptured) throw dropsCode(uncaptured);
    const used = names.flatMap((name) => captures.get(name) ?? []);
    for (const { capture } of match.isComment ? [] : items) {
      if (!capture || used.includes(capture)) continue;
      const lost = commentsIn(page.grammar, capture).find(
        (comment) => !used.some((kept) => contains(kept, comment)),
      );
      if (lost) throw dropsComment(page, lost);
    }
    const code = fill({ ...site, template, terminated: isTerminated(site) });
    return !code.trailer && spells(page, code.draft, anatomy) ? undefined : { code, template };
  };
}

function functionReplacer(id: string, replace: CodeReplacer): Replacer {
  return (site) => {
    const { page, path, match, anatomy } = site;
    // Only in JS can a nested fix be fitted before the function pastes it somewhere.
    const nested = page.grammar.family === "program" ? [] : site.nested;
    const read = (capture: Capture): string =>
      textOf(page, capturedCode(page, capture, nested).draft);
    const whole: Capture = { start: match.start, end: match.end, nodes: [match], role: "other" };
    const text = read(whole);
    const captures = Object.fromEntries(
      [...anatomy.captures].map(([name, capture]) => [name, read(capture)]),
    );
    const result = callForString(id, path, () => replace({ text, path, captures }));
    if (result === text) return undefined;

    const uncaptured = anatomy.uncaptured.find(
      (node) => node.text === "" || !result.includes(node.text),
    );
    if (uncaptured) throw dropsCode(uncaptured);
    const lost = commentsIn(page.grammar, whole).find(
      (comment) =>
        comment.start < anatomy.end &&
        !match.isComment &&
        !result.includes(page.text.slice(comment.start, comment.end).trimEnd()),
    );
    if (lost) throw dropsComment(page, lost);

    // The source keeps its own semicolon, and the comment that the grammar counts as part of it.
    const tail = page.text.slice(anatomy.end, match.end);
    let written = result.trim();
    if (tail !== "" && written.endsWith(tail)) written = written.slice(0, -tail.length);
    else if (isTerminated(site)) written = written.replace(/;$/, "");
    const template = parseTemplate(
      page.grammar,
      { text: written, holes: [] },
      roleOf(match),
      () => "other",
    );
    const { root, statements, trailer, tokens } = template;
    const body = written.slice(0, written.length - trailer.length);
    const draft = draftOf(page, [
      text.includes("\n") && !text.includes("\r") ? body : withLineEnding(body, page.ending),
    ]);
    if (!trailer && spells(page, draft, anatomy)) return undefined;
    const code = {
      draft,
      trailer,
      shape: root && shapeOf(root),
      statements: statements && statementsOf(statements),
      endsInComment:
        tokens.at(-1)?.node?.isComment === true && !body.endsWith("*/") && !body.endsWith("-->"),
    };
    return { code, template };
  };
}
