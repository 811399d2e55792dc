// modules/ knows what the names in a script refer to, and edits its imports. This file parses a
// script and analyses its scopes, bindings.ts finds what it imports, and edit/ changes that.
import { isDeepStrictEqual } from "node:util";
import type { Comment, Node, Program } from "oxc-parser";
import { loadScopeManager } from "../../base/install/bundled-parsers.js";
import { loadOxcParser } from "../../base/install/native-modules.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { applyEdits, byStart, type Span, type TextEdit } from "../../text/edits.js";
import { countAtMost } from "../../text/lines.js";
import { parseWithinLimits, type ScriptLanguage } from "../script/parse.js";

export type NameNode = Extract<Node, { type: "Identifier" | "JSXIdentifier" }>;

/** These three are the parts of scope-manager's types that are used here, with oxc's nodes in them. */
export interface Scope {
  readonly block: Node;
  readonly upper: Scope | null;
  readonly childScopes: readonly Scope[];
  readonly set: ReadonlyMap<string, Variable>;
}

export interface Variable {
  readonly name: string;
  readonly scope: Scope;
  /** The names that declare it. */
  readonly identifiers: readonly NameNode[];
  readonly references: readonly NameReference[];
}

export interface NameReference {
  readonly identifier: NameNode;
  isWrite(): boolean;
}

/** A whole script, or one script block of a component. */
export interface CodeBlock extends Span {
  readonly language: ScriptLanguage;
}

/** A file's code. The script blocks of a component count as one module. Offsets are in the file. */
export interface AnalysedScript {
  readonly text: string;
  readonly blocks: readonly CodeBlock[];
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** Every node, each before its children. */
  readonly nodes: readonly Node[];
  readonly parentOf: (node: Node) => Node | undefined;
  readonly moduleScope: Scope;
  readonly variables: readonly Variable[];
  /** The references to names that the file does not declare. */
  readonly freeNames: readonly NameNode[];
  /** The variable that a name declares or refers to. */
  readonly variableOf: (name: Node) => Variable | undefined;
}

/** Why a file cannot be analysed, and where the cause lies. */
export interface AnalysisFailure {
  readonly start: number;
  readonly problem: string;
}

/** Several rules often ask about one text, and a rule's result is the next rule's input. */
const recent: WeakRef<AnalysedScript>[] = [];
const MAX_RECENT = 32;

export async function analyseScript(
  text: string,
  blocks: readonly CodeBlock[],
): Promise<AnalysedScript | AnalysisFailure> {
  const isSame = (script: AnalysedScript | undefined): boolean =>
    script?.text === text && isDeepStrictEqual(script.blocks, blocks);
  const known = recent.map((reference) => reference.deref()).find(isSame);
  const script = known ?? (await parseAndAnalyse(text, blocks));
  if (!known && "program" in script && recent.push(new WeakRef(script)) > MAX_RECENT)
    recent.shift();
  return script;
}

async function parseAndAnalyse(
  text: string,
  blocks: readonly CodeBlock[],
): Promise<AnalysedScript | AnalysisFailure> {
  const has = (pattern: RegExp): boolean => blocks.some(({ language }) => pattern.test(language));
  const typed = has(/^dts/) ? "dts" : has(/x$/) ? "tsx" : "ts";
  const lang = has(/ts/) ? typed : "jsx";
  // scope-manager needs the ranges, and TypeScript's fields on every node.
  const tree = { astType: "ts", range: true, preserveParens: false } as const;
  const options = { ...tree, lang, sourceType: "unambiguous" } as const;
  const parsed = await parseWithinLimits(blankMarkup(text, blocks), options);
  if ("refused" in parsed) return { start: parsed.start, problem: parsed.refused };
  // CommonJS and Astro allow `return` outside a function.
  const error = parsed.errors.find(({ message }) => !message.includes("'return' statement"));
  if (error) return { start: error.labels[0]?.start ?? 0, problem: error.message };

  const { program, comments } = parsed;
  const { visitorKeys } = await loadOxcParser();
  const parents = findParents(program, visitorKeys);
  const parentOf = (node: Node): Node | undefined => parents.get(node);
  try {
    const scopes = analyseScopes(program, visitorKeys);
    return { text, blocks, program, comments, nodes: [...parents.keys()], parentOf, ...scopes };
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    return { start: 0, problem: "it nests too deeply" };
  }
}

/** Analyses the file as sorted edits of its code would leave it. */
export function analyseEdited(
  { text, blocks }: Pick<AnalysedScript, "text" | "blocks">,
  edits: readonly TextEdit[],
): Promise<AnalysedScript | AnalysisFailure> {
  const growthOf = (some: readonly TextEdit[]): number =>
    some.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  const moved = blocks.map((block) => ({
    ...block,
    start: block.start + growthOf(edits.filter(({ start }) => start < block.start)),
    end: block.end + growthOf(edits.filter(({ start }) => start <= block.end)),
  }));
  return analyseScript(applyEdits(text, edits), moved);
}

/** An empty block after each script ends its last statement, without becoming a part of it. */
function blankMarkup(text: string, blocks: readonly Span[]): string {
  let code = "";
  for (const { start, end } of blocks) {
    code += (code ? "\n{}" : "").padEnd(start - code.length) + text.slice(start, end);
  }
  return code;
}

type ChildKeys = Readonly<Record<string, string[]>>;

function findParents(program: Program, childKeys: ChildKeys): Map<Node, Node | undefined> {
  const parents = new Map<Node, Node | undefined>([[program, undefined]]);
  // A Map's iterator also visits what is added on the way.
  for (const node of parents.keys()) {
    const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
    for (const key of childKeys[node.type] ?? []) {
      const value = fields[key];
      for (const child of Array.isArray(value) ? value : [value])
        if (child) parents.set(child, node);
    }
  }
  return parents;
}

function analyseScopes(
  program: Program,
  childVisitorKeys: ChildKeys,
): Pick<AnalysedScript, "moduleScope" | "variables" | "freeNames" | "variableOf"> {
  const options = { sourceType: "module" as const, lib: [], jsxPragma: null, childVisitorKeys };
  const { scopes } = loadScopeManager().analyze(program as never, options) as unknown as {
    scopes: [Scope & { through: NameReference[] }, Scope, ...Scope[]];
  };
  const [globalScope, ...ownScopes] = scopes;
  const variables = ownScopes.flatMap(({ set }) => [...set.values()]);
  const byName = new Map<Node, Variable>();
  for (const variable of variables) {
    for (const name of variable.identifiers) byName.set(name, variable);
    for (const { identifier } of variable.references) byName.set(identifier, variable);
  }
  return {
    moduleScope: ownScopes[0],
    variables,
    freeNames: globalScope.through.map(({ identifier }) => identifier),
    variableOf: (name) => byName.get(name),
  };
}

const sortedChildrenOf = memoizeWeakly(({ childScopes }: Scope) =>
  childScopes.toSorted((a, b) => byStart(a.block, b.block)),
);

/** Returns the variable that `name` would refer to at an offset, or undefined if it is free there. */
export function lookUpName(
  { moduleScope }: AnalysedScript,
  name: string,
  offset: number,
): Variable | undefined {
  let found: Variable | undefined;
  for (let scope: Scope | undefined = moduleScope; scope;) {
    found = scope.set.get(name) ?? found;
    const children = sortedChildrenOf(scope);
    const child: Scope | undefined =
      children[countAtMost(children, offset, ({ block }) => block.start) - 1];
    scope = child && offset < child.block.end ? child : undefined;
  }
  return found;
}

export function isName(node: Node | null | undefined): node is NameNode {
  return node?.type === "Identifier" || node?.type === "JSXIdentifier";
}
