// Estimates how deeply a script nests, without parsing it. oxc recurses on the native stack, and a
// few thousand nested brackets kill the process: https://github.com/oxc-project/oxc/issues/24375
import {
  type Dialect,
  type Expected,
  readRawTokens,
  readTokens,
  type TokenKind,
} from "./tokens.js";

// Depth is counted in steps. A bracket, a nested statement, a conditional, an arrow or an assignment
// takes oxc 1 to 4 KB of stack, and is a level. Any other operator takes at most a tenth of that.
const LEVEL = 10;
const STEP = 1;

/** oxc writes out the path from the root to each regex and BigInt. This bounds their total length. */
const MAX_PATH_STEPS = 10_000_000;

type KeywordRole =
  | "header" // starts a statement that holds another, after a part in parentheses
  | "nests" // what follows it is a level deeper
  | "prefix"
  | "infix"
  | "continues"; // goes on with a statement that looked finished

const KEYWORD_ROLES = new Map(
  Object.entries({
    header: "if for while with",
    nests: "new yield class namespace",
    prefix: "typeof void delete await keyof readonly infer function var return throw default",
    infix: "in of instanceof as satisfies is extends implements",
    continues: "else catch finally",
  }).flatMap(([role, words]) => words.split(" ").map((word) => [word, role as KeywordRole])),
);
const BEFORE_BLOCK = new Set(["", ";", ")", "{", "}", "=>", "do", "else", "catch", "finally"]);
const LONGEST_KEYWORD = "instanceof".length;

/** The state of the scan inside one pair of brackets. All depths are in steps. */
class BracketState {
  /** How deeply the current statement lies in others. A chain of `else if` adds up here. */
  statement = 0;
  expression = 0;
  /** The deepest bracket in the current expression, which later operators push further down. */
  inner = 0;
  /** The most that those three have added up to. */
  height = 0;
  /** For each `<` that may have opened type arguments, the `expression` that a comma returns to. */
  readonly angles: number[] = [];
  /** How many `?` still lack their `:`, and how many `do` lack their `while`. */
  openConditions = 0;
  openLoops = 0;
  /** A union is one flat list, however long, but only in a type alias is `|` known to be one. */
  inTypeAlias = false;
  /** After a `:` that ends no condition, `void` is a type and can end a line. */
  hasAnnotation = false;

  constructor(
    readonly startDepth: number,
    /** True for a block, and for the parentheses of an `if` or a loop: a statement may follow. */
    readonly precedesStatement: boolean,
    readonly parent?: BracketState,
  ) {}
}

/** The offset at which a script nests more than `levels` deep, by an estimate on the high side. */
export function findDeepNesting(
  text: string,
  dialect: Dialect,
  levels: number,
): number | undefined {
  if (isTooShortToNest(text, levels)) return undefined;
  const meter = new NestingMeter(text, dialect, levels * LEVEL);
  if (readTokens(text, dialect, meter.visit) || meter.tooDeepAt !== undefined)
    return meter.tooDeepAt;
  // The script was misread, so what looked like a string or a comment may be nested code.
  const rawMeter = new NestingMeter(text, dialect, levels * LEVEL);
  readRawTokens(text, rawMeter.visit);
  return rawMeter.tooDeepAt;
}

const LEVEL_TOKEN = new RegExp(
  String.raw`[([{<?:=@]|\b(?:do|${wordsOf("header", "nests")})\b`,
  "g",
);
const STEP_TOKEN = new RegExp(
  String.raw`[-+*/%&|^~!.>\x60]|\b(?:${wordsOf("prefix", "infix")})\b`,
  "g",
);

function wordsOf(...roles: KeywordRole[]): string {
  return [...KEYWORD_ROLES].flatMap(([word, role]) => (roles.includes(role) ? word : [])).join("|");
}

/**
 * True if the script would be within the limit even if all of it nested, as most source files are.
 * On 300 such files, this takes a quarter of the time of the full scan.
 */
function isTooShortToNest(text: string, levels: number): boolean {
  if (text.length <= levels / 2) return true;
  if (text.length > levels * 50) return false;
  const count = (tokens: RegExp): number => text.match(tokens)?.length ?? 0;
  const steps = count(LEVEL_TOKEN) * (LEVEL + STEP);
  return steps + text.length <= levels * LEVEL || steps + count(STEP_TOKEN) <= levels * LEVEL;
}

class NestingMeter {
  tooDeepAt: number | undefined;
  private state = new BracketState(0, false);
  private pathSteps = 0;
  private expected: Expected = "operand";
  /** The last token's text, or "" if it was a value or too long for a keyword. */
  private previous = "";
  private previousEnd = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly maxSteps: number,
  ) {}

  readonly visit = (kind: TokenKind, start: number, end: number): Expected => {
    const isShort = kind !== "value" && kind !== "template" && end - start <= LONGEST_KEYWORD;
    const token = isShort ? this.text.slice(start, end) : "";
    const role = kind === "word" ? KEYWORD_ROLES.get(token) : undefined;
    if (this.startsStatement(kind, token, role, start)) this.resetStatement();
    this.expected = this.count(kind, token, role);
    // `for await (` has a header like any other `for (`.
    if (token !== "await" || this.previous !== "for") this.previous = token;
    this.previousEnd = end;

    const { state } = this;
    const height = state.statement + state.expression + state.inner;
    if (height > state.height) state.height = height;
    const depth = state.startDepth + height;
    const isBigInt =
      kind === "value" && this.text[end - 1] === "n" && this.text.charAt(start) <= "9";
    this.pathSteps += kind === "regex" || isBigInt ? depth : 0;
    if (depth <= this.maxSteps && this.pathSteps <= MAX_PATH_STEPS) return this.expected;
    this.tooDeepAt = start;
    return "stop";
  };

  private startsStatement(
    kind: TokenKind,
    token: string,
    role: KeywordRole | undefined,
    start: number,
  ): boolean {
    if (role === "continues" || (token === "while" && this.state.openLoops > 0)) return false;
    if (this.previous === ";" || token === "case") return true;
    if (this.expected !== "operator" && this.previous !== "}") return false;
    // With no semicolon, a statement ends where an operand follows another on a new line.
    const isOperand = kind === "word" ? role !== "infix" : kind === "value";
    if (!isOperand && token !== "@") return false;
    if (this.previous === "}") return kind === "word";
    return this.text.slice(this.previousEnd, start).includes("\n");
  }

  private resetStatement(): void {
    const { state } = this;
    state.statement = state.expression = state.inner = state.openConditions = state.openLoops = 0;
    if (state.angles.length > 0) state.angles.length = 0;
    state.inTypeAlias = state.hasAnnotation = false;
  }

  private count(kind: TokenKind, token: string, role: KeywordRole | undefined): Expected {
    const { state } = this;
    if (kind === "word") return this.countWord(token, role);
    if (kind === "operator") return this.countOperator(token);
    if (kind === "open") {
      const depth = state.startDepth + state.statement + state.expression + LEVEL;
      // After an operand it is a call or an index, which can form a chain. Siblings in JSX cannot.
      if (this.expected === "operator" && (token === "(" || token === "["))
        state.expression += STEP;
      this.state = new BracketState(depth, this.precedesStatement(token), state);
      return "operand";
    }
    if (kind === "close" && state.parent) {
      this.state = state.parent;
      this.state.inner = Math.max(this.state.inner, state.height + LEVEL);
      return state.precedesStatement ? "operand" : "operator";
    }
    // A template may have a tag, and tags can form a chain.
    if (kind === "template") state.expression += STEP;
    return "operator";
  }

  private precedesStatement(opener: string): boolean {
    if (opener === "(") return KEYWORD_ROLES.get(this.previous) === "header";
    return opener === "{" && (this.expected === "operator" || BEFORE_BLOCK.has(this.previous));
  }

  private countWord(word: string, role: KeywordRole | undefined): Expected {
    const { state, previous } = this;
    if (previous === "type" && this.dialect.types) state.inTypeAlias = role === undefined;
    if (word === "while" && state.openLoops > 0) state.openLoops--;
    else if (word === "do" || role === "header") {
      state.statement += LEVEL;
      if (word === "do") state.openLoops++;
    } else if (role === "continues") state.expression = state.openConditions = 0;
    else if (role === undefined) return word === "case" ? "operand" : "operator";
    else if (word === "void" && this.isAtType()) return "operator";
    else state.expression += role === "nests" ? LEVEL : STEP;
    return "operand";
  }

  private isAtType(): boolean {
    const { state, previous } = this;
    return (state.hasAnnotation || state.inTypeAlias) && /^(?::|=>|\|)$/.test(previous);
  }

  private countOperator(operator: string): Expected {
    const { state } = this;
    switch (operator) {
      case ";":
        break;
      case ",":
        state.expression = state.angles.at(-1) ?? 0;
        state.inner = 0;
        break;
      case "?":
        state.openConditions++;
        state.expression += LEVEL;
        break;
      case ":":
        if (state.openConditions > 0) state.openConditions--;
        else {
          state.expression += LEVEL;
          state.hasAnnotation = this.dialect.types;
        }
        break;
      case "=":
      case "=>":
      case "@":
        state.expression += LEVEL;
        break;
      case "<":
        state.expression += LEVEL;
        if (this.dialect.types) state.angles.push(state.expression);
        break;
      case ">":
        if (state.angles.pop() === undefined) state.expression += STEP;
        else {
          state.expression -= LEVEL - STEP;
          return "operator";
        }
        break;
      case "|":
        if (!state.inTypeAlias) state.expression += STEP;
        break;
      default:
        state.expression += STEP;
        // After an operand these are part of it, as in `a! / b` and `i++ < n`.
        if (operator === "!" || operator === "++" || operator === "--") return this.expected;
    }
    return "operand";
  }
}
