import { ts } from "ts-morph";
import type { ScriptBlock } from "../../components.js";
import {
  type ComponentScript,
  copyNode,
  findAttributeValue,
  findScriptTag,
  parseBlocks,
  writeTypeParameters,
} from "../code/component-script.js";
import { widenEmptyState } from "../code/empty-state.js";
import { decodeEntities, type MappedText, sliceMapped } from "../code/mapped-text.js";
import {
  findCalls,
  findOption,
  innerSpanOf,
  keyOf,
  listDeclaredNames,
  propertiesOf,
  spanOf,
  valueOf,
} from "../code/script-syntax.js";
import { createSite } from "../code/sites.js";
import type { CodePart, CodePatch, CodeWriter } from "../code/writer.js";

export interface VueScript extends ComponentScript {
  /** The names that the template can use. Only `<script setup>` offers any. */
  readonly bindings: ReadonlySet<string>;
  /** Those that are surely no refs. For a tag, Vue prefers one of these. */
  readonly constants: ReadonlySet<string>;
  /** The code of each component in the `components` option, by its key. */
  readonly components: ReadonlyMap<string, string>;
}

/** The function into which the call of each macro is moved, so that its type has a name. */
const MACRO_FUNCTIONS = {
  defineProps: "__declaredProps",
  defineEmits: "__emit",
  defineSlots: "__slots",
  defineExpose: "__declaredExposed",
};

export const VUE_MACROS = [...Object.keys(MACRO_FUNCTIONS), "withDefaults", "defineModel"];

/** Writes the scripts, and declares `__this`, where the template finds the names that they lack. */
export function writeVueScript(
  code: CodeWriter,
  file: MappedText,
  blocks: readonly ScriptBlock[],
): VueScript {
  const script = parseBlocks(file, blocks);
  const tags = blocks.map((block) => findScriptTag(file, block));
  const setupTag = tags.find(({ text }) => /\ssetup\b/.test(text));
  const calls = Object.entries(MACRO_FUNCTIONS).map(([macro, name]) => ({
    name,
    call: setupTag && findCalls(script.tree, macro)[0],
  }));
  const moves = calls.flatMap(({ name, call }) =>
    call ? { ...spanOf(call), parts: [`${name}()`] } : [],
  );
  const { patches, options, declaration = "" } = nameDefaultExport(script);
  code.copy(script.piece, [...moves, ...patches, ...widenEmptyState(script.tree)]);
  code.write("\n;", declaration);

  const external = tags.map((tag) => findAttributeValue(tag, "src")?.text).find(Boolean);
  const hasOptions = patches.length > 0;
  if (external && !hasOptions) code.write(`import __options from ${JSON.stringify(external)};`);
  else if (!hasOptions) code.write("const __options = __define({});");
  const generic = setupTag && findAttributeValue(setupTag, "generic");
  writeTypeParameters(code, generic && decodeEntities(generic));
  for (const { name, call } of calls) {
    const value: CodePart = call ? copyNode(code, script, call) : "{}";
    code.write(`\nfunction ${name}() { return `, value, "; }");
  }
  // A class has its props among its members.
  const ownProps = declaration ? "__instance(__options)" : "__instance(__options).$props";
  code.write(`
function __props() { return ${setupTag && calls[0]?.call ? "__declaredProps()" : ownProps}; }
function __events() { return __eventsOfEmit(__emit()); }
function __exposed() { return ${setupTag ? "__unrefAll(__declaredExposed())" : "__instance(__options)"}; }
const __this = __context(__declaredProps(), __instance(__options), __emit(), __slots());
`);
  writeWatchedKeys(code, script, options);
  writeUpdateEvents(code, script.piece);

  const components = propertiesOf(findOption(options, "components")).flatMap((property) => {
    const [key, value] = [keyOf(property), valueOf(property)];
    return key && value ? [[key, value.getText()] as const] : [];
  });
  return {
    ...script,
    bindings: setupTag ? script.names : new Set(),
    constants: new Set(
      script.tree.statements.filter(declaresConstant).flatMap((node) => listDeclaredNames(node)),
    ),
    components: new Map(components),
  };
}

function declaresConstant(node: ts.Statement): boolean {
  if (ts.isImportDeclaration(node)) return /\.vue.$/.test(node.moduleSpecifier.getText());
  return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
}

/** Calls whose types may be missing, though their argument is an ordinary object of options. */
const UNTYPED_DEFINERS = /^(?:Vue\.extend|defineNuxtComponent)$/;

/** Turns `export default x` into a declaration of `__options`. */
function nameDefaultExport({ tree, names }: ComponentScript): {
  patches: CodePatch[];
  options?: ts.Node;
  declaration?: string;
} {
  for (const statement of tree.statements) {
    if (ts.isClassDeclaration(statement) && statement.name) {
      const keyword = statement.modifiers?.find(
        ({ kind }) => kind === ts.SyntaxKind.DefaultKeyword,
      );
      const declaration = `const __options = ${statement.name.text};`;
      if (keyword) return { patches: [{ ...spanOf(keyword), parts: [] }], declaration };
    }
    if (!ts.isExportAssignment(statement)) continue;
    const { expression: value } = statement;
    const call = ts.isCallExpression(value) ? value : undefined;
    const callee = call?.expression.getText() ?? "";
    const head = { start: statement.getStart(), end: value.getStart() };
    const patches = [{ ...head, parts: ["const __options = "] }];
    if (ts.isObjectLiteralExpression(value)) {
      patches.push({ start: head.end, end: head.end, parts: ["__define("] });
      patches.push({ start: value.end, end: value.end, parts: [")"] });
    } else if (
      UNTYPED_DEFINERS.test(callee) ||
      (callee === "defineComponent" && !names.has(callee))
    )
      patches.push({ start: head.end, end: head.end + callee.length, parts: ["__define"] });
    return { patches, options: call?.arguments[0] ?? value };
  }
  return { patches: [] };
}

/** A key of the `watch` option is a path from the instance, such as `user.name`. */
function writeWatchedKeys(code: CodeWriter, script: ComponentScript, options?: ts.Node): void {
  for (const { name } of propertiesOf(findOption(options, "watch"))) {
    const path = name && sliceMapped(script.piece, innerSpanOf(name));
    if (!path || !/^[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*$/i.test(path.text)) continue;
    code.write("__this.", () => code.copy(path), ";\n");
  }
}

/** `v-model:size` needs the prop `size` and the event `update:size`, so the two keep one name. */
export function writeUpdateEvents(code: CodeWriter, piece: MappedText): void {
  for (const match of piece.text.matchAll(/(?<=(["'`])update:)[a-z_$][\w$]*(?=\1)/gi)) {
    const name = sliceMapped(piece, { start: match.index, end: match.index + match[0].length });
    code.write("__open(__props()).", () => code.name(createSite(name, [name.text])), ";\n");
  }
}
