import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import {
  type MemoryEstimate,
  memoryShortageSync,
  MIB,
  multiplyEstimate,
  sumEstimates,
} from "../../../base/limits/memory.js";
import { estimateParseMemory } from "../../../base/limits/parse-cost.js";
import { parseUnlessTooDeep, resetCompiler, TOO_DEEP } from "../../../syntax/script/ts-morph.js";
import type { SymbolRule } from "./identifiers.js";
import { walk } from "./walk.js";

/** The compiler's binder and checker recurse through any tree less deep than this with ease. */
const SAFE_DEPTH = 200;

/** A tree with its symbols and types, and a use of the name with its share of the plan. */
const PER_TOKEN: MemoryEstimate = { heap: 300, total: 400 };
const PER_USE: MemoryEstimate = { heap: 2000, total: 3000 };

/** The standard library is mostly comments. */
const PER_LIBRARY_CHARACTER: MemoryEstimate = { heap: 6, total: 8 };

/** What binding and checking add to a tree, later, when all files have been parsed. */
const PER_NODE_LATER: MemoryEstimate = { heap: 150, total: 200 };

/** When a smaller file than this does not fit, the project is too large, and not the file. */
const LARGE_FILE = 16 * MIB;

/** Parses the files of one search, and leaves out those that are too deep or too large. */
export class GuardedParser {
  /** Why each file that was asked for was left out, by the compiler's name for it. */
  readonly leftOut = new Map<string, string>();
  private parsed: ts.SourceFile[] = [];
  private takenLater: MemoryEstimate = { heap: 0, total: 0 };

  constructor(private readonly rule: SymbolRule) {}

  parse(
    fileName: string,
    text: string,
    uses: number,
    create: () => ts.SourceFile,
  ): ts.SourceFile | undefined {
    if (this.leftOut.has(fileName)) return undefined;
    const forUses = multiplyEstimate(PER_USE, uses);
    const forTree = estimateParseMemory(text, PER_TOKEN);
    const shortage = memoryShortageSync(sumEstimates(forTree, forUses, this.takenLater));
    if (shortage) {
      if (forTree.total + forUses.total < LARGE_FILE) throw outOfMemory(this.rule, shortage);
      this.leftOut.set(fileName, `it would take ${shortage}`);
      return undefined;
    }
    const file = parseUnlessTooDeep(ts, text, create);
    if (file && hasTooManyDeepUses(file, uses)) {
      this.leftOut.set(fileName, "it uses the name thousands of times in one very deep expression");
      return undefined;
    }
    if (file) {
      this.parsed.push(file);
      const { nodeCount = 0 } = file as { nodeCount?: number };
      this.takenLater = sumEstimates(
        this.takenLater,
        multiplyEstimate(PER_NODE_LATER, nodeCount),
        forUses,
      );
    } else this.leftOut.set(fileName, TOO_DEEP);
    return file;
  }

  /** No search can do without the standard library. */
  requireRoomForLibrary(text: string): void {
    const need = sumEstimates(
      multiplyEstimate(PER_LIBRARY_CHARACTER, text.length),
      this.takenLater,
    );
    const shortage = memoryShortageSync(need);
    if (shortage) throw outOfMemory(this.rule, shortage);
  }

  /** After a stack overflow, prepares another try without the likely cause. False if none is seen. */
  leaveOutDeepFiles(): boolean {
    resetCompiler(ts);
    const deep = this.parsed.filter(isDeep);
    for (const { fileName } of deep) this.leftOut.set(fileName, TOO_DEEP);
    this.parsed = [];
    this.takenLater = { heap: 0, total: 0 };
    return deep.length > 0;
  }
}

function isDeep(file: ts.SourceFile): boolean {
  let found = false;
  walk(file, (_node, depth) => !(found ||= depth > SAFE_DEPTH));
  return found;
}

/** The compiler climbs from each use to the top of the tree, many times. This many steps take seconds. */
const MOST_STEPS = 50_000_000;

function hasTooManyDeepUses(file: ts.SourceFile, uses: number): boolean {
  if (uses < 1000) return false;
  let deepest = 0;
  walk(file, (_node, depth) => void (deepest = Math.max(deepest, depth)));
  return uses * deepest > MOST_STEPS;
}

function outOfMemory({ id }: SymbolRule, shortage: string): RepomendError {
  return new RepomendError("rule", `rule "${id}" has too little memory to load the project`, {
    details: [`to go on would take ${shortage}`],
    hint: "Raise that limit, then run this again.",
  });
}
