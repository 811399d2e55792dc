import { ts } from "ts-morph";
import type { Program } from "../compiler/program.js";
import { exportedValue, isAssignment, loadedSpecifier, mockedSpecifier } from "./commonjs.js";
import {
  declarationsOf,
  expectedOf,
  exportOf,
  inheritedBy,
  isDictionary,
  propertyOf,
  type Declarations,
} from "./properties.js";
import {
  isBindingKey,
  isInComment,
  isIntrinsicTag,
  isLabel,
  memberNamedBy,
  receiverOf,
  type Site,
} from "./sites.js";
import { keyOwner, mayBeKey } from "./string-keys.js";

/** One meaning of a site. A shorthand, such as `{ a }` or `import { a }`, has two. */
export interface Use {
  readonly site: Site;
  /** For a shorthand, the side of its long form (`a: a`, `a as a`) that has this meaning. */
  readonly side?: "left" | "right";
  /** Declarations that must all have one name for this use to keep its meaning. */
  readonly declarations: Declarations;
  /** It is a key of something whose type is not known, so it may be anything's. */
  readonly unknown?: boolean;
}

type Meaning = Pick<Use, "declarations" | "unknown">;

/** `keepsLocal`: an import must not change its local name. */
export function usesAt(program: Program, site: Site, keepsLocal: boolean): Use[] {
  const { checker } = program;
  const { parent } = site;
  if (isLabel(site) || isIntrinsicTag(site)) return [];
  if (ts.isImportOrExportSpecifier(parent)) return specifierUses(program, site, parent, keepsLocal);
  if (ts.isBindingElement(parent) && isBindingKey(site)) {
    return bindingUses(program, site, parent, keepsLocal);
  }
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === site) {
    const value = declarationsOf(checker.getShorthandAssignmentValueSymbol(parent), site.text);
    const key = memberMeaning(program, site, parent);
    return [
      { site, side: "left", ...(exportedValue(site) ? joined(key, value) : key) },
      { site, side: "right", declarations: value },
    ];
  }
  const value = exportedValue(site);
  return [
    { site, ...joined(meaningOf(program, site), value ? sameName(checker, value, site) : []) },
  ];
}

/** `exports.a = a` exports `a` as surely as `export { a }` does. */
function sameName(checker: ts.TypeChecker, value: ts.Node, site: Site): Declarations {
  const name = ts.isFunctionExpression(value) || ts.isClassExpression(value) ? value.name : value;
  return name && ts.isIdentifier(name) ? symbolAt(checker, name, site.text) : [];
}

function joined(meaning: Meaning, more: Declarations): Meaning {
  return { ...meaning, declarations: [...meaning.declarations, ...more] };
}

function symbolAt(checker: ts.TypeChecker, node: ts.Node, name: string): Declarations {
  return declarationsOf(checker.getSymbolAtLocation(node), name);
}

function isOwn({ files }: Program, declarations: Declarations): boolean {
  const inProject = (one: ts.Node): boolean => !!files.pathOf(one.getSourceFile().fileName);
  return declarations.length > 0 && declarations.every(inProject);
}

function specifierUses(
  program: Program,
  site: Site,
  specifier: ts.ImportOrExportSpecifier,
  keepsLocal: boolean,
): Use[] {
  const { checker } = program;
  const own = [specifier, ...symbolAt(checker, specifier.name, site.text)];
  if (specifier.propertyName && specifier.name === site) return [{ site, declarations: own }];

  const from = ts.isImportSpecifier(specifier)
    ? specifier.parent.parent.parent.moduleSpecifier
    : specifier.parent.parent.moduleSpecifier;
  const source = from
    ? importedFrom(program, from, site.text)
    : declarationsOf(
        checker.resolveName(site.text, specifier, ts.SymbolFlags.All, false),
        site.text,
      );
  const unknown = !!from && source.length === 0 && !/^.node:/.test(from.getText());
  if (specifier.propertyName) return [{ site, declarations: source, unknown }];
  const follows = isOwn(program, source) && !(keepsLocal && ts.isImportSpecifier(specifier));
  return [
    { site, side: "left", declarations: follows ? [...source, ...own] : source, unknown },
    { site, side: "right", declarations: own },
  ];
}

function importedFrom(program: Program, from: ts.Expression, name: string): Declarations {
  const module =
    program.checker.getSymbolAtLocation(from) ??
    (ts.isStringLiteralLike(from) ? program.moduleOf(from.getSourceFile(), from.text) : undefined);
  return exportOf(program, module, name);
}

function bindingUses(
  program: Program,
  site: Site,
  element: ts.BindingElement,
  keepsLocal: boolean,
): Use[] {
  const { checker } = program;
  const holder = element.parent.parent;
  const source = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  const imported = loadedExport(program, source, site.text);
  const key = imported.length
    ? { declarations: imported }
    : keyMeaning(checker, checker.getTypeAtLocation(element.parent), site.text);
  if (element.propertyName) return [{ site, ...key }];
  const own = [element, ...symbolAt(checker, site, site.text)];
  const follows = isOwn(program, imported) && !keepsLocal;
  return [
    { site, side: "left", ...(follows ? joined(key, own) : key) },
    { site, side: "right", declarations: own },
  ];
}

/** An export of `require("a")`, which has no type in a TypeScript file. */
function loadedExport(program: Program, node: ts.Node | undefined, name: string): Declarations {
  const specifier = loadedSpecifier(node);
  if (!node || specifier === undefined) return [];
  return exportOf(program, program.moduleOf(node.getSourceFile(), specifier), name);
}

function keyMeaning(checker: ts.TypeChecker, owner: ts.Type, name: string): Meaning {
  const declarations = propertyOf(checker, owner, name);
  return { declarations, unknown: declarations.length === 0 && !isDictionary(checker, owner) };
}

function meaningOf(program: Program, site: Site): Meaning {
  const { checker } = program;
  const { parent, text: name } = site;
  const member = memberNamedBy(site);
  if (member) return memberMeaning(program, site, member);

  const receiver = receiverOf(site);
  if (!receiver && ts.isStringLiteralLike(site)) {
    const owner = keyOwner(checker, site);
    if (owner) return keyMeaning(checker, owner, name);
    return { declarations: [], unknown: mayBeKey(checker, site) };
  }
  const declarations = symbolAt(checker, site, name);
  if (ts.isParameterPropertyDeclaration(parent, parent.parent) && parent.name === site) {
    return { declarations: [parent, ...inheritedBy(checker, parent, name)] };
  }
  if (!receiver) {
    const isImported = ts.isImportTypeNode(parent) && !isInComment(site);
    return { declarations, unknown: isImported && declarations.length === 0 };
  }
  // In JavaScript, assigning to `this.a` declares it, even where it overrides.
  const declared = declarations.find((one) => one === parent || one === parent.parent);
  if (declared) return { declarations: [...declarations, ...inheritedBy(checker, declared, name)] };
  if (declarations.length > 0 || isInComment(site)) return { declarations };
  const variable = checker.getSymbolAtLocation(receiver)?.valueDeclaration;
  const value = variable && ts.isVariableDeclaration(variable) ? variable.initializer : receiver;
  const imported = loadedExport(program, value, name);
  if (imported.length > 0) return { declarations: imported };
  return keyMeaning(checker, checker.getTypeAtLocation(receiver), name);
}

function memberMeaning(program: Program, site: Site, member: ts.NamedDeclaration): Meaning {
  const { checker } = program;
  const { text: name } = site;
  const holder = member.parent;
  if (ts.isObjectLiteralExpression(holder) && isPattern(holder)) {
    return keyMeaning(checker, checker.getTypeOfAssignmentPattern(holder), name);
  }
  const own = [member, ...symbolAt(checker, member.name ?? site, name)];
  if (!ts.isObjectLiteralExpression(holder) && !ts.isJsxAttributes(holder)) {
    return { declarations: [...own, ...inheritedBy(checker, member, name)] };
  }
  const spread = [...holder.properties].flatMap((one) =>
    ts.isSpreadAssignment(one) ? [checker.getTypeAtLocation(one.expression)] : [],
  );
  const types = [...expectedOf(checker, holder), ...spread];
  const mocked = mockedSpecifier(holder);
  const module = mocked === undefined ? undefined : program.moduleOf(site.getSourceFile(), mocked);
  return {
    declarations: [
      ...own,
      ...types.flatMap((type) => propertyOf(checker, type, name)),
      ...exportOf(program, module, name),
    ],
  };
}

/** True for an object that is assigned to, as in `({ a } = b)`. */
function isPattern(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return isPattern(parent.parent);
  return ts.isArrayLiteralExpression(parent) && isPattern(parent);
}
