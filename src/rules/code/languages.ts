import { baseName } from "../../base/paths.js";
import { scriptBlocks } from "../../syntax/components.js";
import { toList } from "../contract/keys.js";
import type { CompileContext } from "../contract/kind.js";
import type { TextFile } from "../contract/matcher.js";
import type { CodeRule } from "./code-rule.js";
import { CSS, type Grammar, HTML, JAVASCRIPT, TSX, TYPESCRIPT } from "./syntax/grammars.js";
import { packagedLanguage } from "./syntax/language-packages.js";
import { type Script, scriptIn } from "./syntax/script.js";

/** The files that a rule reads. */
export interface Coverage {
  readonly byExtension: ReadonlyMap<string, Grammar>;
  /** For `vue` and `svelte`, the grammars of the script blocks to read. */
  readonly components: ReadonlyMap<string, readonly Grammar[]>;
}

const COMPONENTS = ["vue", "svelte"];
const BLOCK_GRAMMARS = { js: JAVASCRIPT, jsx: JAVASCRIPT, ts: TYPESCRIPT, tsx: TSX };

const BUILT_IN = new Map<string, Readonly<Record<string, Grammar>>>([
  ["ts", { ts: TYPESCRIPT, mts: TYPESCRIPT, cts: TYPESCRIPT, tsx: TSX }],
  ["js", { js: JAVASCRIPT, mjs: JAVASCRIPT, cjs: JAVASCRIPT, jsx: JAVASCRIPT }],
  ["tsx", { tsx: TSX }],
  ["css", { css: CSS }],
  ["html", { html: HTML, htm: HTML, xhtml: HTML }],
]);

/** The extensions of packaged languages, to tell which package a glob or a short name asks for. */
const PACKAGED = new Map(
  Object.entries({
    bash: "sh bash",
    c: "c h",
    cpp: "cpp cc cxx hpp hh",
    csharp: "cs",
    dart: "dart",
    elixir: "ex exs",
    go: "go",
    haskell: "hs",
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

function languageOfExtension(extension: string): string | undefined {
  if (COMPONENTS.includes(extension) || extension === "tsx") return extension;
  for (const [name, grammars] of BUILT_IN) if (Object.hasOwn(grammars, extension)) return name;
  for (const [name, extensions] of PACKAGED) if (extensions.includes(extension)) return name;
  return undefined;
}

function extensionOf(path: string): string {
  const name = baseName(path);
  return name.includes(".") ? name.slice(name.lastIndexOf(".") + 1).toLowerCase() : "";
}

/** The extensions that a glob spells out: none where it would take any. */
function extensionsIn(glob: string): string[] {
  const several = /\.(?:\{([\w,]+)\}|[@+]?\(([\w|]+)\))$/.exec(glob);
  if (several) return (several[1] ?? several[2] ?? "").toLowerCase().split(/[,|]/);
  const options = /\{([^{}]*)\}$/.exec(glob)?.[1]?.split(",");
  if (options) return options.flatMap(extensionsIn);
  // Without a wildcard, an unknown ending is as likely to be part of a folder's name.
  const extension = /[^/]\.(\w+)$/.exec(glob)?.[1]?.toLowerCase();
  return extension && (glob.includes("*") || languageOfExtension(extension)) ? [extension] : [];
}

/** `likely` names the languages that the pattern looks like, for a rule that names none. */
export function coverageOf(
  rule: CodeRule,
  likely: () => readonly string[],
  context: CompileContext,
): Coverage {
  const globs = toList(rule.include)
    .filter((glob) => !glob.startsWith("!"))
    .map(extensionsIn);
  const named = globs.flat();
  const onlyNamed = globs.length > 0 && globs.every((extensions) => extensions.length > 0);
  const given = toList(rule.language).map((spelled) => {
    const name = spelled.toLowerCase();
    if (!/^[\w#+-]+$/.test(name)) context.fail("language", `"${spelled}" is not a language`);
    return ALIASES.get(name) ?? languageOfExtension(name) ?? name;
  });
  const implied = named.flatMap((extension) => languageOfExtension(extension) ?? []);
  const languages = given.length > 0 ? given : [...(onlyNamed ? [] : likely()), ...implied];

  const byExtension = new Map<string, Grammar>();
  for (const name of new Set(languages)) {
    for (const [extension, grammar] of grammarsOf(name, context))
      byExtension.set(extension, grammar);
  }
  const blocks = [...new Set(byExtension.values())].filter(({ family }) => family === "js");
  const components = new Map<string, readonly Grammar[]>();
  for (const name of COMPONENTS) {
    if (languages.includes(name)) components.set(name, [TYPESCRIPT, TSX, JAVASCRIPT]);
    else if (blocks.length > 0) components.set(name, blocks);
  }
  const [chosen] = given.length > 0 ? byExtension.values() : [];
  for (const extension of named) {
    if (chosen && !languageOfExtension(extension)) byExtension.set(extension, chosen);
  }
  if (onlyNamed && !named.some((name) => byExtension.has(name) || components.has(name))) {
    context.fail(
      "language",
      `the rule reads none of the files that include names (.${named.join(", .")})`,
      "Set language to the one that these files are written in.",
    );
  }
  return { byExtension, components };
}

function grammarsOf(name: string, context: CompileContext): [string, Grammar][] {
  if (COMPONENTS.includes(name)) return [];
  const builtIn = BUILT_IN.get(name);
  if (builtIn) return Object.entries(builtIn);
  const { grammar, extensions } = packagedLanguage(name, context);
  return [...extensions, ...(PACKAGED.get(name) ?? [])].map((extension) => [extension, grammar]);
}

export function grammarsIn({ byExtension, components }: Coverage): Grammar[] {
  return [...new Set([...byExtension.values(), ...[...components.values()].flat()])];
}

export function isCovered(coverage: Coverage, path: string): boolean {
  const extension = extensionOf(path);
  return coverage.byExtension.has(extension) || coverage.components.has(extension);
}

export function scriptsIn(coverage: Coverage, file: TextFile): Script[] {
  const extension = extensionOf(file.path);
  const whole = coverage.byExtension.get(extension);
  if (whole) return [scriptIn(file, whole, { start: 0, end: file.text.length })];
  const grammars = coverage.components.get(extension);
  if (!grammars) return [];
  return scriptBlocks(file.text)
    .filter((block) => grammars.includes(BLOCK_GRAMMARS[block.language]))
    .map((block) => scriptIn(file, BLOCK_GRAMMARS[block.language], block));
}
