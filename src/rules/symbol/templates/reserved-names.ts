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
const PAGE_OPTIONS = "prerender|ssr|csr|trailingSlash|config|entries";

const ROUTE_COMPONENT = /\/\+(?:page|layout)(?:@[^/]*)?\.svelte$/;

/** The exports that SvelteKit reads, by the kind of file. */
const SVELTEKIT_EXPORTS: readonly (readonly [path: RegExp, name: RegExp])[] = [
  [/\/\+(?:page|layout)(?:\.server)?\.[jt]s$/, new RegExp(`^(?:load|actions|${PAGE_OPTIONS})$`)],
  [
    /\/\+server\.[jt]s$/,
    new RegExp(`^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|fallback|${PAGE_OPTIONS})$`),
  ],
  [ROUTE_COMPONENT, /^(?:data|form|params|snapshot)$/],
  [/\/src\/hooks\.(?:server|client)\.[jt]s$/, /^(?:handle(?:Error|Fetch|ValidationError)?|init)$/],
];

/** The framework that gives `name` a meaning at `node`, a name in the file at `path`. */
export function findReservingFramework(
  node: ts.Node,
  path: string,
  name: string,
): string | undefined {
  const { parent } = node;
  if (ts.isMethodDeclaration(parent) && parent.name === node) {
    const owner = parent.parent;
    const isCalled =
      ts.isClassLike(owner) &&
      ANGULAR_METHODS.some(([names, sign]) => names.test(name) && sign.test(owner.getText())) &&
      node.getSourceFile().text.includes(ANGULAR_PACKAGE);
    return isCalled ? "Angular" : undefined;
  }
  const isRead =
    isExportName(node) &&
    SVELTEKIT_EXPORTS.some(([paths, names]) => paths.test(`/${path}`) && names.test(name));
  return isRead ? "SvelteKit" : undefined;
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

function isExportName(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isExportSpecifier(parent)) return parent.name === node;
  const isDeclaration = ts.isVariableDeclaration(parent) || ts.isFunctionDeclaration(parent);
  return (
    isDeclaration &&
    parent.name === node &&
    (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.ExportDefault) ===
      Number(ts.ModifierFlags.Export)
  );
}
