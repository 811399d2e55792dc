import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import {
  type MemoryEstimate,
  findMemoryShortageSync,
  MIB,
  multiplyEstimate,
  sumEstimates,
} from "../../../base/limits/memory.js";
import { estimateParseMemory } from "../../../base/limits/parse-cost.js";
import {
  parseUnlessTooDeep,
  resetCompiler,
  TOO_DEEP_FOR_COMPILER,
} from "../../../syntax/script/ts-morph.js";
import type { SymbolRule } from "./identifiers.js";
import { walkTree } from "./walk.js";

/** The compiler's binder and checker never overflow the stack on a tree up to this depth. */
const SAFE_DEPTH = 200;

/** Bytes for each token's share of the tree, its symbols and its types. */
const PER_TOKEN: MemoryEstimate = { heap: 300, total: 400 };
/** Bytes for each use of the name, with its share of the plan. */
const PER_USE: MemoryEstimate = { heap: 2000, total: 3000 };

/** This is low because the standard library is mostly comments. */
const PER_LIBRARY_CHARACTER: MemoryEstimate = { heap: 6, total: 8 };

/** Bytes that binding and checking add for each node, once all files have been parsed. */
const PER_CHECKED_NODE: MemoryEstimate = { heap: 150, total: 200 };

/** If a file that needs less memory than this does not fit, the project as a whole is too large. */
const LARGE_FILE = 16 * MIB;

/** Parses the files of one search, and leaves out those that are too deep or too large. */
export class GuardedParser {
  /** The reason for each file that was left out, by the compiler's name for the file. */
  readonly skippedFiles = new Map<string, string>();
  private parsed: ts.SourceFile[] = [];
  /** The memory that the parsed files will still take when they are checked. */
  private reserved: MemoryEstimate = { heap: 0, total: 0 };

  constructor(private readonly rule: SymbolRule) {}

  parse(
    fileName: string,
    text: string,
    uses: number,
    create: () => ts.SourceFile,
  ): ts.SourceFile | undefined {
    if (this.skippedFiles.has(fileName)) return undefined;
    const forUses = multiplyEstimate(PER_USE, uses);
    const forTree = estimateParseMemory(text, PER_TOKEN);
    const shortage = findMemoryShortageSync(sumEstimates(forTree, forUses, this.reserved));
    if (shortage) {
      if (forTree.total + forUses.total < LARGE_FILE) throw outOfMemoryError(this.rule, shortage);
      this.skippedFiles.set(fileName, `it would take ${shortage}`);
      return undefined;
    }
    const file = parseUnlessTooDeep(ts, text, create);
    if (file && hasTooManyDeepUses(file, uses)) {
      this.skippedFiles.set(
        fileName,
        "it uses the name thousands of times in one very deep expression",
      );
      return undefined;
    }
    if (file) {
      this.parsed.push(file);
      const { nodeCount = 0 } = file as { nodeCount?: number };
      this.reserved = sumEstimates(
        this.reserved,
        multiplyEstimate(PER_CHECKED_NODE, nodeCount),
        forUses,
      );
    } else this.skippedFiles.set(fileName, TOO_DEEP_FOR_COMPILER);
    return file;
  }

  /** Throws if a file of the standard library does not fit, since no search can leave it out. */
  requireRoomForLibrary(text: string): void {
    const forText = multiplyEstimate(PER_LIBRARY_CHARACTER, text.length);
    const shortage = findMemoryShortageSync(sumEstimates(forText, this.reserved));
    if (shortage) throw outOfMemoryError(this.rule, shortage);
  }

  /** After a stack overflow, prepares a retry without the deep files. Returns false if there are none. */
  skipDeepFiles(): boolean {
    resetCompiler(ts);
    const deep = this.parsed.filter((file) => measureDepth(file) > SAFE_DEPTH);
    for (const { fileName } of deep) this.skippedFiles.set(fileName, TOO_DEEP_FOR_COMPILER);
    this.parsed = [];
    this.reserved = { heap: 0, total: 0 };
    return deep.length > 0;
  }
}

function measureDepth(file: ts.SourceFile): number {
  let deepest = 0;
  walkTree(file, (_node, depth) => void (deepest = Math.max(deepest, depth)));
  return deepest;
}

/** The compiler climbs from each use to the top of the tree, many times. This many steps take seconds. */
const MAX_STEPS = 50_000_000;

function hasTooManyDeepUses(file: ts.SourceFile, uses: number): boolean {
  return uses >= 1000 && uses * measureDepth(file) > MAX_STEPS;
}

function outOfMemoryError({ id }: SymbolRule, shortage: string): RepomendError {
  return new RepomendError("rule", `rule "${id}" has too little memory to load the project`, {
    details: [`to go on would take ${shortage}`],
    hint: "Raise that limit, then run this again.",
  });
}
