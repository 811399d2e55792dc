import type * as Morph from "ts-morph";
import { RepomendError } from "../../base/errors.js";
import { findMemoryShortage, whenMemoryAllows } from "../../base/limits/memory.js";
import { estimateParseMemory } from "../../base/limits/parse-cost.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { isScriptFile } from "../../project/file-kind/file-kind.js";
import {
  createSingleFileHost,
  loadTsMorph,
  resetCompiler,
  TOO_DEEP_FOR_COMPILER,
} from "../../syntax/script/ts-morph.js";
import { changedSpan, computeLineEdits } from "../../text/diff/line-edits.js";
import type { TextEdit } from "../../text/edits.js";
import { createLfView } from "../../text/lf-view.js";
import { lineEndingOf, lineEndingWithin, withLineEnding } from "../../text/lines.js";
import { stringOrFunction } from "../contract/keys.js";
import { defineKind, type CompileContext } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";
import { createTransformRunner, type Transformer } from "./runner.js";

/** Enough for a transform that visits every node and makes an edit, and for the syntax check. */
const PER_TOKEN = { heap: 900, total: 1200 };

export const transformKind = defineKind({
  name: "transform",
  keys: {
    transform: stringOrFunction<Transformer>(
      "A function that edits a ts-morph SourceFile, or the path of a module whose default export is one.",
    ),
  },
  async compile({ transform }, rule) {
    const transformer =
      typeof transform === "string" ? await loadTransformer(transform, rule) : transform;
    const runTransform = createTransformRunner(transformer, rule.id);
    const find = async (file: TextFile, context: FindContext): Promise<Finding[]> => {
      const morph = await loadTsMorph(rule.id);
      const skip = (reason: string): Finding[] => {
        context.skip(reason);
        return [];
      };
      const estimate = estimateParseMemory(file.text, PER_TOKEN);
      return whenMemoryAllows(estimate, async () => {
        const shortage = await findMemoryShortage(estimate);
        if (shortage) return skip(`it is too large for a transform, which would take ${shortage}`);
        try {
          const after = await runTransform(morph, file);
          if (after === undefined) return skip(TOO_DEEP_FOR_COMPILER);
          const edits = await diffKeepingLineEndings(file.text, after);
          if (edits.length > 0) refuseNewSyntaxError(morph.ts, rule.id, file, after);
          return toSingleFinding(file.text, edits, context);
        } catch (thrown) {
          if (!isStackOverflow(thrown)) throw thrown;
          resetCompiler(morph.ts);
          return skip(TOO_DEEP_FOR_COMPILER);
        }
      });
    };
    return {
      summary: "the transform changes this file",
      content: { requiredLiterals: { groups: [] }, supportsPath: isScriptFile, find },
    };
  },
});

async function loadTransformer(path: string, rule: CompileContext): Promise<Transformer> {
  if (path === "") rule.fail("transform", "is empty");
  const exported = await rule.importDefault("transform", path);
  if (typeof exported === "function") return exported as Transformer;
  const hint = "Write it as: export default (file) => { … }";
  return rule.fail("transform", `names ${path}, whose default export is not a function`, hint);
}

/** ts-morph rewrites line endings and the final newline as it goes. The edits leave those out. */
async function diffKeepingLineEndings(before: string, after: string): Promise<TextEdit[]> {
  if (before === after) return [];
  const view = createLfView(before);
  const hadFinalNewline = view.text.endsWith("\n");
  let newText = after.replaceAll("\r\n", "\n");
  if (before !== "" && newText !== "" && hadFinalNewline !== newText.endsWith("\n"))
    newText = hadFinalNewline ? `${newText}\n` : newText.replace(/\n+$/, "");
  const fileEnding = lineEndingOf(before);
  return (await computeLineEdits(view.text, newText)).map((edit) => {
    const [start, end] = [view.toFileOffset(edit.start), view.toFileOffset(edit.end)];
    const ending = lineEndingWithin(before.slice(start, end)) ?? fileEnding;
    return { start, end, text: withLineEnding(edit.text, ending) };
  });
}

/** A transform's edits belong together, like an import and its use, so all are made or none. */
function toSingleFinding(text: string, edits: TextEdit[], context: FindContext): Finding[] {
  const spans = edits.map((edit) => changedSpan(text, edit));
  const [first, ...others] = spans.filter((span) => context.shouldReport(span));
  if (!first) return [];
  if (others.length + 1 === edits.length) return [{ ...first, edits }];
  const declined = "the transform also changes lines that are suppressed or out of scope";
  return [{ ...first, declined }];
}

function refuseNewSyntaxError(
  ts: typeof Morph.ts,
  id: string,
  file: TextFile,
  after: string,
): void {
  const findErrors = (text: string): readonly Morph.ts.DiagnosticWithLocation[] => {
    const source = ts.createSourceFile(`/${file.path}`, text, ts.ScriptTarget.Latest, true);
    // Only a program, and not the parser alone, reports type syntax in a JavaScript file.
    const options = { allowJs: true, noLib: true, noResolve: true, types: [] };
    const program = ts.createProgram([`/${file.path}`], options, createSingleFileHost(source));
    return program.getSyntacticDiagnostics(source);
  };
  const errors = findErrors(after);
  if (errors.length === 0) return;
  const oldCodes = findErrors(file.text).map((error) => error.code);
  for (const { code, start, messageText } of errors) {
    if (oldCodes.includes(code)) {
      oldCodes.splice(oldCodes.indexOf(code), 1);
      continue;
    }
    const line = after.slice(0, start).split("\n").length;
    throw new RepomendError("rule", `rule "${id}" would leave a syntax error in ${file.path}`, {
      details: [
        `line ${line} of the result: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
        (after.split("\n")[line - 1] ?? "").trim().slice(0, 200),
      ],
      hint: "Fix the transform, or exclude the file.",
    });
  }
}
