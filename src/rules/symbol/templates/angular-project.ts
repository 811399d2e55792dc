import { memoize, memoizeWeakly, once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import {
  type AngularClass,
  readAngularClasses,
} from "../../../syntax/templates/angular/classes.js";
import { createDirectiveIndex } from "../../../syntax/templates/angular/directives.js";
import { findTemplatePath, translateAngular } from "../../../syntax/templates/angular/translate.js";
import type { AngularCompiler } from "../../../syntax/templates/angular/tree.js";
import type { MappedText } from "../../../syntax/templates/code/mapped-text.js";
import type { CodeWriter } from "../../../syntax/templates/code/writer.js";
import { createCompilerLoader, unlessTooDeep } from "./compilers.js";
import { canMatter, type TemplateOptions } from "./options.js";

/** The Angular classes of a project. Files are parsed only when they are asked about. */
export interface AngularProject {
  classesOf(path: string): readonly AngularClass[];
  /** The sources whose components have this file as their template. */
  findOwners(page: string): string[];
  /** Returns undefined for a file with no component or directive. */
  translate(file: MappedText): CodeWriter | undefined;
}

/** `findKnown` gives the classes of a file that has been parsed before. */
export function createAngularProject(
  options: TemplateOptions,
  findKnown?: (path: string) => readonly AngularClass[] | undefined,
): AngularProject {
  const { project, sources, textOf, names } = options;
  const parse = (path: string): AngularClass[] | undefined =>
    /(?<!\.d)\.[cm]?tsx?$/.test(path)
      ? unlessTooDeep(() => readAngularClasses(path, textOf(path) ?? ""))
      : [];
  const classesOf = memoize((path) => findKnown?.(path) ?? parse(path) ?? []);
  const indexFor = memoizeWeakly((compiler: AngularCompiler) =>
    createDirectiveIndex(sources.flatMap(classesOf), compiler),
  );
  const indexOwners = once(() => {
    const users = sources.filter((path) => textOf(path)?.includes("templateUrl"));
    return groupBy(users.flatMap(classesOf), findTemplatePath);
  });
  const pages = once(() => new Set(options.pages));
  return {
    classesOf,
    findOwners(page) {
      const owners = indexOwners().get(page) ?? [];
      return [...new Set(owners.map(({ path }) => path))];
    },
    translate(file) {
      const classes = classesOf(file.path).filter(
        ({ decorator }) => decorator && decorator !== "Pipe",
      );
      if (classes.length === 0) return undefined;
      const loadCompiler = createCompilerLoader<AngularCompiler>(
        "@angular/compiler",
        project.root,
        file.path,
      );
      return translateAngular(file, classes, {
        textOf: (path) => (pages().has(path) ? textOf(path) : undefined),
        canMatter: (text) => canMatter(options, text, names),
        loadCompiler,
        loadIndex: () => indexFor(loadCompiler()),
      });
    },
  };
}
