// Inserts and removes whole statements, with their lines.
import type { Comment, Node } from "oxc-parser";
import { byStart, type Span, type TextEdit } from "../../../text/edits.js";
import { runsBefore } from "../run-order.js";
import type { AnalysedScript } from "../scopes.js";
import { isNextLineDirective } from "./directives.js";
import { type ImportStyle, listImportStatements } from "./style.js";

/** Code that starts with one of these would continue a statement that has no semicolon. */
const CONTINUES_STATEMENT = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*(?:[([`+-]|\/[^/*]|<(?!\/))/;
/** Comments that are about the file, and not about the statement below them. */
const ABOUT_FILE =
  /licen[sc]e|copyright|@(?:file\w*|module|packageDocumentation|flow|jsx\w*|\w+-environment)\b/i;

/** Without semicolons, the `;` that protects the next line is not part of this one. */
function endOfStatement(text: string, { start, end }: Span): number {
  const lastLine = text.lastIndexOf("\n", end - 1);
  if (lastLine < start || text.slice(lastLine, end).trim() !== ";") return end;
  return start + text.slice(start, lastLine).replace(/(?:\s|(?<=\s)\/\/.*)+$/, "").length;
}

/** The white space before an offset, or undefined if there is more on its line. */
function indentBefore(text: string, offset: number): string | undefined {
  const before = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  return offset === 0 || before.trim() === "" ? before : undefined;
}

/** The start of the next line, if only white space and comments come before it. */
function startOfNextLine(text: string, offset: number): number | undefined {
  const restOfLine = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?\r?\n/y;
  restOfLine.lastIndex = offset;
  return restOfLine.test(text) ? restOfLine.lastIndex : undefined;
}

/** Inserts statements on lines of their own, after another statement. */
export function insertAfter(
  { text }: AnalysedScript,
  anchor: Span,
  statements: readonly string[],
  { lineEnding }: ImportStyle,
): TextEdit {
  const end = endOfStatement(text, anchor);
  const indent = indentBefore(text, anchor.start) ?? "";
  const lines = statements.map((statement) => indent + statement).join(lineEnding);
  const nextLine = startOfNextLine(text, end);
  const start = nextLine ?? end;
  const sharesLine = nextLine === undefined && text.slice(end).trim() !== "";
  const needsSemicolon =
    !lines.endsWith(";") && (sharesLine || CONTINUES_STATEMENT.test(text.slice(start)));
  const code = needsSemicolon ? `${lines};` : lines;
  return { start, end: start, text: nextLine ? code + lineEnding : lineEnding + code };
}

/**
 * Inserts import statements into the script block that holds the first of the sorted `uses`: after its
 * last import, or else below its `#!` line, directives and header comment. A `require` goes after the
 * last one that is sure to run before all of `uses`.
 */
export function insertImports(
  script: AnalysedScript,
  statements: readonly string[],
  uses: readonly number[],
  style: ImportStyle,
): TextEdit {
  const { text, program, blocks } = script;
  const block = blocks.find(({ end }) => (uses[0] ?? 0) <= end) ?? { start: 0, end: text.length };
  const isInBlock = ({ start, end }: Span): boolean => start >= block.start && end <= block.end;
  const body = program.body.filter(isInBlock);
  const first = body.find((node) => !("directive" in node && node.directive));
  const anchor =
    listImportStatements(script).findLast(
      (node) => isInBlock(node) && (!style.isCommonJs || runsBefore(script, node, uses)),
    ) ?? body[(first ? body.indexOf(first) : body.length) - 1];
  if (anchor) return insertAfter(script, anchor, statements, style);

  const code = first ? startWithDecorators(first) : block.end;
  const comments = script.comments.filter((comment) => isInBlock(comment) && comment.end <= code);
  const start = comments.slice(countHeaderComments(text, comments, code))[0]?.start ?? code;
  const indent = indentBefore(text, start) ?? "";
  const lines = statements.join(style.lineEnding + indent);
  const semicolon = !lines.endsWith(";") && CONTINUES_STATEMENT.test(text.slice(start)) ? ";" : "";
  // Code that was set apart from the header is set apart from the imports too.
  const isSetApart = /\n\s*\n[ \t]*$/.test(text.slice(block.start, start));
  const lineBreaks = style.lineEnding.repeat(isSetApart ? 2 : 1);
  return { start, end: start, text: lines + semicolon + lineBreaks + indent };
}

/** In `@dec export class A {}`, the statement's span leaves out the decorator. */
function startWithDecorators(statement: Node): number {
  const declared = ("declaration" in statement ? statement.declaration : undefined) ?? statement;
  const decorator = "decorators" in declared ? declared.decorators?.[0] : undefined;
  return Math.min(statement.start, decorator?.start ?? Infinity);
}

/** The comments above the first statement are the file's header, except those that belong to it. */
function countHeaderComments(text: string, comments: readonly Comment[], code: number): number {
  const startOf = (index: number): number => comments[index]?.start ?? code;
  const isFollowedByBlankLine = ({ end }: Span, index: number): boolean =>
    /\n\s*\n/.test(text.slice(end, startOf(index + 1)));
  const setApart = comments.findLastIndex(isFollowedByBlankLine) + 1;
  const ofStatement = comments.findIndex(({ type, value, start, end }, index) => {
    if (index < setApart || text.startsWith("#!", start)) return false;
    if (isNextLineDirective(text.slice(start, end))) return true;
    const isDocComment = type === "Block" && value.startsWith("*");
    return (isDocComment || setApart > 0) && !ABOUT_FILE.test(value) && !/^\/\s*</.test(value);
  });
  return ofStatement === -1 ? comments.length : ofStatement;
}

/** Replaces part of a statement. Ordinary comments that the new text lacks go on lines above it. */
export function replaceKeepingComments(
  { text, comments }: AnalysedScript,
  statement: Span,
  edit: TextEdit,
  { lineEnding }: ImportStyle,
): TextEdit {
  const lineBreak = lineEnding + (indentBefore(text, statement.start) ?? "");
  const lost = comments
    .filter(({ start, end }) => start >= edit.start && end <= edit.end)
    .map(({ start, end }) => text.slice(start, end))
    .filter((comment) => !edit.text.includes(comment) && !isNextLineDirective(comment));
  const head = lost.map((comment) => comment + lineBreak).join("");
  return {
    ...edit,
    start: statement.start,
    text: head + text.slice(statement.start, edit.start) + edit.text,
  };
}

/** Removes statements, and any blank line that this would leave doubled. `inserts` are left room. */
export function removeStatements(
  script: AnalysedScript,
  statements: readonly Span[],
  inserts: readonly Span[],
  style: ImportStyle,
): TextEdit[] {
  const { text } = script;
  const edits = statements.toSorted(byStart).map((node) => removeStatement(script, node, style));
  let runStart = 0;
  return edits.map((edit, index) => {
    const previous = edits[index - 1];
    if (previous?.end !== edit.start || previous.text !== "") runStart = edit.start;
    const isFilled = inserts.some(({ start }) => start >= runStart && start <= edit.end);
    const followsBlankLine = /(?:^|^---|\n[ \t]*|[>{])\r?\n$|^$/.test(
      text.slice(Math.max(0, runStart - 80), runStart),
    );
    const blankLine = /^[ \t]*\r?\n/.exec(text.slice(edit.end, edit.end + 80))?.[0] ?? "";
    const takesBlankLine =
      edit.text === "" && text[edit.end - 1] === "\n" && followsBlankLine && !isFilled;
    return takesBlankLine ? { ...edit, end: edit.end + blankLine.length } : edit;
  });
}

function removeStatement(script: AnalysedScript, statement: Span, style: ImportStyle): TextEdit {
  const { text } = script;
  const { start } = statement;
  const end = endOfStatement(text, statement);
  const [before, after] = [text.slice(0, start), text.slice(end)];
  const joinsNeighbours = /[^;{>\s]$/.test(before.trimEnd()) && CONTINUES_STATEMENT.test(after);
  const kept =
    joinsNeighbours && text[end - 1] === ";" && !isFirstStatement(script, statement) ? ";" : "";
  const left = replaceKeepingComments(
    script,
    statement,
    { start, end, text: kept },
    style,
  ).text.trimEnd();
  const indent = indentBefore(text, start);
  const restOfLine = /^[ \t]*(?:\r?\n|$)/.exec(after)?.[0];
  if (left !== "")
    return { start, end, text: restOfLine === undefined ? left + style.lineEnding : left };
  if (indent !== undefined && restOfLine !== undefined)
    return { start: start - indent.length, end: end + restOfLine.length, text: "" };
  return { start, end: end + (/^[ \t]*/.exec(after)?.[0].length ?? 0), text: "" };
}

function isFirstStatement({ program }: AnalysedScript, { start }: Span): boolean {
  return program.body[0]?.start === start;
}
