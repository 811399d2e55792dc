import { Project, ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import {
  type MemoryEstimate,
  findMemoryShortageSync,
  MIB,
  multiplyEstimate,
  sumEstimates,
} from "../../../base/limits/memory.js";
import { estimateParseMemory } from "../../../base/limits/parse-cost.js";
import { once } from "../../../base/memoize.js";
import { addToGroup } from "../../../base/multimap.js";
import {
  parseUnlessTooDeep,
  resetCompiler,
  TOO_DEEP_FOR_COMPILER,
} from "../../../syntax/script/ts-morph.js";
import { findWordOffsets, type SymbolRule } from "./identifiers.js";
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

/** What must be left before the types of one more file are computed. */
const TO_CHECK_FILE: MemoryEstimate = { heap: 16 * MIB, total: 24 * MIB };

/** If a file that needs less memory than this does not fit, the project as a whole is too large. */
const LARGE_FILE = 16 * MIB;

/** The compiler climbs from each use to the top of the tree, many times. This many steps take seconds. */
const MAX_STEPS = 50_000_000;

const libraryHost = once(() =>
  new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost(),
);

/** The standard library is the same for every rule, and often most of what there is to parse. */
const parsedLibrary = new Map<string, ts.SourceFile>();

export class GuardedParser {
  /** The reason for each file that was left out, by the compiler's name for the file. */
  readonly skippedFiles = new Map<string, string>();
  /** The trees of each file, one for each text that it was parsed with. */
  private parsed = new Map<string, ts.SourceFile[]>();
  /** The memory that the parsed files will still take when they are checked. */
  private reserved: MemoryEstimate = { heap: 0, total: 0 };

  constructor(readonly rule: SymbolRule) {}

  /** The same text gives the same tree. JSDoc is parsed in full only if a tag holds the rule's name. */
  parse(fileName: string, text: string, isInProject: boolean): ts.SourceFile | undefined {
    if (this.skippedFiles.has(fileName)) return undefined;
    const known = this.parsed.get(fileName)?.find((file) => file.text === text);
    if (known) return known;
    const { name } = this.rule;
    const mayUseName = isInProject && text.includes(name);
    const uses = mayUseName ? findWordOffsets(text, name).length : 0;
    const forUses = multiplyEstimate(PER_USE, uses);
    const forFile = sumEstimates(estimateParseMemory(text, PER_TOKEN), forUses);
    const shortage = findMemoryShortageSync(sumEstimates(forFile, this.reserved));
    if (shortage && forFile.total < LARGE_FILE) throw outOfMemoryError(this.rule, shortage);
    if (shortage) return this.skip(fileName, `it would take ${shortage}`);

    const { ParseAll, ParseForTypeInfo } = ts.JSDocParsingMode;
    const jsDocParsingMode = mayUseName && hasNameInTag(text, name) ? ParseAll : ParseForTypeInfo;
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
    const create = (): ts.SourceFile => ts.createSourceFile(fileName, text, options, mayUseName);
    const file = parseUnlessTooDeep(ts, text, create);
    if (!file) return this.skip(fileName, TOO_DEEP_FOR_COMPILER);
    if (uses >= 1000 && uses * measureDepth(file) > MAX_STEPS)
      return this.skip(fileName, "it uses the name thousands of times in one very deep expression");

    addToGroup(this.parsed, fileName, file);
    const { nodeCount = 0 } = file as { nodeCount?: number };
    const forChecking = multiplyEstimate(PER_CHECKED_NODE, nodeCount);
    this.reserved = sumEstimates(this.reserved, forChecking, forUses);
    return file;
  }

  /** Throws if a file of the standard library does not fit, since no search can leave it out. */
  parseLibrary(fileName: string): ts.SourceFile | undefined {
    if (parsedLibrary.has(fileName)) return parsedLibrary.get(fileName);
    const text = libraryHost().readFile(fileName);
    if (text === undefined) return undefined;
    const forText = multiplyEstimate(PER_LIBRARY_CHARACTER, text.length);
    const shortage = findMemoryShortageSync(sumEstimates(forText, this.reserved));
    if (shortage) throw outOfMemoryError(this.rule, shortage);
    const file = ts.createSourceFile(fileName, text, {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    });
    parsedLibrary.set(fileName, file);
    return file;
  }

  /** Throws if there is no room to compute the types of the parsed files once more. */
  requireRoomForChecker(): void {
    const shortage = findMemoryShortageSync(this.reserved);
    if (shortage) throw outOfMemoryError(this.rule, shortage);
  }

  /** Throws if memory is nearly used up. What types take cannot be told well from the text alone. */
  requireRoomForFile(): void {
    const shortage = findMemoryShortageSync(TO_CHECK_FILE);
    if (shortage) throw outOfMemoryError(this.rule, shortage);
  }

  /** After a stack overflow, prepares a retry without the deep files. Returns false if there are none. */
  skipDeepFiles(): boolean {
    resetCompiler(ts);
    const deep = [...this.parsed.values()].flat().filter((file) => measureDepth(file) > SAFE_DEPTH);
    for (const { fileName } of deep) this.skip(fileName, TOO_DEEP_FOR_COMPILER);
    this.parsed = new Map();
    this.reserved = { heap: 0, total: 0 };
    return deep.length > 0;
  }

  private skip(fileName: string, reason: string): undefined {
    this.skippedFiles.set(fileName, reason);
  }
}

function measureDepth(file: ts.SourceFile): number {
  let deepest = 0;
  walkTree(file, (_node, depth) => void (deepest = Math.max(deepest, depth)));
  return deepest;
}

function hasNameInTag(text: string, name: string): boolean {
  return new RegExp(String.raw`@\w+(?:.*|\s+\*\s+\S*)${name.replaceAll("$", "\\$")}`).test(text);
}

function outOfMemoryError({ id }: SymbolRule, shortage: string): RepomendError {
  return new RepomendError("rule", `rule "${id}" has too little memory to load the project`, {
    details: [`to go on would take ${shortage}`],
    hint: "Raise that limit, then run this again.",
  });
}
