import { parseFragment } from "../code/fragments.js";
import type { MappedText } from "../code/mapped-text.js";
import {
  camelize,
  capitalize,
  createSite,
  hyphenate,
  isIdentifier,
  uncapitalize,
} from "../code/sites.js";
import type { NameSite } from "../code/translation.js";
import type { CodePart } from "../code/writer.js";
import {
  codeOf,
  expressionPart,
  pieceAt,
  type VueScope,
  withLocals,
  writeCode,
  writeVariable,
} from "./expressions.js";
import { writeUpdateEvents } from "./script.js";
import { ATTRIBUTE, spanOfNode, spanOfValue, type VueProp } from "./tree.js";

/** What the attributes of a component, or of a `<slot>`, are passed to. */
export interface AttributeTarget {
  /** The variables that hold the props and the events. */
  readonly props: string;
  readonly events: string;
  readonly tag?: string;
}

/** A prop that an attribute sets. */
export interface PassedProp {
  readonly name: string;
  /** An expression for the value, which also assigns it to the target. */
  readonly value: CodePart;
}

const RESERVED_ATTRIBUTE = /^(?:key|ref|ref_for|ref_key|is|slot|slot-scope)$/;
const BUILT_IN_DIRECTIVE =
  /^(?:bind|cloak|else|else-if|for|html|if|is|memo|model|on|once|pre|show|slot|text)$/;

/** Keeps kebab case, which Vue's style guide asks for, unless the attribute is in camel case. */
function spellLike(written: string, name: string): string {
  const kebab = hyphenate(name);
  return /[A-Z]/.test(written) || camelize(kebab) !== name ? name : kebab;
}

function createKeySite(at: MappedText, tag: string | undefined): NameSite {
  const spell = (name = ""): string | undefined =>
    RESERVED_ATTRIBUTE.test(name) ? undefined : spellLike(at.text, name);
  return { ...createSite(at, [camelize(at.text)], spell), tag };
}

/** Reads an attribute, a `v-bind:name` or a `v-model`. Returns undefined for anything else. */
export function readPassedProp(
  scope: VueScope,
  prop: VueProp,
  target: AttributeTarget | undefined,
): PassedProp | undefined {
  const { code } = scope;
  const { arg, exp } = prop;
  const { start, end } = spanOfNode(prop);
  const assign = (site: NameSite, value: CodePart): PassedProp => {
    const [name = ""] = site.names;
    if (!target || !isIdentifier(name) || RESERVED_ATTRIBUTE.test(name)) return { name, value };
    return {
      name,
      value: () => code.write(`${target.props}.`, () => code.name(site), " = ", value),
    };
  };
  if (prop.type === ATTRIBUTE) {
    const key = pieceAt(scope, { start, end: start + prop.name.length });
    return target && assign(createKeySite(key, target.tag), '""');
  }
  if (prop.name === "model" && !arg) {
    const at = pieceAt(scope, { start, end: start + "v-model".length });
    const site = createSite(at, ["modelValue"], (name = "") => `v-model:${spellLike("", name)}`);
    return assign({ ...site, tag: target?.tag }, expressionPart(scope, exp));
  }
  if ((prop.name !== "bind" && prop.name !== "model") || !arg?.isStatic) return undefined;
  const key = pieceAt(scope, {
    start: spanOfNode(arg).start,
    end: spanOfNode(arg).start + arg.content.length,
  });
  const keySite = createKeySite(key, target?.tag);
  const name = camelize(key.text);
  if (exp || !isIdentifier(name)) return assign(keySite, expressionPart(scope, exp));

  // `:id` is short for `:id="id"`.
  const at = pieceAt(scope, { start: keySite.start, end });
  const modifiers = at.text.slice(key.text.length);
  const site = createSite(at, [name, name], (newKey = "", variable) => {
    const written = newKey === name ? key.text : keySite.spell([newKey]);
    return written && written + modifiers + (newKey === variable ? "" : `="${variable}"`);
  });
  const tagged = { ...site, tag: target?.tag };
  return assign(tagged, () => writeVariable(scope, at, name, () => code.name(tagged, 1)));
}

/** Writes what an attribute refers to, other than as a prop. */
export function writeOtherAttribute(
  scope: VueScope,
  prop: VueProp,
  target: AttributeTarget | undefined,
): void {
  const { code } = scope;
  const { name, arg, exp } = prop;
  if (prop.type === ATTRIBUTE) return;
  writeDynamicArgument(scope, prop);
  if (!BUILT_IN_DIRECTIVE.test(name)) writeDirectiveName(scope, prop);
  if (name === "on" && arg) return writeListener(scope, prop, target);
  if (name === "on" && exp && target)
    return code.write(`__listenAll(${target.events})(`, expressionPart(scope, exp), ");\n");
  const receiver = name === "bind" && !arg && target ? `${target.props} = ` : "";
  if (exp) code.write(receiver, expressionPart(scope, exp), ";\n");
}

export function writeDynamicArgument(scope: VueScope, { arg }: VueProp): void {
  if (!arg || arg.isStatic) return;
  const { start } = spanOfNode(arg);
  const inner = pieceAt(scope, { start: start + 1, end: start + 1 + arg.content.length });
  scope.code.write("(", () => writeCode(scope, inner), ");\n");
}

/** `v-my-focus` is the script's `vMyFocus`. */
function writeDirectiveName(scope: VueScope, prop: VueProp): void {
  const { code, script } = scope;
  const written = `v-${prop.name}`;
  const { start } = spanOfNode(prop);
  const at = pieceAt(scope, { start, end: start + written.length });
  const names = [camelize(written), capitalize(camelize(written))];
  const binding = names.find((name) => script.bindings.has(name));
  code.recordLookup(at, names, binding ? "a name in the script" : "a registered directive");
  if (!binding) return;
  const spell = (name = ""): string | undefined => {
    const rest = spellLike(prop.name, uncapitalize(name.slice(1)));
    return /^v[A-Z]/.test(name) && !BUILT_IN_DIRECTIVE.test(rest) ? `v-${rest}` : undefined;
  };
  code.write(() => code.name(createSite(at, [binding], spell, written)), ";\n");
}

function writeListener(scope: VueScope, prop: VueProp, target: AttributeTarget | undefined): void {
  const { code } = scope;
  const body = prop.exp && codeOf(scope, prop.exp);
  const handler = (): void => {
    if (!body) return code.write("__unknown()");
    const fragment = parseFragment(body, "expression");
    if (fragment?.isFunctionValue) return void writeCode(scope, body);
    const kind = fragment ? "expression" : "statements";
    const write = (): unknown => writeCode(withLocals(scope, ["$event"]), body, kind);
    code.write(`($event) => {${fragment ? "(" : ""}`, write, `${fragment ? ")" : ""}}`);
  };
  code.write(target ? listenerOf(scope, prop, target) : "__listen", "(", handler, ");\n");
  if (body) writeUpdateEvents(code, body);
}

/** `@save` listens to the event `save`, and sets the prop `onSave`. `@update:size` follows `size`. */
function listenerOf(scope: VueScope, { arg }: VueProp, target: AttributeTarget): CodePart {
  const { code } = scope;
  const unknown = "__handler(__unknown(), __unknown())";
  if (!arg?.isStatic) return unknown;
  const prefix = /^update:/.exec(arg.content)?.[0] ?? "";
  const { start } = spanOfNode(arg);
  const at = pieceAt(scope, { start: start + prefix.length, end: start + arg.content.length });
  const name = camelize(at.text);
  if (!isIdentifier(name)) return unknown;
  const site = createKeySite(at, target.tag);
  if (prefix) return () => code.write(`__updated(${target.props}.`, () => code.name(site), ")");
  const asProp = createSite(at, [`on${capitalize(name)}`], (other = "") =>
    /^on[A-Z]/.test(other) ? spellLike(at.text, uncapitalize(other.slice(2))) : undefined,
  );
  return () => {
    code.write(`__handler(${target.props}.`, () => code.name(asProp));
    code.write(`, ${target.events}.`, () => code.name(site), ")");
  };
}

/** `ref="input"` fills the script's variable `input`, unless the script asks for it by its string. */
export function writeRef(scope: VueScope, { value }: VueProp): void {
  const { code, script } = scope;
  const at = value && pieceAt(scope, spanOfValue(value));
  if (!at || !isIdentifier(at.text)) return;
  const name = at.text.replaceAll("$", "\\$");
  const { text } = script.piece;
  if (new RegExp(String.raw`useTemplateRef\b[^(]*\(\s*["'\x60]${name}["'\x60]`).test(text)) return;
  const isBound = script.bindings.has(at.text);
  code.recordLookup(at, [at.text], isBound ? "a name in the script" : "a key of $refs");
  const isKeyToo = new RegExp(String.raw`\$refs\W{1,3}${name}\b`).test(scope.file.text);
  const site = createSite(at, [at.text], (other) => (isKeyToo ? undefined : other));
  if (isBound) code.write(() => code.name(site), ";\n");
}
