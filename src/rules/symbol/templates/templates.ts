// templates/ gives the compiler generated code in place of each file that has a template, or that
// uses Nuxt's auto-imports. syntax/templates/ writes that code. The search then needs no special
// case for templates, and only the edits are mapped back.
import { join } from "node:path";
import { importAngularCompilers } from "../../../base/install/template-compilers.js";
import { memoize, once } from "../../../base/memoize.js";
import { folderOf } from "../../../base/paths.js";
import { extensionOf } from "../../../base/relative-paths.js";
import { findLayerOf, type NuxtLayer } from "../../../project/nuxt.js";
import { findScriptBlocks } from "../../../syntax/components.js";
import { maskSpans } from "../../../syntax/markup/masking.js";
import { ANGULAR_PACKAGE } from "../../../syntax/templates/angular/classes.js";
import { translateAstro } from "../../../syntax/templates/astro.js";
import { extensionOfBlocks, joinBlocks } from "../../../syntax/templates/code/component-script.js";
import { mapFile, type MappedText } from "../../../syntax/templates/code/mapped-text.js";
import { HELPERS_MODULE, type Translation } from "../../../syntax/templates/code/translation.js";
import { CodeWriter } from "../../../syntax/templates/code/writer.js";
import {
  describeRouteTypes,
  findRouteKind,
  importLoadFiles,
  ROUTE_TYPES_MODULE,
  translateLoadFile,
} from "../../../syntax/templates/svelte/route-types.js";
import {
  translateRunesModule,
  translateSvelte,
} from "../../../syntax/templates/svelte/translate.js";
import type { SvelteCompiler } from "../../../syntax/templates/svelte/tree.js";
import { translateVue } from "../../../syntax/templates/vue/translate.js";
import type { VueCompiler } from "../../../syntax/templates/vue/tree.js";
import { type AngularProject, createAngularProject } from "./angular-project.js";
import {
  type AutoImports,
  createAutoImports,
  loadNuxtLayers,
  writeAutoImports,
} from "./auto-imports.js";
import { createCompilerLoader, unlessTooDeep } from "./compilers.js";
import { createComponentFinder } from "./global-components.js";
import { FIXED_MODULES, HELPERS_FILE, nameGeneratedModule } from "./modules.js";
import { canMatter, type TemplateOptions } from "./options.js";
import { listComponentLiterals } from "./spellings.js";

const COMPONENT = /\.(?:vue|svelte|astro)$/;
const RUNES_MODULE = /\.svelte(?:\.(?!d\.)\w+)?\.[jt]s$/;

export interface Templates extends Pick<AngularProject, "classesOf" | "findOwners"> {
  readonly pages: readonly string[];
  readonly isMember: boolean;
  readonly autoImports: AutoImports;
  /** Undefined for a file that the compiler reads as it is. */
  translationOf(path: string): Translation | undefined;
  /** The extension of the script that a component is translated to. */
  extensionOf(path: string): string;
  /** The compiler's name for the generated module that a specifier in the file at `path` means. */
  resolveModule(specifier: string, path: string | undefined): string | undefined;
  readModule(fileName: string): string | undefined;
  /** The same for the project with other texts in some files. */
  withTexts(texts: ReadonlyMap<string, string>): Templates;
}

export async function loadTemplates(options: TemplateOptions): Promise<Templates> {
  const { project, model, sources } = options;
  if (process.versions.pnp) {
    const users = await project.filterByLiterals(sources, [ANGULAR_PACKAGE]);
    await importAngularCompilers(new Set(users.map((path) => join(project.root, folderOf(path)))));
  }
  return createTemplates(
    options,
    await loadNuxtLayers(project, model),
    createAngularProject(options),
  );
}

function createTemplates(
  options: TemplateOptions,
  layers: readonly NuxtLayer[],
  angular: AngularProject,
): Templates {
  const { project, model, sources, pages, textOf, names, isMember } = options;
  const autoImports = createAutoImports(layers, model, sources, textOf);
  const findComponent = createComponentFinder(layers, sources);
  const sourceSet = once(() => new Set(sources));
  const isSource = (path: string): boolean => sourceSet().has(path);
  const blocksOf = memoize((path) => findScriptBlocks(textOf(path) ?? ""));
  const extensionOfComponent = (path: string): string =>
    path.endsWith(".astro") ? ".ts" : extensionOfBlocks(blocksOf(path));

  const translateComponent = (file: MappedText): CodeWriter => {
    const { path, text } = file;
    if (path.endsWith(".astro")) return translateAstro(file);
    const blocks = blocksOf(path);
    const isSvelte = path.endsWith(".svelte");
    const matters = canMatter(
      options,
      maskSpans(text, blocks),
      names.flatMap(listComponentLiterals),
    );
    const loaderOf = <T>(): (() => T) | undefined =>
      matters
        ? createCompilerLoader<T>(isSvelte ? "svelte" : "@vue/compiler-dom", project.root, path)
        : undefined;
    if (isSvelte) return translateSvelte(file, blocks, loaderOf<SvelteCompiler>());
    const surroundings = {
      isAutoImported: (name: string) => autoImports.find(path, name).length > 0,
      findComponent: (name: string) => findComponent(path, name),
    };
    return translateVue(file, blocks, surroundings, loaderOf<VueCompiler>());
  };
  const translate = (file: MappedText): CodeWriter | undefined => {
    const { path, text } = file;
    if (RUNES_MODULE.test(path)) return translateRunesModule(file);
    if (!COMPONENT.test(path))
      return findRouteKind(path)
        ? unlessTooDeep(() => translateLoadFile(file))
        : angular.translate(file);
    return (
      unlessTooDeep(() => translateComponent(file)) ??
      copyFile({ ...file, text: joinBlocks(text, blocksOf(path)) })
    );
  };
  const translationOf = memoize((path) => {
    const text = COMPONENT.test(path) ? (textOf(path) ?? "") : textOf(path);
    if (text === undefined || /\.(?:json|d\.ts)$/.test(path)) return undefined;
    const file = mapFile(path, text);
    const own = translate(file);
    if (findRouteKind(path)) own?.write(importLoadFiles(path, isSource));
    if (!findLayerOf(layers, path) || text.startsWith("#!")) return own;
    const code = own ?? copyFile(file);
    const extension = COMPONENT.test(path) ? extensionOfComponent(path) : extensionOf(path);
    unlessTooDeep(() => writeAutoImports(code, { path, extension }, autoImports, names));
    return code;
  });

  const modules = new Map(FIXED_MODULES);
  const nameModule = memoize((text) => {
    const fileName = nameGeneratedModule(`module-${modules.size}`);
    modules.set(fileName, text);
    return fileName;
  });
  return {
    pages,
    isMember,
    autoImports,
    translationOf,
    extensionOf: extensionOfComponent,
    classesOf: (path) => angular.classesOf(path),
    findOwners: (page) => angular.findOwners(page),
    resolveModule(specifier, path) {
      if (specifier === HELPERS_MODULE) return HELPERS_FILE;
      if (path !== undefined && ROUTE_TYPES_MODULE.test(specifier) && findRouteKind(path))
        return nameModule(describeRouteTypes(path, isSource));
      const isNuxts = specifier === "#imports" && path !== undefined && findLayerOf(layers, path);
      return isNuxts ? nameModule(autoImports.describeAll(path)) : undefined;
    },
    readModule: (fileName) => modules.get(fileName),
    withTexts(texts) {
      const edited = { ...options, textOf: (path: string) => texts.get(path) ?? textOf(path) };
      const findKnown = (path: string): ReturnType<AngularProject["classesOf"]> | undefined =>
        texts.has(path) ? undefined : angular.classesOf(path);
      return createTemplates(edited, layers, createAngularProject(edited, findKnown));
    },
  };
}

function copyFile(file: MappedText): CodeWriter {
  const code = new CodeWriter();
  code.copy(file);
  return code;
}
