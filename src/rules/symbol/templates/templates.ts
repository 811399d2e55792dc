// templates/ gives the compiler generated code in place of each file that has a template, or that
// uses Nuxt's auto-imports. syntax/templates/ writes that code. The search then needs no special
// case for templates, and only the edits are mapped back.
import { join } from "node:path";
import { shortcutsEnabled } from "../../../base/debug.js";
import {
  type CompilerPackage,
  importAngularCompilers,
  loadTemplateCompiler,
} from "../../../base/install/template-compilers.js";
import { memoize, memoizeWeakly, once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import { folderOf } from "../../../base/paths.js";
import { extensionOf } from "../../../base/relative-paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { findLayerOf, type NuxtLayer } from "../../../project/nuxt.js";
import type { ProjectModel } from "../../../project/project-model.js";
import { findScriptBlocks } from "../../../syntax/components.js";
import { maskSpans } from "../../../syntax/markup/masking.js";
import {
  ANGULAR_PACKAGE,
  type AngularClass,
  readAngularClasses,
} from "../../../syntax/templates/angular/classes.js";
import { createDirectiveIndex } from "../../../syntax/templates/angular/directives.js";
import { findTemplatePath, translateAngular } from "../../../syntax/templates/angular/translate.js";
import type { AngularCompiler } from "../../../syntax/templates/angular/tree.js";
import { translateAstro } from "../../../syntax/templates/astro.js";
import { extensionOfBlocks, joinBlocks } from "../../../syntax/templates/code/component-script.js";
import { mapFile, type MappedText } from "../../../syntax/templates/code/mapped-text.js";
import {
  HELPERS_MODULE,
  type Translation,
  UnreadableTemplate,
} from "../../../syntax/templates/code/translation.js";
import { CodeWriter } from "../../../syntax/templates/code/writer.js";
import {
  translateRunesModule,
  translateSvelte,
} from "../../../syntax/templates/svelte/translate.js";
import type { SvelteCompiler } from "../../../syntax/templates/svelte/tree.js";
import { translateVue } from "../../../syntax/templates/vue/translate.js";
import type { VueCompiler } from "../../../syntax/templates/vue/tree.js";
import {
  type AutoImports,
  createAutoImports,
  loadNuxtLayers,
  writeAutoImports,
} from "./auto-imports.js";
import { createComponentFinder } from "./global-components.js";
import { FIXED_MODULES, HELPERS_FILE, nameGeneratedModule } from "./modules.js";
import { listComponentLiterals } from "./spellings.js";

export interface TemplateOptions {
  readonly project: ProjectView;
  readonly model: ProjectModel;
  readonly sources: readonly string[];
  /** The HTML files, any of which may be an Angular template. */
  readonly pages: readonly string[];
  readonly textOf: (path: string) => string | undefined;
  /** The old name, and any new one. A template without them is not read, unless they are a member's. */
  readonly names: readonly string[];
  readonly isMember: boolean;
}

export interface Templates {
  readonly pages: readonly string[];
  readonly isMember: boolean;
  readonly autoImports: AutoImports;
  /** Undefined for a file that the compiler reads as it is. */
  translationOf(path: string): Translation | undefined;
  /** The extension of the script that a component is translated to. */
  extensionOf(path: string): string;
  /** The sources whose Angular components have this file as their template. */
  findOwners(page: string): string[];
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
  return createTemplates(options, await loadNuxtLayers(project, model));
}

function createTemplates(
  options: TemplateOptions,
  layers: readonly NuxtLayer[],
  findKnownClasses?: (path: string) => AngularClass[] | undefined,
): Templates {
  const { project, model, sources, pages, textOf, names, isMember } = options;
  const autoImports = createAutoImports(layers, model, sources, textOf);
  const findComponent = createComponentFinder(layers, sources);
  const blocksOf = memoize((path) => findScriptBlocks(textOf(path) ?? ""));
  const classesOf = memoize(
    (path) =>
      findKnownClasses?.(path) ??
      (/(?<!\.d)\.[cm]?tsx?$/.test(path)
        ? (unlessTooDeep(() => readAngularClasses(path, textOf(path) ?? "")) ?? [])
        : []),
  );
  const listClasses = once(() => sources.flatMap(classesOf));
  const indexFor = memoizeWeakly((compiler: AngularCompiler) =>
    createDirectiveIndex(listClasses(), compiler),
  );
  const indexOwners = once(() => {
    const users = sources.filter((path) => textOf(path)?.includes("templateUrl"));
    return groupBy(users.flatMap(classesOf), findTemplatePath);
  });
  const literals = names.flatMap(listComponentLiterals);
  // A value can pass from one type to another in a template that does not spell the member's name.
  const canMatter = (text: string): boolean =>
    isMember || !shortcutsEnabled() || literals.some((literal) => text.includes(literal));
  const loaderOf = <T>(name: CompilerPackage, path: string): (() => T) =>
    once(() => {
      const result = loadTemplateCompiler(name, join(project.root, folderOf(path)));
      if ("problem" in result) throw new UnreadableTemplate(result.problem);
      return result.exports as T;
    });

  const translateComponent = (file: MappedText): CodeWriter => {
    const { path, text } = file;
    const blocks = blocksOf(path);
    const matters = canMatter(maskSpans(text, blocks));
    if (path.endsWith(".svelte"))
      return translateSvelte(
        file,
        blocks,
        matters ? loaderOf<SvelteCompiler>("svelte", path) : undefined,
      );
    const surroundings = {
      isAutoImported: (name: string) => autoImports.find(path, name).length > 0,
      findComponent: (name: string) => findComponent(path, name),
    };
    return translateVue(
      file,
      blocks,
      surroundings,
      matters ? loaderOf<VueCompiler>("@vue/compiler-dom", path) : undefined,
    );
  };
  const translate = (file: MappedText): CodeWriter | undefined => {
    const { path } = file;
    if (path.endsWith(".astro")) return translateAstro(file);
    if (/\.(?:vue|svelte)$/.test(path))
      return (
        unlessTooDeep(() => translateComponent(file)) ??
        copyFile({ ...file, text: joinBlocks(file.text, blocksOf(path)) })
      );
    if (/\.svelte(?:\.\w+)?\.[jt]s$/.test(path) && !path.endsWith(".d.ts"))
      return translateRunesModule(file);
    const classes = classesOf(path).filter(
      ({ decorator }) => decorator === "Component" || decorator === "Directive",
    );
    if (classes.length === 0) return undefined;
    const loadCompiler = loaderOf<AngularCompiler>("@angular/compiler", path);
    const loadIndex = () => indexFor(loadCompiler());
    return translateAngular(file, classes, { textOf, canMatter, loadCompiler, loadIndex });
  };
  const extensionOfComponent = (path: string): string =>
    path.endsWith(".astro") ? ".ts" : extensionOfBlocks(blocksOf(path));
  const translationOf = memoize((path) => {
    const text = path.endsWith(".json") ? undefined : textOf(path);
    if (text === undefined)
      return /\.(?:vue|svelte|astro)$/.test(path) ? copyFile(mapFile(path, "")) : undefined;
    const file = mapFile(path, text);
    const own = translate(file);
    if (!findLayerOf(layers, path) || path.endsWith(".d.ts") || text.startsWith("#!")) return own;
    const code = own ?? copyFile(file);
    const extension = /\.(?:vue|svelte|astro)$/.test(path)
      ? extensionOfComponent(path)
      : extensionOf(path);
    unlessTooDeep(() => writeAutoImports(code, { path, extension }, autoImports, names));
    return code;
  });

  const modules = new Map(FIXED_MODULES);
  const nameByText = new Map<string, string>();
  return {
    pages,
    isMember,
    autoImports,
    translationOf,
    extensionOf: extensionOfComponent,
    findOwners: (page) => [
      ...new Set(
        indexOwners()
          .get(page)
          ?.map(({ path }) => path),
      ),
    ],
    resolveModule(specifier, path) {
      if (specifier === HELPERS_MODULE) return HELPERS_FILE;
      if (specifier !== "#imports" || path === undefined || !findLayerOf(layers, path))
        return undefined;
      const text = autoImports.describeAll(path);
      const name = nameByText.get(text) ?? nameGeneratedModule(`imports-${nameByText.size}`);
      nameByText.set(text, name);
      modules.set(name, text);
      return name;
    },
    readModule: (fileName) => modules.get(fileName),
    withTexts: (texts) =>
      createTemplates(
        { ...options, textOf: (path) => texts.get(path) ?? textOf(path) },
        layers,
        (path) => (texts.has(path) ? undefined : classesOf(path)),
      ),
  };
}

function copyFile(file: MappedText): CodeWriter {
  const code = new CodeWriter();
  code.copy(file);
  return code;
}

/** A script that is too deep to translate is too deep for the search too, which reports it. */
function unlessTooDeep<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof UnreadableTemplate) return undefined;
    throw thrown;
  }
}
