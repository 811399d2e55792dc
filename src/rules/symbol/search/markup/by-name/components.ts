// A script can hand props to a component, hear its events and call its members without a template.
import { ts } from "ts-morph";
import { memoize } from "../../../../../base/memoize.js";
import { createImporter, resolveImport } from "../../../../../project/importer.js";
import { keyOf } from "../../../../../syntax/templates/code/script-syntax.js";
import { capitalize, hyphenate } from "../../../../../syntax/templates/code/sites.js";
import { isComponent } from "../../../compiler/file-host.js";
import { pathOfNode } from "../../../compiler/locations.js";
import { guessComponentName, simplifyName } from "../../../templates/global-components.js";
import { includesAny } from "../../grouping/rename-group.js";
import { findProperty } from "../../meaning/declarations.js";
import { callWithArgument } from "../../syntax/expressions.js";
import { listPropOwners } from "../attributes.js";
import type { MarkupSearch } from "../markup-search.js";
import { describeReceiver, findObjectWithKey, isArgumentOf, type NameReader } from "./reader.js";

const IMPORT = /\bimport\s+([^"';]*?)\bfrom\s*["']([^"'\n]+)/g;
/** The options of `mount()` and the like that hold props, listeners or slots. */
const PASSING_OPTION = /^(?:props|propsData|attrs|listeners|on|events|slots|scopedSlots)$/;
const TAKES_PROPS = /^(?:setProps|\$set|rerender)$/;
const TAKES_NAME = /^(?:props|emitted|\$emit|\$on|\$once|\$off)$/;
const RETURNS_KEYS = /\.(?:props|emitted)\(\)$/;
const INSTANCE = /\$refs(?:\.[\w$]+|\[[^\]]+\])(?:\[\w+\]|as\w+\))?$|\.vm(?:as\w+\))?$|\$parent$/;

export function createComponentReader(search: MarkupSearch): NameReader | undefined {
  const { rule, files } = search.program;
  const { name } = rule;
  const [propOwners, memberOwners] = [listPropOwners(search), listMemberOwners(search)];
  const owners = [...propOwners, ...memberOwners];
  if (owners.length === 0) return undefined;
  /** The names under which a file imports the components, directly or through a barrel. */
  const importedNamesOf = memoize((path) =>
    [...(files.textOf(path) ?? "").matchAll(IMPORT)].flatMap(([, clause = "", specifier = ""]) => {
      const targets = resolveImport(createImporter(files.model, path), specifier);
      const names = clause.match(/[\w$]+/g) ?? [];
      if (targets.some((target) => owners.includes(target.path))) return names;
      if (targets.length === 0 || targets.some((target) => isComponent(target.path))) return [];
      return names.filter((each) =>
        owners.some((owner) => simplifyName(each) === guessComponentName(owner)),
      );
    }),
  );
  const isPassed = (object: ts.Node, path: string): boolean => {
    const { parent } = object;
    const isOption = ts.isPropertyAssignment(parent) && PASSING_OPTION.test(keyOf(parent) ?? "");
    const call = callWithArgument(isOption ? parent.parent : object);
    const component = call && ts.isNewExpression(call) ? call.expression : call?.arguments[0];
    return !!component && importedNamesOf(path).includes(component.getText());
  };
  const spellings = [hyphenate(name), `on${capitalize(name)}`];
  return {
    reason: "may be reached on its component by name",
    spellings,
    appliesTo: (path) => owners.includes(path) || importedNamesOf(path).length > 0,
    reads(node, path) {
      if (![name, ...spellings].includes(node.text)) return false;
      const receiver = describeReceiver(node);
      if (INSTANCE.test(receiver)) return node.text === name && !owners.includes(path);
      if (propOwners.length === 0) return false;
      const object = findObjectWithKey(node);
      if (object) return isArgumentOf(object, TAKES_PROPS) || isPassed(object, path);
      const call = ts.isStringLiteralLike(node) ? callWithArgument(node) : undefined;
      if (!call) return RETURNS_KEYS.test(receiver);
      // A parent's own `$emit` sends the parent's event.
      const isOwnEmit = /^(?:(?:__)?this\.)?\$?emit$/.test(call.expression.getText());
      if (call.arguments?.[0] !== node) return false;
      return isOwnEmit ? owners.includes(path) : isArgumentOf(node, TAKES_NAME);
    },
  };
}

/** The components whose instance has the symbol. */
function listMemberOwners({ program, group }: MarkupSearch): string[] {
  const { rule, files, checker } = program;
  const hasSymbol = (getter: ts.FunctionDeclaration): boolean => {
    const type = checker.getSignatureFromDeclaration(getter)?.getReturnType();
    return !!type && includesAny(group, findProperty(checker, type, rule.name));
  };
  return program.sources
    .filter((file) => isComponent(pathOfNode(files, file)))
    .filter(({ statements }) =>
      statements
        .filter(ts.isFunctionDeclaration)
        .some((node) => keyOf(node) === "__exposed" && hasSymbol(node)),
    )
    .map((file) => pathOfNode(files, file));
}
