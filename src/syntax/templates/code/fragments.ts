import { ts } from "ts-morph";
import { messageOf } from "../../../base/errors.js";
import { isStackOverflow } from "../../../base/limits/stack.js";
import { type MappedText, sliceMapped } from "./mapped-text.js";
import {
  findFreeVariables,
  findNodes,
  hasSyntaxErrors,
  listBoundNames,
  parseCode,
} from "./script-syntax.js";
import { UnreadableTemplate, type UnreadPart } from "./translation.js";
import { type CodePatch, CodeWriter } from "./writer.js";

/** What a piece of code in a template can be, with the text that makes a whole script of it. */
const WRAPPERS = {
  expression: ["async()=>(", "\n)"],
  statements: ["async()=>{", "\n}"],
  parameters: ["(", "\n)=>{}"],
} as const;

export type FragmentKind = keyof typeof WRAPPERS;

/** A use of a variable that the fragment does not declare. */
export interface FreeVariable {
  readonly node: ts.Identifier;
  readonly piece: MappedText;
  readonly start: number;
  readonly end: number;
}

export interface Fragment {
  readonly variables: readonly FreeVariable[];
  /** The names that parameters declare. */
  readonly declared: readonly string[];
  /** True for an expression that gives a function without calling one, such as `a.b` or `() => 1`. */
  readonly isFunctionValue: boolean;
}

/** Returns undefined if the piece is not code of that kind. */
export function parseFragment(piece: MappedText, kind: FragmentKind): Fragment | undefined {
  const [before, after] = WRAPPERS[kind];
  const file = parseCode(before + piece.text + after);
  const [wrapper] = findNodes(file, ts.isArrowFunction);
  if (hasSyntaxErrors(file) || wrapper?.end !== file.end) return undefined;
  const variables = findFreeVariables(wrapper).map((node) => {
    const span = { start: node.getStart() - before.length, end: node.end - before.length };
    return { node, piece: sliceMapped(piece, span), ...span };
  });
  const value = ts.isParenthesizedExpression(wrapper.body) ? wrapper.body.expression : wrapper.body;
  const kinds = [ts.isIdentifier, ts.isPropertyAccessExpression, ts.isFunctionLike];
  return {
    variables,
    declared: wrapper.parameters.flatMap(({ name }) => listBoundNames(name)),
    isFunctionValue: kinds.some((isKind) => isKind(value)),
  };
}

/** Copies code, with the patches that `patchOf` gives for its free variables. */
export function writeFragment(
  code: CodeWriter,
  piece: MappedText,
  kind: FragmentKind,
  patchOf: (variable: FreeVariable) => CodePatch | undefined,
): Fragment | undefined {
  const fragment = parseFragment(piece, kind);
  if (!fragment) {
    if (kind === "parameters") throw new UnreadableTemplate("it has a syntax error");
    code.recordUnread(piece, "that expression has a syntax error");
    code.write("__unknown()");
    return undefined;
  }
  code.copy(
    piece,
    fragment.variables.flatMap((variable) => patchOf(variable) ?? []),
  );
  if (piece.text.includes("//")) code.write("\n");
  return fragment;
}

/**
 * Appends the statements that `translate` writes for a template. If it fails, or they do not parse,
 * `markup` is recorded as unread in their place, and the result is false.
 */
export function writeTemplate(
  code: CodeWriter,
  markup: readonly MappedText[],
  translate: (template: CodeWriter) => void,
  kind: UnreadPart["kind"] = "markup",
): boolean {
  const template = new CodeWriter(code);
  try {
    translate(template);
    if (hasSyntaxErrors(parseCode(`async function f() {${template.text}}`)))
      throw new UnreadableTemplate("it has syntax that is not supported");
  } catch (thrown) {
    for (const piece of markup) code.recordUnread(piece, describeFailure(thrown), kind);
    return false;
  }
  code.appendTemplate(template);
  return true;
}

/** The compiler is the user's, of any version, so it may throw anything or return any tree. */
function describeFailure(thrown: unknown): string {
  if (thrown instanceof UnreadableTemplate) return thrown.message;
  if (isStackOverflow(thrown)) return "it nests too deeply";
  return `its compiler says: ${messageOf(thrown).split(/\n|\.(?: |$)| at column /)[0]}`;
}
