// Declarations that a framework looks up by name, so that no code of the project has to spell it.
import { ts } from "ts-morph";
import { ANGULAR_PACKAGE } from "../../../syntax/templates/angular/classes.js";

const ANGULAR_HOOK =
  /^ng(?:On(?:Init|Changes|Destroy)|DoCheck|DoBootstrap|After(?:Content|View)(?:Init|Checked))$/;
/** The methods that Angular calls, each with what the text of such a class holds. */
const ANGULAR_METHODS: readonly (readonly [name: RegExp, sign: RegExp])[] = [
  [ANGULAR_HOOK, /class/],
  [/^transform$/, /@Pipe\b/],
  [
    /^(?:writeValue|registerOn(?:Change|Touched)|setDisabledState)$/,
    /NG_VALUE_ACCESSOR|[vV]alueAccessor\b/,
  ],
  [/^(?:validate|registerOnValidatorChange)$/, /NG_(?:ASYNC_)?VALIDATORS/],
];

export const ROUTE_COMPONENT = /\/\+(?:page|layout)(?:@[^/]*)?\.svelte$/;

/** True for the name of a method that Angular calls. */
export function isAngularMethod(node: ts.Node, name: string): boolean {
  const { parent } = node;
  if (!ts.isMethodDeclaration(parent) || parent.name !== node) return false;
  const owner = parent.parent;
  return (
    ts.isClassLike(owner) &&
    ANGULAR_METHODS.some(([names, sign]) => names.test(name) && sign.test(owner.getText())) &&
    node.getSourceFile().text.includes(ANGULAR_PACKAGE)
  );
}

/** True for the key of a member that SvelteKit passes to a page or a layout through `$props()`. */
export function isRouteProp(node: ts.Node, path: string, name: string): boolean {
  const { parent } = node;
  if (!/^(?:data|form|params|children)$/.test(name) || !ROUTE_COMPONENT.test(`/${path}`))
    return false;
  if (!ts.isBindingElement(parent) || (parent.propertyName ?? parent.name) !== node) return false;
  const owner = parent.parent.parent;
  return ts.isVariableDeclaration(owner) && owner.initializer?.getText() === "__allProps";
}
