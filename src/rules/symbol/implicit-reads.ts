// Members that the language or a framework reads by name, in places where no code spells that name.
import { ts } from "ts-morph";
import type { LoadedProgram } from "./compiler/program.js";
import { walkTree } from "./compiler/walk.js";
import { includesAny, type RenameGroup } from "./search/grouping/rename-group.js";
import { findOwnerType, findProperty, ownerNodeOf } from "./search/meaning/declarations.js";
import { parameterTypeAt, signaturesOf } from "./search/meaning/types.js";

export type NameClash = readonly [node: ts.Node, reason: string];

const CALLER_BY_METHOD: ReadonlyMap<string, string> = new Map([
  ["then", "await"],
  ["toJSON", "JSON.stringify"],
  ["toString", "conversion to a string"],
  ["toLocaleString", "conversion to a string"],
  ["valueOf", "conversion to a number"],
]);
const ITERATION_MEMBER = /^(?:next|return|throw|done|value)$/;
const REACT_STATIC =
  /^(?:defaultProps|propTypes|contextTypes?|getDerivedStateFrom(?:Props|Error))$/;
const CUSTOM_ELEMENT_MEMBER =
  /^(?:(?:connected|disconnected|adopted|attributeChanged|form[A-Z]\w+)Callback|observedAttributes|formAssociated)$/;
/** JSX keeps these attributes for itself, and does not pass them to the component. */
const RESERVED_ATTRIBUTE = /^(?:key|ref)$/;

export function findImplicitReads(program: LoadedProgram, group: RenameGroup): NameClash[] {
  const { name } = program.rule;
  return [
    ...[...group].flatMap((member): NameClash[] => {
      const reason = describeReader(program, member);
      return reason ? [[member, reason]] : [];
    }),
    ...(name === "children" ? findJsxChildren(program, group) : []),
    ...(ITERATION_MEMBER.test(name) ? findIterators(program, group) : []),
  ];
}

/** The attributes that would no longer reach their component under the new name. */
export function findSwallowedAttributes({ rule }: LoadedProgram, group: RenameGroup): NameClash[] {
  const attributes = RESERVED_ATTRIBUTE.test(rule.newName ?? "") ? [...group] : [];
  return attributes
    .filter(ts.isJsxAttribute)
    .map((node) => [node, `JSX would keep ${rule.newName} for itself`]);
}

function describeReader(program: LoadedProgram, member: ts.Declaration): string | undefined {
  const { checker, rule } = program;
  const { name } = rule;
  const owner = ownerNodeOf(member);
  if (!owner || ts.isEnumMember(member)) return undefined;
  if (ts.isJsxAttribute(member))
    return RESERVED_ATTRIBUTE.test(name) ? `JSX reads ${name} itself` : undefined;
  const caller = CALLER_BY_METHOD.get(name);
  const type = caller && checker.getNonNullableType(checker.getTypeAtLocation(member));
  if (type && type.getCallSignatures().length > 0) return `${caller} calls ${name} by that name`;
  if (name === "length") {
    const list = findOwnerType(checker, member);
    const isList = list?.getNumberIndexType() ?? list?.getProperty("0");
    return isList && "array functions read length from an object with numbered keys";
  }
  const isSubclass = ts.isClassLike(owner) && !!owner.heritageClauses;
  if (isSubclass && CUSTOM_ELEMENT_MEMBER.test(name))
    return `the browser reads ${name} by that name`;
  const isOfComponent = isSubclass || ts.isIdentifier(owner);
  return isOfComponent && REACT_STATIC.test(name) ? `React reads ${name} by that name` : undefined;
}

function findJsxChildren({ checker, sources }: LoadedProgram, group: RenameGroup): NameClash[] {
  const hasChildren = (props: ts.Type | undefined): boolean =>
    !!props && includesAny(group, findProperty(checker, props, "children"));
  const clashes: NameClash[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && node.arguments.length > 2) {
      const [component] = /\bcreateElement$/.test(node.expression.getText()) ? node.arguments : [];
      const [signature] = component ? signaturesOf(checker.getTypeAtLocation(component)) : [];
      if (hasChildren(signature && parameterTypeAt(signature, 0)))
        clashes.push([node, "createElement passes its last arguments as children"]);
    }
    if (!ts.isJsxElement(node)) return;
    if (node.children.every((child) => ts.isJsxText(child) && child.containsOnlyTriviaWhiteSpaces))
      return;
    if (hasChildren(checker.getContextualType(node.openingElement.attributes)))
      clashes.push([node, "JSX passes this element's content as children"]);
  };
  for (const file of sources) walkTree(file, visit);
  return clashes;
}

function findIterators({ checker, rule, sources }: LoadedProgram, group: RenameGroup): NameClash[] {
  const resultsOf = (type: ts.Type): ts.Type[] =>
    type.getCallSignatures().flatMap((one) => checker.getAwaitedType(one.getReturnType()) ?? []);
  const clashes: NameClash[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isComputedPropertyName(node)) return;
    if (!/^Symbol\.(?:iterator|asyncIterator)$/.test(node.expression.getText())) return;
    const iterators = resultsOf(checker.getTypeAtLocation(node.parent));
    const steps = iterators.flatMap((iterator) => {
      const next = checker.getApparentType(iterator).getProperty("next");
      return next ? resultsOf(checker.getTypeOfSymbol(next)) : [];
    });
    const owners = rule.name === "done" || rule.name === "value" ? steps : iterators;
    if (owners.some((type) => includesAny(group, findProperty(checker, type, rule.name))))
      clashes.push([node, `a loop over this iterator reads ${rule.name} by that name`]);
  };
  for (const file of sources) walkTree(file, visit);
  return clashes;
}
