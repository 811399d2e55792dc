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
const MOST_PATH_STEPS = 10_000_000;

type Role =
  | "header" // starts a statement that holds another, after a part in parentheses
  | "nests" // what follows it is a level deeper
  | "prefix"
  | "infix"
  | "continues"; // goes on with a statement that looked finished

const ROLES = new Map(
  Object.entries({
    header: "if for while with",
    nests: "new yield class namespace",
    prefix: "typeof void delete await keyof readonly infer function var return throw default",
    infix: "in of instanceof as satisfies is extends implements",
    continues: "else catch finally",
  }).flatMap(([role, words]) => words.split(" ").map((word) => [word, role as Role] as const)),
);
const BEFORE_BLOCK = new Set(["", ";", ")", "{", "}", "=>", "do", "else", "catch", "finally"]);
const LONGEST_KEYWORD = "instanceof".length;

/** The inside of one pair of brackets. All depths are in steps. */
interface Frame {
  /** The depth at which it starts. */
  readonly base: number;
  /** It is a block, or the part in parentheses of `if` or a loop: a statement may start after it. */
  readonly precedesStatement: boolean;
  /** How deeply the current statement lies in others: a chain of `else if` adds up here. */
  statement: number;
  /** The operators of the current expression. */
  expression: number;
  /** The deepest bracket in the current expression, which later operators push further down. */
  inner: number;
  /** The most that these three have added up to. */
  height: number;
  /** For each `<` that may have opened type arguments, the `expression` that a comma returns to. */
  readonly angles: number[];
  /** The `?` that still lack their `:`, and the `do` that lack their `while`. */
  conditions: number;
  loops: number;
  /** A union is one flat list, however long, but only in a type alias is `|` known to be one. */
  inTypeAlias: boolean;
  /** After a `:` that ends no condition, `void` is a type and can end a line. */
  hasAnnotation: boolean;
}

function frameAt(base: number, precedesStatement: boolean): Frame {
  const counts = { statement: 0, expression: 0, inner: 0, height: 0, conditions: 0, loops: 0 };
  return {
    base,
    precedesStatement,
    angles: [],
    inTypeAlias: false,
    hasAnnotation: false,
    ...counts,
  };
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
  const cautious = new NestingMeter(text, dialect, levels * LEVEL);
  readRawTokens(text, cautious.visit);
  return cautious.tooDeepAt;
}

const LEVEL_TOKEN = new RegExp(
  String.raw`[([{<?:=@]|\b(?:do|${wordsOf("header", "nests")})\b`,
  "g",
);
const STEP_TOKEN = new RegExp(
  String.raw`[-+*/%&|^~!.>\x60]|\b(?:${wordsOf("prefix", "infix")})\b`,
  "g",
);

function wordsOf(...roles: Role[]): string {
  return [...ROLES].flatMap(([word, role]) => (roles.includes(role) ? word : [])).join("|");
}

/** True if the script would be within the limit even if all of it nested, as most source files are. */
function isTooShortToNest(text: string, levels: number): boolean {
  if (text.length <= levels / 2) return true;
  if (text.length > levels * 50) return false;
  const count = (tokens: RegExp): number => text.match(tokens)?.length ?? 0;
  const steps = count(LEVEL_TOKEN) * (LEVEL + STEP);
  return steps + text.length <= levels * LEVEL || steps + count(STEP_TOKEN) <= levels * LEVEL;
}

class NestingMeter {
  tooDeepAt: number | undefined;
  private frame = frameAt(0, false);
  private readonly outer: Frame[] = [];
  private pathSteps = 0;
  private expected: Expected = "operand";
  /** The last word or punctuation, and the end of the last token. */
  private previous = "";
  private previousEnd = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly mostSteps: number,
  ) {}

  readonly visit = (kind: TokenKind, start: number, end: number): Expected => {
    const isShort = kind !== "value" && kind !== "template" && end - start <= LONGEST_KEYWORD;
    const token = isShort ? this.text.slice(start, end) : "";
    const role = kind === "word" ? ROLES.get(token) : undefined;
    if (this.startsStatement(kind, token, role, start)) this.resetStatement();
    this.expected = this.count(kind, token, role);
    // `for await (` has a header like any other `for (`.
    if (token !== "await" || this.previous !== "for") this.previous = token;
    this.previousEnd = end;

    const { frame } = this;
    const height = frame.statement + frame.expression + frame.inner;
    if (height > frame.height) frame.height = height;
    if (kind === "regex" || (kind === "value" && this.isBigInt(start, end)))
      this.pathSteps += frame.base + height;
    if (frame.base + height <= this.mostSteps && this.pathSteps <= MOST_PATH_STEPS)
      return this.expected;
    this.tooDeepAt ??= start;
    return "stop";
  };

  private isBigInt(start: number, end: number): boolean {
    return this.text[end - 1] === "n" && this.text.charCodeAt(start) <= 57;
  }

  private startsStatement(
    kind: TokenKind,
    token: string,
    role: Role | undefined,
    start: number,
  ): boolean {
    if (role === "continues" || (token === "while" && this.frame.loops > 0)) return false;
    if (this.previous === ";" || token === "case") return true;
    if (this.expected !== "operator" && this.previous !== "}") return false;
    // With no semicolon, a statement ends where an operand follows another on a new line.
    const isOperand = kind === "word" ? role !== "infix" : kind === "value";
    if (!isOperand && token !== "@") return false;
    if (this.previous === "}") return kind === "word";
    for (let at = this.previousEnd; at < start; at++) if (this.text[at] === "\n") return true;
    return false;
  }

  private resetStatement(): void {
    const { frame } = this;
    frame.statement = frame.expression = frame.inner = frame.conditions = frame.loops = 0;
    if (frame.angles.length > 0) frame.angles.length = 0;
    frame.inTypeAlias = frame.hasAnnotation = false;
  }

  private count(kind: TokenKind, token: string, role: Role | undefined): Expected {
    const { frame } = this;
    switch (kind) {
      case "open": {
        const base = frame.base + frame.statement + frame.expression + LEVEL;
        // After an operand it is a call or an index, which can form a chain. Siblings in JSX cannot.
        if (this.expected === "operator" && (token === "(" || token === "["))
          frame.expression += STEP;
        this.outer.push(frame);
        this.frame = frameAt(base, this.precedesStatement(token));
        return "operand";
      }
      case "close": {
        const parent = this.outer.pop() ?? frame;
        if (parent !== frame) parent.inner = Math.max(parent.inner, frame.height + LEVEL);
        this.frame = parent;
        return frame.precedesStatement ? "operand" : "operator";
      }
      case "word":
        return this.countWord(token, role);
      case "operator":
        return this.countOperator(token);
      case "template":
        // It may have a tag, and tags can form a chain.
        frame.expression += STEP;
        return "operator";
      case "regex":
      case "value":
        return "operator";
    }
  }

  private precedesStatement(opener: string): boolean {
    if (opener === "(") return ROLES.get(this.previous) === "header";
    return opener === "{" && (this.expected === "operator" || BEFORE_BLOCK.has(this.previous));
  }

  private countWord(word: string, role: Role | undefined): Expected {
    const { frame, previous } = this;
    if (previous === "type" && this.dialect.types) frame.inTypeAlias = role === undefined;
    if (word === "while" && frame.loops > 0) frame.loops--;
    else if (word === "do" || role === "header") {
      frame.statement += LEVEL;
      if (word === "do") frame.loops++;
    } else if (role === "continues") frame.expression = frame.conditions = 0;
    else if (role === undefined) return word === "case" ? "operand" : "operator";
    else if (word === "void" && this.isAtType()) return "operator";
    else frame.expression += role === "nests" ? LEVEL : STEP;
    return "operand";
  }

  private isAtType(): boolean {
    const { frame, previous } = this;
    return (frame.hasAnnotation || frame.inTypeAlias) && /^(?::|=>|\|)$/.test(previous);
  }

  private countOperator(operator: string): Expected {
    const { frame } = this;
    switch (operator) {
      case ";":
        break;
      case ",":
        frame.expression = frame.angles.at(-1) ?? 0;
        frame.inner = 0;
        break;
      case "?":
        frame.conditions++;
        frame.expression += LEVEL;
        break;
      case ":":
        if (frame.conditions > 0) frame.conditions--;
        else {
          frame.expression += LEVEL;
          frame.hasAnnotation = this.dialect.types;
        }
        break;
      case "=":
      case "=>":
      case "@":
        frame.expression += LEVEL;
        break;
      case "<":
        frame.expression += LEVEL;
        if (this.dialect.types) frame.angles.push(frame.expression);
        break;
      case ">":
        if (frame.angles.pop() === undefined) frame.expression += STEP;
        else {
          frame.expression -= LEVEL - STEP;
          return "operator";
        }
        break;
      case "|":
        if (!frame.inTypeAlias) frame.expression += STEP;
        break;
      case "!":
      case "++":
      case "--":
        frame.expression += STEP;
        // After an operand these end it, as in `a! / b` and `i++ < n`.
        return this.expected;
      default:
        frame.expression += STEP;
    }
    return "operand";
  }
}
