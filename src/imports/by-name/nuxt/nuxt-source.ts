// Splits a Vue file or a script into the parts in which a name can be used.
import type { Node } from "oxc-parser";
import { scriptLanguageOf } from "../../../project/file-kind/file-kind.js";
import { findScriptBlocks } from "../../../syntax/components.js";
import { findExpressions } from "../../../syntax/markup/expressions.js";
import { attributeOf, type StartTag, visitTags } from "../../../syntax/markup/html-tags.js";
import { type AnalysedScript, analyseScript } from "../../../syntax/modules/scopes.js";
import type { Span } from "../../../text/edits.js";

export interface Word extends Span {
  readonly text: string;
}

export interface NuxtSource {
  readonly path: string;
  readonly text: string;
  readonly script: AnalysedScript | undefined;
  /** Its template sees the names that its scripts declare. */
  readonly hasSetup: boolean;
  readonly tags: readonly StartTag[];
  /** The name in each start tag and end tag. */
  readonly tagNames: readonly Word[];
  /** The code in directives and interpolations. */
  readonly expressions: readonly Span[];
  /** What cannot be read: a Pug template, or a script with a syntax error. */
  readonly opaque: readonly Span[];
}

const DIRECTIVE = /^(?:v-|[:@#])/;
const COMMENT_OR_TAG = /<!--[^]*?-->|(<\/?)([A-Za-z][\w-]*)(?=[\s/>])/g;

export async function readNuxtSource(path: string, text: string): Promise<NuxtSource> {
  const isVue = path.endsWith(".vue");
  const whole = { start: 0, end: text.length, language: scriptLanguageOf(path) };
  const blocks = isVue ? findScriptBlocks(text) : [whole];
  const analysed = blocks.length > 0 ? await analyseScript(text, blocks) : undefined;
  const script = analysed && "program" in analysed ? analysed : undefined;
  const tags: StartTag[] = [];
  if (isVue) visitTags(text, true, (tag) => tags.push(tag));
  const attributes = tags.flatMap((tag) => tag.attributes);
  const interpolations = (isVue ? findExpressions(text) : []).filter(
    ({ start, holdsMarkup }) => !holdsMarkup && text.startsWith("{{", start),
  );
  const rawTexts = tags.flatMap(({ rawText }) => rawText ?? []);
  const markup = isVue ? blankOut(text, [...rawTexts, ...attributes, ...interpolations]) : "";
  const tagNames = [...markup.matchAll(COMMENT_OR_TAG)].flatMap(
    ({ index, 1: opening, 2: name }) => {
      const start = index + (opening?.length ?? 0);
      return name ? { start, end: start + name.length, text: name } : [];
    },
  );
  const isPug = (tag: StartTag): boolean => tag.name === "template" && !!attributeOf(tag, "lang");
  return {
    path,
    text,
    script,
    hasSetup: /<script\s[^>]*?(?<=\s)setup[\s=>]/.test(markup),
    tags,
    tagNames,
    expressions: [...attributes.filter(({ name }) => DIRECTIVE.test(name)), ...interpolations],
    opaque: [
      ...tags.filter(isPug).flatMap(({ rawText }) => rawText ?? []),
      ...(script ? [] : blocks),
    ],
  };
}

function blankOut(text: string, spans: readonly Span[]): string {
  const units = text.split("");
  for (const { start, end } of spans) units.fill(" ", start, end);
  return units.join("");
}

/** Finds a global pattern in some spans. A match's word is its first group that took part. */
export function findWords(text: string, spans: readonly Span[], pattern: RegExp): Word[] {
  const withIndices = new RegExp(pattern, `${pattern.flags}d`);
  return spans.flatMap((span) =>
    [...text.slice(span.start, span.end).matchAll(withIndices)].flatMap(({ indices }) => {
      const [start, end] =
        indices
          ?.slice(1)
          .find(Boolean)
          ?.map((at) => span.start + at) ?? [];
      return start === undefined || end === undefined
        ? []
        : { start, end, text: text.slice(start, end) };
    }),
  );
}

/** The content of a string that is written without escapes or substitutions. */
export function readPlainString(text: string, node: Node): Word | undefined {
  const isString =
    node.type === "Literal" ? typeof node.value === "string" : node.type === "TemplateLiteral";
  const [start, end] = [node.start + 1, node.end - 1];
  const content = isString ? text.slice(start, end) : "";
  return /^[\w-]+$/.test(content) ? { start, end, text: content } : undefined;
}

/** The name of the function that `node` is the first argument of. */
export function findCallee({ parentOf }: AnalysedScript, node: Node): string | undefined {
  const call = parentOf(node);
  if (call?.type !== "CallExpression" || call.arguments[0] !== node) return undefined;
  return call.callee.type === "Identifier" ? call.callee.name : undefined;
}

/** The key of a property that is written as a name or a string. */
export function keyOf(node: Node | undefined): string | undefined {
  if (node?.type !== "Property" || node.computed) return undefined;
  const { key } = node;
  if (key.type === "Identifier") return key.name;
  return key.type === "Literal" ? String(key.value) : undefined;
}

/** The specifiers of a script's imports from one module, each with the name that it imports. */
export function listImportsFrom(
  script: AnalysedScript | undefined,
  module: string,
): (Extract<Node, { type: "ImportSpecifier" | "ExportSpecifier" }> & { word: Word })[] {
  return (script?.program.body ?? []).flatMap((statement) => {
    const isLoad =
      statement.type === "ImportDeclaration" || statement.type === "ExportNamedDeclaration";
    if (!isLoad || statement.source?.value !== module) return [];
    return statement.specifiers.flatMap((one) => {
      if (one.type !== "ImportSpecifier" && one.type !== "ExportSpecifier") return [];
      const name = one.type === "ImportSpecifier" ? one.imported : one.local;
      const { start, end } = name;
      return name.type === "Identifier" ? { ...one, word: { start, end, text: name.name } } : [];
    });
  });
}
