// compiler/ runs the TypeScript compiler on the project as the view shows it, within limits on depth
// and memory. It asks project/ where imports lead.
import { ts } from "ts-morph";
import { forEachItem, type Progress, type ProgressOptions } from "../../../base/concurrency.js";
import { memoize, once } from "../../../base/memoize.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { loadProjectModel } from "../../../project/project-model.js";
import { findTsconfigsFor } from "../../../project/tsconfig/ownership.js";
import { parseTsconfig, toProgramOptions } from "./compiler-options.js";
import { createFileHost, type FileHost } from "./file-host.js";
import type { SymbolRule } from "./identifiers.js";
import type { GuardedParser } from "./parser.js";
import { createResolver, type Resolver } from "./resolve.js";

/** Where ts-morph keeps the standard library, in memory. */
export const STANDARD_LIBRARY_FOLDER = "/node_modules/typescript/lib/";

export interface LoadedProgram {
  readonly rule: SymbolRule;
  readonly files: FileHost;
  readonly compiler: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The project's files that were loaded. */
  readonly sources: readonly ts.SourceFile[];
  /** Returns the module symbol of a file, or of the file that a specifier in it leads to. */
  moduleOf(file: ts.SourceFile, specifier?: string): ts.Symbol | undefined;
}

export type ImportFilter = (specifier: ts.StringLiteralLike, fileName: string) => boolean;

export interface TypedLoadOptions {
  /** Takes the place of the declaring file's strictness. */
  readonly strictness?: ts.CompilerOptions;
  /** What the compiler reads instead of some files, by its names for them. */
  readonly texts?: ReadonlyMap<string, string>;
}

/** Loads parts of a project for one rule. Each file is parsed once, however many programs hold it. */
export interface ProgramLoader {
  readonly rule: SymbolRule;
  readonly files: FileHost;
  readonly resolve: Resolver;
  readonly declaringPath: string;
  readonly progress: ProgressOptions;
  /** The options of the file's own tsconfig. */
  optionsOf(path: string): ts.CompilerOptions;
  parse(path: string): ts.SourceFile | undefined;
  /** With a filter, the program knows only names. Without one, it loads all it needs to know types. */
  load(roots: readonly string[], shouldFollow?: ImportFilter): LoadedProgram;
  /** Loads with types. It shows progress and can be interrupted, so it suits many files. */
  loadTyped(roots: readonly string[], options?: TypedLoadOptions): Promise<LoadedProgram>;
  /** Computes types file by file. In between, it shows progress and stops if it must. */
  forEachFile<File>(
    all: readonly File[],
    phase: Progress["phase"],
    work: (file: File) => void | Promise<void>,
  ): Promise<void>;
  /** A loader for another state of the project. It shares the trees of the files that are the same. */
  withProject(project: ProjectView): Promise<ProgramLoader>;
}

/** The tsconfig of `declaringPath` sets the options. */
export async function createProgramLoader(
  project: ProjectView,
  declaringPath: string,
  parser: GuardedParser,
  progress: ProgressOptions,
): Promise<ProgramLoader> {
  const { rule } = parser;
  const model = await loadProjectModel(project);
  const files = await createFileHost(project, model, rule);
  const readTsconfig = memoize((path) => parseTsconfig(files, path));
  const optionsOf = (path: string): ts.CompilerOptions => {
    const [tsconfig] = findTsconfigsFor(model.tsconfigs, path);
    return tsconfig ? readTsconfig(tsconfig.path) : {};
  };
  const typedOptions = once(() => toProgramOptions(optionsOf(declaringPath)));
  const parse = memoize((fileName) => {
    if (fileName.startsWith(STANDARD_LIBRARY_FOLDER)) return parser.parseLibrary(fileName);
    const text = files.readFile(fileName);
    return text === undefined ? undefined : parser.parse(fileName, text, !!files.pathOf(fileName));
  });
  const resolve = createResolver(files, model, declaringPath, parse);

  const load = (
    roots: readonly string[],
    shouldFollow?: ImportFilter,
    { strictness, texts }: TypedLoadOptions = {},
  ): LoadedProgram => {
    const namesOnly = shouldFollow && { noLib: true, types: [] };
    const options = { ...typedOptions(), ...strictness, ...namesOnly };
    const host: ts.CompilerHost = {
      ...files,
      getSourceFile(fileName) {
        const text = texts?.get(fileName);
        return text === undefined ? parse(fileName) : parser.parse(fileName, text, true);
      },
      getDefaultLibFileName: () => `${STANDARD_LIBRARY_FOLDER}lib.esnext.full.d.ts`,
      getCanonicalFileName: (fileName) => fileName,
      getNewLine: () => "\n",
      useCaseSensitiveFileNames: () => true,
      writeFile: () => undefined,
      resolveModuleNameLiterals(specifiers, importer) {
        const isFollowed = (specifier: ts.StringLiteralLike): boolean => {
          const fileName = resolve(specifier, importer)?.resolvedFileName;
          if (fileName === undefined || !shouldFollow) return true;
          // An import that the compiler adds itself, such as a JSX runtime's, has no position.
          return specifier.pos >= 0 && shouldFollow(specifier, fileName);
        };
        // The program keeps one answer for all of a file's imports that have the same specifier.
        const followed = new Set(specifiers.filter(isFollowed).map(({ text }) => text));
        return specifiers.map((specifier) => ({
          resolvedModule: followed.has(specifier.text) ? resolve(specifier, importer) : undefined,
        }));
      },
    };
    const program = ts.createProgram(roots.map(files.fileNameOf), options, host);
    const checker = program.getTypeChecker();
    return {
      rule,
      files,
      compiler: program,
      checker,
      sources: program.getSourceFiles().filter(({ fileName }) => files.pathOf(fileName)),
      moduleOf(file, specifier) {
        const target =
          specifier === undefined
            ? file
            : program.getSourceFile(resolve(specifier, file.fileName)?.resolvedFileName ?? "");
        // `getSymbolAtLocation` works only for ES modules, but CommonJS files have a symbol too.
        const symbol = (target as { symbol?: ts.Symbol } | undefined)?.symbol;
        return symbol && checker.getMergedSymbol(symbol);
      },
    };
  };
  const parsePath: ProgramLoader["parse"] = (path) => parse(files.fileNameOf(path));
  return {
    rule,
    files,
    resolve,
    declaringPath,
    progress,
    optionsOf,
    load,
    parse: parsePath,
    async loadTyped(roots, options) {
      await forEachItem(roots, { ...progress, phase: "searching" }, (path) => void parsePath(path));
      parser.requireRoomForChecker();
      return load(roots, undefined, options);
    },
    forEachFile: (all, phase, work) =>
      forEachItem(all, { ...progress, phase }, (file) => {
        parser.requireRoomForFile();
        return work(file);
      }),
    withProject: (other) => createProgramLoader(other, declaringPath, parser, progress),
  };
}
