import { ts } from "ts-morph";
import { folderOf } from "../../../base/paths.js";
import { joinPath } from "../../../base/relative-paths.js";
import { walkObjects } from "../code/any-tree.js";
import { writeTemplate } from "../code/fragments.js";
import { finishModule } from "../code/imports.js";
import { mapFile, type MappedText, sliceMapped } from "../code/mapped-text.js";
import { findOption, spanOf } from "../code/script-syntax.js";
import { CodeWriter } from "../code/writer.js";
import { type AngularClass, stringOf } from "./classes.js";
import type { DirectiveIndex } from "./directives.js";
import type { AngularScope } from "./expressions.js";
import {
  contentOf,
  listHostTemplates,
  writeHostDirectives,
  writeMemberStrings,
} from "./metadata.js";
import { type AngularCompiler, isBookkeeping, isExpression, type TemplateNode } from "./tree.js";
import { writeView } from "./views.js";

/** What the rest of the project adds to a class. */
export interface AngularSurroundings {
  textOf(path: string): string | undefined;
  loadCompiler(): AngularCompiler;
  loadIndex(): DirectiveIndex;
  /** False for a template that need not be read. */
  canMatter(text: string): boolean;
}

/** The path of a component's external template. */
export function findTemplatePath({ path, options }: AngularClass): string | undefined {
  const url = stringOf(findOption(options, "templateUrl"));
  return url === undefined ? undefined : joinPath(folderOf(path), url);
}

/** Gives each of the classes one more method, which does what its templates do. */
export function translateAngular(
  file: MappedText,
  classes: readonly AngularClass[],
  surroundings: AngularSurroundings,
): CodeWriter {
  const code = new CodeWriter();
  const patches = classes.map((host) => {
    const end = host.node.end - 1;
    // It is optional, so that every value that had the type of the class still has it. `__given`
    // stands for what an unknown directive hands to the template.
    return {
      start: end,
      end,
      parts: [
        "\n;__template?(__given: any): void {\n",
        () => writeClass(code, file, host, surroundings),
        "}",
      ],
    };
  });
  code.copy(file, patches);
  finishModule(code);
  return code;
}

function writeClass(
  code: CodeWriter,
  file: MappedText,
  host: AngularClass,
  surroundings: AngularSurroundings,
): void {
  writeMemberStrings(code, file, host);
  const directives = findOption(host.options, "hostDirectives");
  if (directives && surroundings.canMatter(directives.getText())) {
    const write = (inner: CodeWriter): void =>
      writeHostDirectives(inner, file, host, surroundings.loadIndex());
    writeTemplate(code, [sliceMapped(file, spanOf(directives))], write, "binding");
  }
  const translate = (template: MappedText, kind: "markup" | "code"): void => {
    const write = (inner: CodeWriter): void => {
      const [compiler, index] = [surroundings.loadCompiler(), surroundings.loadIndex()];
      const nodes = parseTemplate(compiler, template);
      const scope: AngularScope = {
        code: inner,
        template,
        host,
        compiler,
        index,
        locals: new Map(),
        written: new Set(),
      };
      writeView(scope, nodes);
      recordUnwritten(scope, nodes);
    };
    if (surroundings.canMatter(template.text)) writeTemplate(code, [template], write, kind);
  };
  for (const template of findTemplate(code, file, host, surroundings))
    translate(template, "markup");
  for (const template of listHostTemplates(file, host)) translate(template, "code");
}

function findTemplate(
  code: CodeWriter,
  file: MappedText,
  host: AngularClass,
  surroundings: AngularSurroundings,
): MappedText[] {
  const inline = findOption(host.options, "template");
  if (inline && ts.isStringLiteralLike(inline)) return [contentOf(file, inline)];
  const path = findTemplatePath(host);
  const text = path === undefined ? undefined : surroundings.textOf(path);
  if (path !== undefined && text !== undefined) return [mapFile(path, text)];
  const option = inline ?? findOption(host.options, "templateUrl");
  if (!option) return [];
  const at = sliceMapped(file, spanOf(option));
  if (inline && (ts.isTemplateExpression(inline) || ts.isBinaryExpression(inline)))
    code.recordUnread(at, "it is not one plain string", "markup");
  code.recordUnread(
    at,
    inline ? "it is not one plain string" : "its file could not be read",
    "elsewhere",
  );
  return [];
}

function parseTemplate(
  compiler: AngularCompiler,
  { text, path }: MappedText,
): readonly TemplateNode[] {
  const options = { preserveWhitespaces: true, preserveLineEndings: true, leadingTriviaChars: [] };
  const { nodes, errors } = compiler.parseTemplate(text, path, options);
  if (!errors?.[0]) return nodes;
  // Before Angular 17, an `@` or a `}` in text was only text.
  const old = compiler.parseTemplate(text, path, { ...options, enableBlockSyntax: false });
  if (old.errors?.[0] || /@(?:if|for|switch|defer)\s*[({]/.test(text))
    throw new Error(errors[0].msg);
  return old.nodes;
}

/** Checks the reader's own work: each name in the parser's tree must have been written. */
function recordUnwritten(
  { code, template, written }: AngularScope,
  nodes: readonly TemplateNode[],
): void {
  const places = new Set([...written].map(({ nameSpan }) => nameSpan?.start));
  walkObjects(nodes, (node) => {
    if (isExpression(node) && node.nameSpan && !places.has(node.nameSpan.start))
      code.recordUnread(sliceMapped(template, node.nameSpan), "that syntax is not supported");
    return !isBookkeeping(node);
  });
}
