// Decides which files a code rule reads, and in which grammar.
import { memoize } from "../../../base/memoize.js";
import { fileKindOf, scriptLanguageOf } from "../../../project/file-kind/file-kind.js";
import { commandLanguage, mayBeCommand } from "../../../project/file-kind/shebang.js";
import {
  findAstroScripts,
  findScriptBlocks,
  type ScriptBlock,
} from "../../../syntax/components.js";
import { toList } from "../../contract/keys.js";
import type { CompileContext } from "../../contract/kind.js";
import type { TextFile } from "../../contract/matcher.js";
import {
  CSS,
  type Grammar,
  HTML,
  JAVASCRIPT,
  JS_GRAMMARS,
  TSX,
  TYPESCRIPT,
} from "../syntax/grammars.js";
import { type Script, scriptAt } from "../syntax/script.js";
import type { CodeRule } from "../types/code-rule.js";
import { loadLanguagePackage } from "./packages.js";

export interface Coverage {
  readonly grammars: readonly Grammar[];
  /** A file's one grammar, or those that a component's blocks or a command may be in, or else none. */
  grammarsFor(path: string): readonly Grammar[];
}

const SCRIPT_GRAMMARS = {
  js: JAVASCRIPT,
  jsx: JAVASCRIPT,
  ts: TYPESCRIPT,
  dts: TYPESCRIPT,
  tsx: TSX,
};

const BUILT_IN = new Map(
  Object.entries({ ts: [TYPESCRIPT, TSX], js: [JAVASCRIPT], tsx: [TSX], css: [CSS], html: [HTML] }),
);

/** For all but scripts and components. It also tells which package a glob or a short name asks for. */
const EXTENSIONS = new Map(
  Object.entries({
    bash: "sh bash",
    c: "c h",
    cpp: "cpp cc cxx hpp hh",
    csharp: "cs",
    css: "css",
    dart: "dart",
    elixir: "ex exs",
    go: "go",
    haskell: "hs",
    html: "html htm xhtml",
    java: "java",
    json: "json",
    kotlin: "kt kts",
    lua: "lua",
    markdown: "md",
    php: "php",
    python: "py pyi",
    ruby: "rb",
    rust: "rs",
    scala: "scala",
    sql: "sql",
    swift: "swift",
    toml: "toml",
    yaml: "yaml yml",
  }).map(([name, extensions]) => [name, extensions.split(" ")]),
);

const ALIASES = new Map(
  Object.entries({
    javascript: "js",
    typescript: "ts",
    golang: "go",
    "c++": "cpp",
    "c#": "csharp",
  }),
);

function lowerCaseExtension(path: string): string {
  return /\.([^./]*)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

function isComponentExtension(extension: string): boolean {
  return /^(?:component|astro)$/.test(fileKindOf(`.${extension}`) ?? "");
}

function scriptGrammarOf(extension: string): Grammar | undefined {
  const name = `.${extension}`;
  return fileKindOf(name) === "script" ? SCRIPT_GRAMMARS[scriptLanguageOf(name)] : undefined;
}

function languageOfExtension(extension: string): string | undefined {
  if (isComponentExtension(extension)) return extension;
  const grammar = scriptGrammarOf(extension);
  if (grammar) return [...BUILT_IN].find(([, [mainGrammar]]) => mainGrammar === grammar)?.[0];
  return [...EXTENSIONS].find(([, extensions]) => extensions.includes(extension))?.[0];
}

/** Returns the extensions that a glob spells out, and none if it would match any extension. */
function findExtensionsInGlob(glob: string): string[] {
  const list = /\.(?:\{([\w,]+)\}|[@+]?\(([\w|]+)\))$/.exec(glob);
  if (list) return (list[1] ?? list[2] ?? "").toLowerCase().split(/[,|]/);
  const alternatives = /\{([^{}]*)\}$/.exec(glob)?.[1]?.split(",");
  if (alternatives) return alternatives.flatMap(findExtensionsInGlob);
  // Without a wildcard, an unknown ending is as likely to be part of a folder's name.
  const extension = /[^/]\.(\w+)$/.exec(glob)?.[1]?.toLowerCase();
  return extension && (glob.includes("*") || languageOfExtension(extension)) ? [extension] : [];
}

/** The languages are guessed if neither `language` nor `include` settles them. */
export function readCoverage(
  rule: CodeRule,
  isValidIn: (grammar: Grammar) => boolean,
  context: CompileContext,
): Coverage {
  const perGlob = toList(rule.include)
    .filter((glob) => !glob.startsWith("!"))
    .map(findExtensionsInGlob);
  const included = perGlob.flat();
  const includesOnlyThose = perGlob.length > 0 && perGlob.every((list) => list.length > 0);
  const declared = toList(rule.language).map((spelling) => {
    const name = spelling.toLowerCase();
    if (!/^[\w#+-]+$/.test(name)) context.fail("language", `"${spelling}" is not a language`);
    return ALIASES.get(name) ?? languageOfExtension(name) ?? name;
  });
  const implied = included.flatMap((extension) => languageOfExtension(extension) ?? []);
  const guessed = declared.length > 0 || includesOnlyThose ? [] : guessLanguages(rule, isValidIn);
  const languages = declared.length > 0 ? declared : [...guessed, ...implied];

  const grammars: Grammar[] = [];
  const byExtension = new Map<string, Grammar[]>();
  for (const name of new Set(languages.filter((language) => !isComponentExtension(language)))) {
    const builtIn = BUILT_IN.get(name);
    const loaded = builtIn
      ? { grammars: builtIn, extensions: [] }
      : loadLanguagePackage(name, context);
    grammars.push(...loaded.grammars);
    for (const extension of [...loaded.extensions, ...(EXTENSIONS.get(name) ?? [])])
      byExtension.set(extension, loaded.grammars);
  }
  // An included extension that no language claims is read as the first declared language.
  for (const extension of declared.length > 0 ? included : [])
    if (!languageOfExtension(extension)) byExtension.set(extension, grammars.slice(0, 1));

  const grammarsForExtension = memoize((extension) => {
    if (!isComponentExtension(extension))
      return (
        byExtension.get(extension) ??
        grammars.filter((grammar) => grammar === scriptGrammarOf(extension))
      );
    const blockGrammars = languages.includes(extension) ? JS_GRAMMARS : grammars;
    return blockGrammars.filter(({ family }) => family === "js");
  });
  if (includesOnlyThose && included.flatMap(grammarsForExtension).length === 0) {
    context.fail(
      "language",
      `the rule reads none of the files that include names (.${included.join(", .")})`,
      "Set language to the one that these files are written in.",
    );
  }
  const inComponents = languages.filter(isComponentExtension).flatMap(grammarsForExtension);
  const commandGrammars = grammars.filter(({ family }) => family === "js");
  return {
    grammars: [...new Set([...grammars, ...inComponents])],
    grammarsFor: (path) =>
      mayBeCommand(path) ? commandGrammars : grammarsForExtension(lowerCaseExtension(path)),
  };
}

/** Returns the code in a file that the rule reads, in source order. */
export function findScripts(coverage: Coverage, file: TextFile): Script[] {
  const grammars = coverage.grammarsFor(file.path);
  const blocks = findBlocks(file);
  if (!blocks)
    return grammars.map((grammar) => scriptAt(file, grammar, { start: 0, end: file.text.length }));
  return blocks
    .filter((block) => grammars.includes(SCRIPT_GRAMMARS[block.language]))
    .map((block) => scriptAt(file, SCRIPT_GRAMMARS[block.language], block));
}

/** Returns undefined for a file whose name alone tells its language. */
function findBlocks({ path, text }: TextFile): ScriptBlock[] | undefined {
  if (mayBeCommand(path)) {
    const language = commandLanguage(path, text);
    return language ? [{ start: 0, end: text.length, language }] : [];
  }
  const extension = lowerCaseExtension(path);
  if (extension === "astro") return findAstroScripts(text);
  return isComponentExtension(extension) ? findScriptBlocks(text) : undefined;
}

// `color: $A` is also a labelled statement, which nobody searches for.
const DECLARATION = /^(?!default\b)[a-z-]+\s*:(?!\s*(?:for|while|do|switch)\b)[^{}]+$/;
const ELEMENT = /^<[a-z]/;
const JSX_ONLY = /[{}]|<\/?[A-Z>]|\s[a-z]+[A-Z]\w*=/;

/** Guesses from its pattern which languages a rule is for. */
function guessLanguages(
  { code, replace }: CodeRule,
  isValidIn: (grammar: Grammar) => boolean,
): string[] {
  const pattern = typeof code === "string" ? code : code.pattern;
  const text = typeof pattern === "string" ? pattern.trim() : "";
  // JSX closes every tag.
  if (ELEMENT.test(text) && text.endsWith(">") && !/<\/|\/>/.test(text)) return ["html"];
  const isScript = JS_GRAMMARS.some(isValidIn);
  if (DECLARATION.test(text) && isValidIn(CSS)) return isScript ? ["ts", "js", "css"] : ["css"];
  if (!isScript && /^$|[{:@]/.test(text) && isValidIn(CSS)) return ["css"];
  if (!isScript && /^$|^</.test(text) && isValidIn(HTML)) return ["html"];
  const fix = typeof replace === "function" ? "{}" : (replace ?? "").trim();
  const mayBeHtml = ELEMENT.test(text) && !JSX_ONLY.test(text + fix) && /^(?:[<$]|$)/.test(fix);
  return mayBeHtml ? ["ts", "js", "html"] : ["ts", "js"];
}
