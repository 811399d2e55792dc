import type * as Morph from "ts-morph";
import { messageOf, RepomendError } from "../../base/errors.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { scriptLanguageOf } from "../../project/file-kind/file-kind.js";
import { findDeepNesting } from "../../syntax/script/nesting.js";
import { dialectOf } from "../../syntax/script/tokens.js";
import { parseUnlessTooDeep } from "../../syntax/script/ts-morph.js";
import { lineEndingOf } from "../../text/lines.js";
import type { TextFile } from "../contract/matcher.js";

/** Edits one file in place. Its project is in memory and holds no other file. */
export type Transformer = (file: Morph.SourceFile) => unknown;

/** Returns a file's text after the transform, or undefined if the file is too deep to parse. */
type TransformRunner = (morph: typeof Morph, file: TextFile) => Promise<string | undefined>;

/** In a file that nests less deeply than this, a stack overflow is the fault of the transform. */
const SHALLOW_LEVELS = 50;

/** A project keeps parts of a removed file in memory, so it is not reused after a large one. */
const LARGE_FILE = 100_000;

export function createTransformRunner(transformer: Transformer, id: string): TransformRunner {
  // Reusing a project saves parsing the standard library again if the transform asks for types.
  let idleProject: Morph.Project | undefined;
  return async (morph, { path, text }) => {
    const project = idleProject ?? createProject(morph);
    idleProject = undefined;
    const source = parseUnlessTooDeep(morph.ts, text, () =>
      project.createSourceFile(`/${path}`, text, { overwrite: true }),
    );
    if (!source) return undefined;
    project.manipulationSettings.set(detectStyle(morph, source.compilerNode));
    const originalPath = source.getFilePath();
    try {
      const result = transformer(source);
      if (result instanceof Promise) await result;
    } catch (cause) {
      const language = scriptLanguageOf(path);
      const dialect = dialectOf(language);
      if (isStackOverflow(cause) && findDeepNesting(text, dialect, SHALLOW_LEVELS) !== undefined)
        throw cause;
      throw new RepomendError("rule", `the transform of rule "${id}" threw on ${path}`, {
        // ts-morph follows its own message with the whole file.
        details: messageOf(cause).split(/\r?\n/).filter(Boolean).slice(0, 3),
        hint: "Fix the transform, or exclude the file.",
        cause,
      });
    }
    if (source.wasForgotten() || source.getFilePath() !== originalPath) {
      throw new RepomendError("rule", `the transform of rule "${id}" moved or removed ${path}`, {
        hint: "A transform only edits. Use a move or delete rule for that.",
      });
    }
    const after = source.getFullText();
    const isClean = project.getSourceFiles().length === 1 && !source.isSaved();
    project.removeSourceFile(source);
    if (isClean && text.length < LARGE_FILE) idleProject = project;
    return after;
  };
}

function createProject({ Project, ts }: typeof Morph): Morph.Project {
  return new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { allowJs: true, jsx: ts.JsxEmit.Preserve, target: ts.ScriptTarget.Latest },
  });
}

function detectStyle(
  { IndentationText, NewLineKind, QuoteKind, ts }: typeof Morph,
  file: Morph.ts.SourceFile,
): Partial<Morph.ManipulationSettings> {
  const { text } = file;
  let singleQuoteLead = 0;
  const pending: Morph.ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isStringLiteral(node)) singleQuoteLead += text[node.end - 1] === "'" ? 1 : -1;
    node.forEachChild((child) => void pending.push(child));
  }
  // The first line inside a bracket that opens on an unindented line is indented by one level.
  const indent = /^[^\s/].*[{([]\r?\n(?:\r?\n)*([ \t]+)\S/m.exec(text)?.[1] ?? "  ";
  const unit = indent.startsWith("\t") ? "\t" : " ".repeat(indent.length);
  const { LineFeed, CarriageReturnLineFeed } = NewLineKind;
  return {
    newLineKind: lineEndingOf(text) === "\n" ? LineFeed : CarriageReturnLineFeed,
    quoteKind: singleQuoteLead > 0 ? QuoteKind.Single : QuoteKind.Double,
    indentationText:
      Object.values(IndentationText).find((known: string) => known === unit) ??
      IndentationText.TwoSpaces,
  };
}
