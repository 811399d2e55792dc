import { Project, ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { openFiles, type FileHost } from "./file-host.js";
import { wordOffsets } from "./identifiers.js";
import type { GuardedParser } from "./limits.js";
import { createResolver, type Resolver } from "./resolve.js";
import { readTsconfigs } from "./tsconfigs.js";

/** Where ts-morph keeps the standard library, in memory. */
export const STANDARD_LIBRARY_FOLDER = "/node_modules/typescript/lib/";

let library: ts.ModuleResolutionHost | undefined;

function libraryText(fileName: string): string | undefined {
  library ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return library.readFile(fileName);
}

/** The files of the standard library that are in memory. */
const libraryNames = new Set<string>();

/** The standard library is the same for every rule, and often most of what there is to parse. */
const parseLibrary = memoize((fileName) => {
  const text = libraryText(fileName);
  if (text === undefined) return undefined;
  return ts.createSourceFile(fileName, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
});

/** A part of the project, loaded. */
export interface Program {
  readonly files: FileHost;
  readonly checker: ts.TypeChecker;
  /** The project's files that were loaded. */
  readonly sources: readonly ts.SourceFile[];
  /** The symbol of the module that a file is, or that a specifier in it names. */
  moduleOf(file: ts.SourceFile, specifier?: string): ts.Symbol | undefined;
}

/** Says whether to load the file that an import names. */
export type ImportFilter = (specifier: ts.StringLiteralLike, fileName: string) => boolean;

/** Loads parts of one project. Each file is parsed once, however many programs hold it. */
export interface ProgramLoader {
  readonly files: FileHost;
  readonly resolve: Resolver;
  parse(path: string): ts.SourceFile | undefined;
  /** With `follow`, a program that knows only names. Without, all imports and libraries: types. */
  load(roots: readonly string[], follow?: ImportFilter): Program;
}

/** `home` is the path whose tsconfig sets the options. Comments are read where they hold `name`. */
export async function createProgramLoader(
  project: ProjectView,
  home: string,
  name: string,
  parser: GuardedParser,
): Promise<ProgramLoader> {
  const files = await openFiles(project);
  const optionsFor = readTsconfigs(files);
  const resolve = createResolver(files, optionsFor);
  const inTag = new RegExp(String.raw`@\w+(?:.*|\s+\*\s+\S*)${name.replaceAll("$", "\\$")}`);
  const parse = memoize((fileName) => {
    if (fileName.startsWith(STANDARD_LIBRARY_FOLDER)) {
      if (!libraryNames.has(fileName)) parser.requireRoomForLibrary(libraryText(fileName) ?? "");
      libraryNames.add(fileName);
      return parseLibrary(fileName);
    }
    const text = files.readFile(fileName);
    if (text === undefined) return undefined;
    const searched = files.pathOf(fileName) !== undefined && text.includes(name);
    const jsDocParsingMode =
      searched && inTag.test(text)
        ? ts.JSDocParsingMode.ParseAll
        : ts.JSDocParsingMode.ParseForTypeInfo;
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
    const uses = searched ? wordOffsets(text, name).length : 0;
    return parser.parse(fileName, text, uses, () =>
      ts.createSourceFile(fileName, text, options, searched),
    );
  });

  const load: ProgramLoader["load"] = (roots, follow) => {
    const options = compilerOptions(optionsFor(home)[0] ?? {}, follow === undefined);
    const program = ts.createProgram(
      roots.map((path) => files.fileNameOf(path)),
      options,
      {
        ...files,
        getSourceFile: parse,
        getCurrentDirectory: () => files.root,
        getDefaultLibFileName: () => `${STANDARD_LIBRARY_FOLDER}lib.esnext.full.d.ts`,
        getCanonicalFileName: (fileName) => fileName,
        getNewLine: () => "\n",
        useCaseSensitiveFileNames: () => true,
        writeFile: () => undefined,
        resolveModuleNameLiterals(specifiers, importer) {
          // The program keeps one answer for all the imports of a file that are spelt alike.
          const wanted = new Set<string>();
          for (const specifier of specifiers) {
            const found = resolve(specifier.text, importer);
            // An import that the compiler makes up, such as a JSX runtime's, has no position.
            if (
              found &&
              (!follow || (specifier.pos >= 0 && follow(specifier, found.resolvedFileName)))
            ) {
              wanted.add(specifier.text);
            }
          }
          return specifiers.map(({ text }) => ({
            resolvedModule: wanted.has(text) ? resolve(text, importer) : undefined,
          }));
        },
      },
    );
    const checker = program.getTypeChecker();
    return {
      files,
      checker,
      sources: program.getSourceFiles().filter(({ fileName }) => files.pathOf(fileName)),
      moduleOf(file, specifier) {
        const target =
          specifier === undefined
            ? file
            : program.getSourceFile(resolve(specifier, file.fileName)?.resolvedFileName ?? "");
        // `getSymbolAtLocation` answers for ES modules only, and CommonJS files have a symbol too.
        const symbol = (target as { symbol?: ts.Symbol } | undefined)?.symbol;
        return symbol && checker.getMergedSymbol(symbol);
      },
    };
  };
  return { files, resolve, load, parse: (path) => parse(files.fileNameOf(path)) };
}

function compilerOptions(own: ts.CompilerOptions, withTypes: boolean): ts.CompilerOptions {
  return {
    strict: own.strict ?? true,
    ...(own.strictNullChecks === undefined ? {} : { strictNullChecks: own.strictNullChecks }),
    ...(own.jsxImportSource === undefined ? {} : { jsxImportSource: own.jsxImportSource }),
    ...(own.configFilePath === undefined ? {} : { configFilePath: own.configFilePath }),
    jsx: own.jsx ?? ts.JsxEmit.Preserve,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowJs: true,
    noEmit: true,
    noLib: !withTypes,
    types: withTypes ? (own.types ?? ["node"]) : [],
  };
}
