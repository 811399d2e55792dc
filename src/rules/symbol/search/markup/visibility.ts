// Decides whether a name in unread markup could be the symbol, from what the file can see.
import { ts } from "ts-morph";
import { once } from "../../../../base/memoize.js";
import { createImporter, resolveImport } from "../../../../project/importer.js";
import { ANGULAR_PACKAGE } from "../../../../syntax/templates/angular/classes.js";
import type { Span } from "../../../../text/edits.js";
import { isComponent } from "../../compiler/file-host.js";
import { hasWord } from "../../compiler/identifiers.js";
import { pathOfNode } from "../../compiler/locations.js";
import { includesAny } from "../grouping/rename-group.js";
import { findExport, findProperty, ownerNodeOf } from "../meaning/declarations.js";
import type { NameUse } from "../meaning/uses.js";
import type { MarkupDialect, MarkupMention } from "../syntax/markup.js";
import { declaresGlobal, isTopLevelDeclaration } from "../syntax/scopes.js";
import { listPropOwners, mayNameComponent } from "./attributes.js";
import type { MarkupSearch } from "./markup-search.js";

/** A span of a file whose whole text is `text`. */
export interface MarkupPart extends Span {
  readonly path: string;
  readonly text: string;
  /** The script or component to which it belongs. */
  readonly source?: string;
  /** Undefined if the span only mentions a template that is elsewhere. */
  readonly dialect: MarkupDialect | undefined;
  readonly reason: string;
}

export interface Visibility {
  /** True for a member, and for an export that is a Svelte component's prop. */
  readonly isMember: boolean;
  filter(part: MarkupPart, mentions: readonly MarkupMention[]): MarkupMention[];
  mayBeUsedElsewhere(part: MarkupPart): boolean;
}

const IMPORT =
  /\b(?:import|export)\s+([^"';]*?)\bfrom\s*["']([^"'\n]+)|\b(?:import|require)\s*\(\s*["']([^"'\n]+)/g;

/** The text before a name in an object pattern or literal, as opposed to the braces of an expression. */
const OPEN_PATTERN = /(?:\b(?:const|let|var|as)|["(])\s*\{(?:[^{}]*,)?\s*$/;

export function createVisibility(search: MarkupSearch, symbolUses: readonly NameUse[]): Visibility {
  const { program, group } = search;
  const { rule, files, checker } = program;
  const pathOf = (node: ts.Node): string => pathOfNode(files, node);
  const fileOf = (path?: string): ts.SourceFile | undefined =>
    program.sources.find((file) => pathOf(file) === path);
  const declaring = new Set([...group].map(pathOf));
  const using = new Set(symbolUses.map(({ node }) => pathOf(node)));
  const hasOwner = [...group].some(ownerNodeOf);
  const isMember =
    hasOwner || (!search.isLocal && [...declaring].some((path) => path.endsWith(".svelte")));
  const isGlobal = symbolUses.some(({ node }) => declaresGlobal(node));
  const isAngular = [...declaring].some((path) => files.textOf(path)?.includes(ANGULAR_PACKAGE));
  const propOwners = once(() => [...listPropOwners(search), ...using]);

  // An import that keeps its local name counts too, so that the user learns why it does.
  const isInScript = (source: string): boolean =>
    symbolUses.some(
      ({ node, side }) =>
        pathOf(node) === source &&
        isTopLevelDeclaration(node) &&
        (side !== "left" || ts.isImportSpecifier(node.parent)),
    );
  const isAutoImported = (path: string): boolean =>
    !hasOwner &&
    files.templates.autoImports.find(path, rule.name).some((each) => declaring.has(each.path));
  const isOnInstance = (source: string): boolean => {
    const file = fileOf(source);
    if (!file || !hasOwner) return false;
    const variables = file.statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations]);
    const instances = [
      ...variables.filter(({ name }) => name.getText() === "__this"),
      ...file.statements.filter(ts.isClassDeclaration),
    ];
    const isShadowed =
      isComponent(source) &&
      search.uses.some(({ node }) => pathOf(node) === source && isTopLevelDeclaration(node));
    if (!isComponent(source) && using.has(source)) return true;
    return (
      !isShadowed &&
      instances.some((node) =>
        includesAny(group, findProperty(checker, checker.getTypeAtLocation(node), rule.name)),
      )
    );
  };
  const mayExport = (path: string, specifier: string): boolean => {
    const targets = resolveImport(createImporter(files.model, path), specifier);
    const exportsSymbol = ({ path: target }: { path: string }): boolean => {
      const file = fileOf(target);
      return !!file && includesAny(group, findExport(program, program.moduleOf(file), rule.name));
    };
    return targets.length === 0 ? !isDependency(specifier) : targets.some(exportsSymbol);
  };
  const isDependency = (specifier: string): boolean => {
    const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
    const { byFolder, byName } = files.model.packages;
    return (
      !byName.has(name) && [...byFolder.values()].some(({ dependencies }) => dependencies.has(name))
    );
  };

  const filter: Visibility["filter"] = ({ path, text, source, start, end }, mentions) => {
    if (mentions.length === 0) return [];
    const findImports = (code: string, isWanted: (clause?: string) => boolean): boolean =>
      [...code.matchAll(IMPORT)].some(
        ([, clause, from, loaded]) => isWanted(clause) && mayExport(path, from ?? loaded ?? ""),
      );
    const isImported = findImports(
      text.slice(start, end),
      (clause) => !clause || hasWord(clause, rule.name),
    );
    const hasNamespace = findImports(text, (clause) => !clause || clause.includes("*"));
    // A page gets values only from its scripts. A component is given them too.
    const hasValues =
      source !== undefined ||
      /\bimport\b|\brequire\(|<script\b[^<>]*\bsrc=/.test(text) ||
      path.endsWith(".marko");
    const isVisible = {
      variable: once(
        () =>
          isGlobal ||
          isImported ||
          (source !== undefined &&
            ((isComponent(source) && isInScript(source)) ||
              isAutoImported(source) ||
              isOnInstance(source))),
      ),
      key: () => isGlobal || hasNamespace || (hasOwner && hasValues),
    };
    const isPassed = (tag: string): boolean =>
      isMember &&
      (isAngular
        ? source !== undefined
        : propOwners().some((owner) => mayNameComponent(tag, owner)));
    const isDestructured = (offset: number): boolean =>
      hasOwner &&
      hasValues &&
      OPEN_PATTERN.test(text.slice(Math.max(0, start + offset - 200), start + offset));
    return mentions.filter(
      ({ kind, tag, offset }) =>
        (tag !== undefined && isPassed(tag)) ||
        (kind !== "attribute" && isVisible[kind]()) ||
        (kind === "variable" && isDestructured(offset)),
    );
  };
  return {
    isMember,
    filter,
    mayBeUsedElsewhere: ({ source = "" }) =>
      (isComponent(source) && isInScript(source)) || isOnInstance(source),
  };
}
