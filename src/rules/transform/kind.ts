import type * as Morph from "ts-morph";
import { messageOf, RepomendError } from "../../base/errors.js";
import { type MemoryEstimate, memoryShortage, whenMemoryAllows } from "../../base/limits/memory.js";
import { estimateParseMemory } from "../../base/limits/parse-cost.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { findDeepNesting } from "../../syntax/script/nesting.js";
import {
  hostForOneFile,
  loadTsMorph,
  parseUnlessTooDeep,
  resetCompiler,
  TOO_DEEP,
} from "../../syntax/script/ts-morph.js";
import type { TextEdit } from "../../text/edits.js";
import { changedSpan, lineEdits } from "../../text/line-edits.js";
import { countAtMost, lineEndingOf, lineStarts, withLineEnding } from "../../text/lines.js";
import { stringOrFunction } from "../contract/keys.js";
import { defineKind, type CompileContext } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";

/** Edits one file in place. Its project is in memory and holds no other file. */
export type Transformer = (file: Morph.SourceFile) => unknown;

type Library = typeof Morph;

/** Gives a file's text after the transform, or nothing for one that is too deep to parse. */
type Editor = (morph: Library, file: TextFile) => Promise<string | undefined>;

/** For a transform that visits every node and makes an edit, with the check of its result. */
const PER_TOKEN: MemoryEstimate = { heap: 900, total: 1200 };

/** In a file that is less deep than this, a stack overflow is the fault of the transform. */
const SHALLOW_LEVELS = 50;

const LARGE_FILE = 100_000;

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

export const transformKind = defineKind({
  name: "transform",
  keys: {
    transform: stringOrFunction<Transformer>(
      "A function that edits a ts-morph SourceFile, or the path of a module whose default export is one.",
    ),
  },
  async compile({ transform }, rule) {
    const transformer = typeof transform === "string" ? await load(transform, rule) : transform;
    const edit = editorFor(transformer, rule.id);
    return {
      summary: "the transform changes this file",
      content: {
        requiredLiterals: { groups: [] },
        supportsPath: (path) => SCRIPT.test(path),
        async find(file, context) {
          const morph = await loadTsMorph(rule.id);
          const need = estimateParseMemory(file.text, PER_TOKEN);
          return whenMemoryAllows(need, async () => {
            const shortage = await memoryShortage(need);
            if (!shortage) return findChange(morph, rule.id, edit, file, context);
            context.skip(`it is too large for a transform, which would take ${shortage}`);
            return [];
          });
        },
      },
    };
  },
});

async function findChange(
  morph: Library,
  id: string,
  edit: Editor,
  file: TextFile,
  context: FindContext,
): Promise<Finding[]> {
  try {
    const after = await edit(morph, file);
    if (after !== undefined) {
      const edits = await editsKeepingEndings(file.text, after);
      if (edits.length > 0) refuseNewSyntaxError(morph, id, file, after);
      return asOneFinding(file.text, edits, context);
    }
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    resetCompiler(morph.ts);
  }
  context.skip(TOO_DEEP);
  return [];
}

async function load(path: string, rule: CompileContext): Promise<Transformer> {
  if (path === "") rule.fail("transform", "is empty");
  const exported = await rule.importDefault("transform", path);
  if (typeof exported === "function") return exported as Transformer;
  const hint = "Write it as: export default (file) => { … }";
  return rule.fail("transform", `names ${path}, whose default export is not a function`, hint);
}

function editorFor(transformer: Transformer, id: string): Editor {
  // A project that has been asked for types has parsed the standard library: worth using again.
  let spare: Morph.Project | undefined;
  return async (morph, { path, text }) => {
    const project = spare ?? newProject(morph);
    spare = undefined;
    project.manipulationSettings.set(styleOf(morph, text));
    const source = parseUnlessTooDeep(morph.ts, text, () =>
      project.createSourceFile(`/${path}`, text, { overwrite: true }),
    );
    if (!source) return undefined;
    const given = source.getFilePath();
    try {
      const result = transformer(source);
      if (result instanceof Promise) await result;
    } catch (cause) {
      const dialect = { jsx: !/\.[cm]?ts$/.test(path), types: /tsx?$/.test(path) };
      if (isStackOverflow(cause) && findDeepNesting(text, dialect, SHALLOW_LEVELS) !== undefined)
        throw cause;
      throw new RepomendError("rule", `the transform of rule "${id}" threw on ${path}`, {
        // ts-morph follows its own message with the whole file.
        details: messageOf(cause).split(/\r?\n/).filter(Boolean).slice(0, 3),
        hint: "Fix the transform, or exclude the file.",
        cause,
      });
    }
    if (source.wasForgotten() || source.getFilePath() !== given) {
      throw new RepomendError("rule", `the transform of rule "${id}" moved or removed ${path}`, {
        hint: "A transform only edits. Use a move or delete rule for that.",
      });
    }
    const after = source.getFullText();
    const untouched = project.getSourceFiles().length === 1 && !source.isSaved();
    project.removeSourceFile(source);
    // A project holds on to parts of a file that it has removed.
    if (untouched && text.length < LARGE_FILE) spare = project;
    return after;
  };
}

function newProject({ Project, ts }: Library): Morph.Project {
  return new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { allowJs: true, jsx: ts.JsxEmit.Preserve, target: ts.ScriptTarget.Latest },
  });
}

function styleOf(morph: Library, text: string): Partial<Morph.ManipulationSettings> {
  const { IndentationText, NewLineKind, QuoteKind } = morph;
  const quotes = [
    ...text.matchAll(
      /\/\/.*|\/\*[^]*?(?:\*\/|$)|`[^`]*`|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?/g,
    ),
  ];
  const count = (quote: string): number =>
    quotes.filter(([string]) => string.length > 1 && string[0] === quote && string.endsWith(quote))
      .length;
  // The first line inside a bracket that opens at the margin is indented by one step.
  const step = /^[^\s/].*[{([]\r?\n(?:\r?\n)*([ \t]+)\S/m.exec(text)?.[1] ?? "  ";
  const indentations = Object.values(IndentationText);
  return {
    newLineKind:
      lineEndingOf(text) === "\n" ? NewLineKind.LineFeed : NewLineKind.CarriageReturnLineFeed,
    quoteKind: count("'") > count('"') ? QuoteKind.Single : QuoteKind.Double,
    indentationText: step.startsWith("\t")
      ? IndentationText.Tab
      : (indentations.find(({ length }) => length === step.length && length > 1) ??
        IndentationText.TwoSpaces),
  };
}

/** ts-morph rewrites line endings and the final newline as it goes. Those are not the change. */
async function editsKeepingEndings(before: string, after: string): Promise<TextEdit[]> {
  if (before === after) return [];
  const plain = before.replaceAll("\r\n", "\n");
  let wanted = after.replaceAll("\r\n", "\n");
  if (plain !== "" && wanted !== "" && plain.endsWith("\n") !== wanted.endsWith("\n")) {
    wanted = plain.endsWith("\n") ? `${wanted}\n` : wanted.replace(/\n+$/, "");
  }
  const [plainStarts, starts] = [lineStarts(plain), lineStarts(before)];
  const offsetOf = (at: number): number =>
    at === plain.length ? before.length : (starts[countAtMost(plainStarts, at) - 1] ?? 0);
  const usual = lineEndingOf(before);
  return (await lineEdits(plain, wanted)).map((edit) => {
    const [start, end] = [offsetOf(edit.start), offsetOf(edit.end)];
    const old = before.slice(start, end);
    const ending = old.includes("\n") ? lineEndingOf(old) : usual;
    return { start, end, text: withLineEnding(edit.text, ending) };
  });
}

/** An import is no good without its use, so a transform's edits are made together or not at all. */
function asOneFinding(text: string, edits: readonly TextEdit[], context: FindContext): Finding[] {
  const wanted = edits
    .map((edit) => changedSpan(text, edit))
    .filter((span) => context.shouldReport(span));
  const [first] = wanted;
  if (!first) return [];
  if (wanted.length === edits.length) return [{ ...first, edits }];
  const declined = "the transform also changes lines that are suppressed or out of scope";
  return [{ ...first, declined }];
}

function refuseNewSyntaxError(morph: Library, id: string, file: TextFile, after: string): void {
  const errors = syntaxErrors(morph, file.path, after);
  if (errors.length === 0) return;
  const known = syntaxErrors(morph, file.path, file.text).map((error) => error.code);
  for (const { code, start, messageText } of errors) {
    if (known.includes(code)) {
      known.splice(known.indexOf(code), 1);
      continue;
    }
    const line = countAtMost(lineStarts(after), start);
    throw new RepomendError("rule", `rule "${id}" would leave a syntax error in ${file.path}`, {
      details: [
        `line ${line} of the result: ${morph.ts.flattenDiagnosticMessageText(messageText, " ")}`,
        (after.split("\n")[line - 1] ?? "").trim().slice(0, 200),
      ],
      hint: "Fix the transform, or exclude the file.",
    });
  }
}

function syntaxErrors(
  { ts }: Library,
  path: string,
  text: string,
): readonly Morph.ts.DiagnosticWithLocation[] {
  const name = `/${path}`;
  const source = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  // Only a program reports type syntax in a JavaScript file.
  const options = { allowJs: true, noLib: true, noResolve: true, types: [] };
  const program = ts.createProgram([name], options, hostForOneFile(source));
  return program.getSyntacticDiagnostics(source);
}
