// The statements by which languages that are not followed name a file by its path.
import { baseName, folderOf, inFolder } from "../../../base/paths.js";
import { withoutExtension } from "../../../base/relative-paths.js";

export interface PathSyntax {
  /** The files that may hold the statement. */
  readonly importers: RegExp;
  /** The files that it may name, if they are of other kinds too. */
  readonly targets?: RegExp;
  /** Its first group is what names the file. */
  readonly statement: RegExp;
  /** The paths that this may stand for. The default is itself. */
  readonly forms?: (written: string, importer: string) => string[];
  /** The folders of the search path. Without it, a path starts only at the importer. */
  readonly searchedIn?: RegExp;
  /** The importer's own folder is not tried first. */
  readonly isOnlySearched?: boolean;
}

const ANY = /(?:)/;
const foldersNamed = (names: string): RegExp => new RegExp(`^$|(?:^|/)(?:${names})$`);
const withEndings =
  (...endings: string[]) =>
  (written: string): string[] =>
    endings.map((ending) => written + ending);
const dottedWith =
  (...endings: string[]) =>
  (written: string): string[] =>
    withEndings(...endings)(written.replace(/\.|::/g, "/"));

const C = /\.(?:[ch](?:c|h|pp|xx|\+\+)?|in[clo]|[it]pp|def|mm?|cuh?|S|glsl|hlsl|vert|frag|metal)$/;
const RUBY = /\.(?:rb|rake|ru|gemspec)$|(?:^|\/)(?:Rakefile|Gemfile|(?:bin|exe)\/[\w-]+)$/;
const SHELL = /\.(?:(?:ba|z|k|fi)?sh|bats)$|(?:^|\/)\.?[\w-]+$/;
const TEMPLATE = /\.(?:html?|j2|jinja2?|njk|nunjucks|twig|liquid|tera|tpl|tmpl)$/;
const TEMPLATE_FOLDERS = foldersNamed(
  "templates?|views|_?includes|_?layouts|_?partials|snippets|sections|jinja2|src",
);

/** A module's children lie in a folder of its name, unless it is a folder's or a crate's own file. */
function listRustFiles(name: string, importer: string): string[] {
  const beside = [`${name}.rs`, `${name}/mod.rs`];
  if (/(?:^|\/)(?:mod|lib|main|build|(?:bin|tests|examples|benches)\/[^/]+)\.rs$/.test(importer))
    return beside;
  return beside.map((path) => `${withoutExtension(baseName(importer))}/${path}`);
}

export const PATH_SYNTAXES: readonly PathSyntax[] = [
  {
    importers: C,
    statement: /^[ \t]*#[ \t]*(?:include|import)[ \t]*"([^"\n]+)"/gm,
    searchedIn: ANY,
  },
  {
    importers: C,
    statement: /^[ \t]*#[ \t]*(?:include|import)[ \t]*<([^>\n]+)>/gm,
    searchedIn: foldersNamed("include|inc|src|lib|public"),
    isOnlySearched: true,
  },
  {
    importers: /\.rs$/,
    statement: /^[ \t]*(?:#\[.*\] *)?(?:pub\S* +)?mod +(?:r#)?(\w+) *;/gm,
    forms: listRustFiles,
  },
  {
    importers: /\.rs$/,
    targets: ANY,
    statement: /(?:\binclude(?:_str|_bytes)?!\(\s*|#\[path *= *)"([^"\n]+)"/g,
  },
  {
    importers: /\.go$/,
    targets: ANY,
    statement: /^\/\/go:embed +(?:all:)?([^\s*]+?)(?:\/\*\S*)?(?!\S)/gm,
  },
  {
    importers: RUBY,
    statement: /\brequire_relative[ (]+["']([^"'#\n]+)["']/g,
    forms: withEndings(".rb", ""),
  },
  {
    importers: RUBY,
    statement: /\b(?:require|load|autoload[ (]+:\w+,)[ (]+["']([^"'#\n]+)["']/g,
    forms: withEndings(".rb", ""),
    searchedIn: foldersNamed("lib|test|spec"),
    isOnlySearched: true,
  },
  {
    importers: /\.(?:php|phtml|inc)$/,
    statement:
      /\b(?:require|include)(?:_once)?[ (]+(?:(?:__DIR__|dirname\(__FILE__\)|[A-Z_]+) *\. *)?["']\/?([^"'$\n]+)["']/g,
    searchedIn: ANY,
  },
  { importers: /\.dart$/, statement: /^(?:import|export|part(?: of)?) +["']([^"':\n]+)["']/gm },
  {
    importers: /\.dart$/,
    statement: /^(?:import|export) +["'](package:[^"'\n]+)["']/gm,
    forms: (written) => [written.replace(/^[^/]*/, "lib")],
    searchedIn: ANY,
    isOnlySearched: true,
  },
  {
    importers: /\.lua$/,
    statement: /\brequire[ (,]*["']([\w./-]+)["']/g,
    forms: dottedWith(".lua", "/init.lua"),
    searchedIn: foldersNamed("lua|src|lib"),
  },
  {
    importers: /\.lua$/,
    statement: /\b(?:dofile|loadfile)[ (]*["']([^"'\n]+)["']/g,
    searchedIn: ANY,
  },
  {
    importers: /\.exs?$/,
    statement: /\b(?:Code\.(?:require|eval|compile)_file|import_config)[ (]+"([^"#\n]+)"/g,
    searchedIn: /^$/,
  },
  { importers: /\.[eh]rl$/, statement: /^-include\("([^"\n]+)"/gm, searchedIn: ANY },
  {
    importers: SHELL,
    statement: /(?:^|[;&|]|\bthen)[ \t]*(?:source|\.)[ \t]+((?:\$\(.*\)|[^\s;&|])+)/gm,
    // A path that starts with a variable most often starts at the script's own folder.
    forms: (written) => [
      written.replace(/["']/g, "").replace(/^(?:\$\(.*\)|\$\{.*\}|\$\w+)\//, ""),
    ],
    searchedIn: ANY,
  },
  {
    importers: /\.ps[md]?1$/,
    statement: /\$PSScriptRoot[\\/]([\w.\\/-]+)/g,
    forms: (written) => [written.replaceAll("\\", "/")],
  },
  {
    importers: /\.(?:proto|thrift|fbs|capnp)$/,
    statement: /^[ \t]*(?:import|include) +(?:public +|weak +)?"([^"\n]+)"/gm,
    searchedIn: ANY,
  },
  { importers: /\.(?:graphqls?|gql)$/, statement: /^#[ \t]*import\b[^"'\n]*["']([^"'\n]+)["']/gm },
  {
    importers: /\.styl$/,
    statement: /^[ \t]*@(?:import|require)[ (]+["']?(?:[~@]+\/)?([^"'\s)]+)/gm,
    forms: withEndings("", ".styl", "/index.styl"),
    searchedIn: ANY,
  },
  {
    importers: /\.(?:tf|hcl)$/,
    targets: ANY,
    statement: /\b(?:template)?file\w*\(\s*"(?:\$\{path\.module\}\/)?([^"$\n]+)"/g,
  },
  {
    importers: TEMPLATE,
    statement:
      /\{%-?\s*(?:include|include_relative|extends|import|from|embed|use|render|section|layout)\s+["']?([\w./-]+)/g,
    forms: withEndings("", ".liquid", ".njk", ".html"),
    searchedIn: TEMPLATE_FOLDERS,
  },
  {
    importers: /\.(?:py|php|rb|go|[cm]?[jt]s)$/,
    targets: /\.(?:html?|j2|jinja2?|njk|twig|liquid|ejs|pug|hbs|tmpl)$/,
    statement:
      /(?:\b(?:render\w*|get_template|TemplateResponse)\((?:\s*request,)?|\btemplate_name *=)\s*["']([\w./-]+)["']/g,
    forms: withEndings("", ".ejs", ".pug", ".hbs", ".njk"),
    searchedIn: foldersNamed("templates?|views|jinja2"),
    isOnlySearched: true,
  },
  {
    importers: /\.(?:hbs|handlebars|mustache)$/,
    statement: /\{\{~?#?>\s*["']?([\w./-]+)/g,
    forms: withEndings(".hbs", ".handlebars", ".mustache"),
    searchedIn: TEMPLATE_FOLDERS,
  },
  {
    importers: /\.ejs$/,
    statement: /\binclude[ (]+["']?\/?([\w./-]+)/g,
    forms: withEndings("", ".ejs"),
    searchedIn: TEMPLATE_FOLDERS,
  },
  {
    importers: /\.(?:pug|jade)$/,
    targets: ANY,
    statement: /^[ \t]*(?:include(?::\S+)?|extends) +\/?(\S+)/gm,
    forms: withEndings("", ".pug", ".jade"),
    searchedIn: TEMPLATE_FOLDERS,
  },
  {
    importers: /\.(?:erb|haml|slim|rb)$/,
    targets: /\.(?:erb|haml|slim)$/,
    statement: /\brender[ (]+(?:(?:partial|template|layout): *)?["']([\w/]+)["']/g,
    forms: (written) =>
      [inFolder(folderOf(written), `_${baseName(written)}`), written].flatMap(
        withEndings(".html.erb", ".erb", ".html.haml", ".html.slim"),
      ),
    searchedIn: foldersNamed("views"),
  },
  {
    importers: /\.php$/,
    statement: /(?:@(?:include\w*|extends|component|each)|\bview)\(\s*["']([\w./-]+)["']/g,
    forms: dottedWith(".blade.php"),
    searchedIn: foldersNamed("views"),
    isOnlySearched: true,
  },
  {
    importers: /\.(?:(?:cs|fs|vb|vcx)proj|sln|props|targets)$/,
    targets: /\.(?:cs|fs|vb|[ch](?:pp)?|\w+proj|props|targets)$/,
    statement:
      /(?:\b(?:Include|Update|Project)=|", )"([^"*$;{\n]+\.(?:cs|fs|vb|[ch](?:pp)?|\w+proj|props|targets))"/g,
    forms: (written) => [written.replaceAll("\\", "/")],
  },
  {
    importers: /\.pbxproj$/,
    targets: /\.(?:swift|mm?|h)$/,
    statement: /\bpath = "?([^";\n]+)"?;/g,
    searchedIn: ANY,
    isOnlySearched: true,
  },
  {
    importers: /\.(?:p[lm]|t)$/,
    statement: /^[ \t]*(?:use|require) +([A-Z][\w:]*)/gm,
    forms: dottedWith(".pm"),
    searchedIn: foldersNamed("lib"),
    isOnlySearched: true,
  },
  {
    importers: /\.(?:hs|elm|purs)$/,
    statement: /^(?:import(?: +qualified)?|module) +([A-Z][\w.]*)/gm,
    forms: dottedWith(".hs", ".elm", ".purs"),
    searchedIn: foldersNamed("[a-z][^/]*"),
    isOnlySearched: true,
  },
  { importers: /\.zig$/, statement: /@(?:import|embedFile)\("([^"\n]+\.\w+)"/g },
  { importers: /\.sol$/, statement: /^import\b[^"';]*["']([^"'\n]+)["']/gm, searchedIn: /^$/ },
  {
    importers: /\.(?:jl|[rR])$/,
    statement: /\b(?:include|source)\(\s*["']([^"'$\n]+)["']/g,
    searchedIn: /^$/,
  },
  {
    importers: /\.nix$/,
    statement: /(?<![\w./])(\.\.?\/[\w./-]+)/g,
    forms: withEndings("", "/default.nix"),
  },
  {
    importers: /\.tex$/,
    statement: /\\(?:input|include|subfile)\{([^}\n]+)\}/g,
    forms: withEndings(".tex", ""),
    searchedIn: ANY,
  },
  {
    importers: /\.(?:rst|adoc)$/,
    targets: ANY,
    statement: /^[ \t]*(?:\.\. (?:literal)?include:: +|include::)([^\s[{/][^\s[{]*)/gm,
  },
];
