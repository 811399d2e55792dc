// SvelteKit hands the result of each `load` to its page as `data`, through types that it generates
// and that are not tracked. This writes the part of `./$types` that carries a user's own types.
import { ts } from "ts-morph";
import type { MappedText } from "../code/mapped-text.js";
import { findNodes, keyOf, parseCode } from "../code/script-syntax.js";
import { FILE_MODULE } from "../code/translation.js";
import { type CodePatch, CodeWriter } from "../code/writer.js";

export const ROUTE_TYPES_MODULE = /^\.\/\$types(?:\.js)?$/;
const ROUTE_FILE = /(?:^|\/)\+(page|layout)(?:(?:@[^/]*)?\.svelte|(\.server)?\.[jt]s)$/;

/** The prefix of the types for a page, a layout, or the file that loads their data. */
export function findRouteKind(path: string): "Page" | "Layout" | undefined {
  const kind = ROUTE_FILE.exec(path)?.[1];
  return kind === undefined ? undefined : kind === "page" ? "Page" : "Layout";
}

export function nameRouteType(name: string): string {
  return `import("./$types").${name}`;
}

/** The folder of `path` and those above it, outermost first. Each is empty or ends with a slash. */
function listFolders(path: string): string[] {
  return ["", ...[...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1))];
}

function findScript(stem: string, exists: (path: string) => boolean): string | undefined {
  return [`${stem}.ts`, `${stem}.js`].find(exists);
}

/** Imports of the files whose data reaches `path`, so that it counts as depending on them. */
export function importLoadFiles(path: string, exists: (path: string) => boolean): string {
  const folders = listFolders(path);
  return [...folders.map((folder) => `${folder}+layout`), `${folders.at(-1)}+page`]
    .flatMap((stem) => [stem, `${stem}.server`])
    .flatMap((stem) => findScript(stem, exists) ?? [])
    .filter((other) => other !== path)
    .map((other) => `\n;import {} from ${JSON.stringify(FILE_MODULE + other)};`)
    .join("");
}

const PRELUDE = `
type Open<T> = T & { [key: string]: any };
type Result<F> = F extends (...args: any) => infer R ? Exclude<Awaited<R>, void> : never;
type Loaded<M, Otherwise> = M extends { load: infer F } ? [Result<F>] extends [never] ? {} : Result<F> : Otherwise;
type Merged<Outer, Own> = Omit<Outer, keyof Own> & Own;
type Event<Data, Parent> = Open<{ data: Data; parent(): Promise<Parent>; locals: App.Locals }>;
export type Actions = Record<string, (event: Open<{ locals: App.Locals }>) => any>;
type Data0 = {};
type Server0 = {};
`;

/** The text of `./$types` for the file at `path`. */
export function describeRouteTypes(path: string, exists: (path: string) => boolean): string {
  const moduleOf = (stem: string): string => {
    const file = findScript(stem, exists);
    return file ? `typeof import(${JSON.stringify(FILE_MODULE + file)})` : "{}";
  };
  const folders = listFolders(path);
  const stems = [...folders.map((folder) => `${folder}+layout`), `${folders.at(-1)}+page`];
  const levels = stems.map(
    (stem, outer) => `
type Own${outer + 1} = Loaded<${moduleOf(`${stem}.server`)}, {}>;
type Server${outer + 1} = Merged<Server${outer}, Own${outer + 1}>;
type Data${outer + 1} = Merged<Data${outer}, Loaded<${moduleOf(stem)}, Own${outer + 1}>>;`,
  );
  const describe = (kind: string, level: number): string => `
export type ${kind}Data = Data${level};
export type ${kind}ServerData = Own${level};
export type ${kind}Props = Open<{ data: Data${level} }>;
export type ${kind}LoadEvent = Event<Own${level}, Data${level - 1}>;
export type ${kind}ServerLoadEvent = Event<{}, Server${level - 1}>;
export type ${kind}Load<Data = any> = (event: ${kind}LoadEvent) => Data | Promise<Data>;
export type ${kind}ServerLoad<Data = any> = (event: ${kind}ServerLoadEvent) => Data | Promise<Data>;`;
  return [
    PRELUDE,
    ...levels,
    describe("Layout", stems.length - 1),
    describe("Page", stems.length),
  ].join("");
}

/** Moves the declared type of `load`, which would hide what it returns, to its parameter. */
export function translateLoadFile(file: MappedText): CodeWriter {
  const { path, text } = file;
  const server = /\.server\.[jt]s$/.test(path) ? "Server" : "";
  const eventType = `: ${nameRouteType(`${findRouteKind(path)}${server}LoadEvent`)}`;
  const load = parseCode(text)
    .statements.flatMap((node): readonly (ts.VariableDeclaration | ts.FunctionDeclaration)[] => {
      if (ts.isVariableStatement(node)) return node.declarationList.declarations;
      return ts.isFunctionDeclaration(node) ? [node] : [];
    })
    .find((node) => keyOf(node) === "load");
  const code = new CodeWriter();
  code.copy(file, load && [...removeLoadType(load), ...typeParameter(load, eventType)]);
  return code;
}

const LOAD_TYPE = /\b(?:Page|Layout)(?:Server)?Load\b(?!\s*<)/;

function removeLoadType(load: ts.VariableDeclaration | ts.FunctionDeclaration): CodePatch[] {
  const isVariable = ts.isVariableDeclaration(load);
  if (isVariable && load.type && LOAD_TYPE.test(load.type.getText()))
    return [{ start: load.name.end, end: load.type.end, parts: [] }];
  const value = isVariable ? load.initializer : undefined;
  if (value && ts.isSatisfiesExpression(value) && LOAD_TYPE.test(value.type.getText()))
    return [{ start: value.expression.end, end: value.end, parts: [] }];
  const statement = isVariable ? load.parent.parent : load;
  const comment = statement.getSourceFile().text.slice(statement.pos, statement.getStart());
  const tag = /@type\s*\{.*\}/.exec(comment);
  if (!tag || !LOAD_TYPE.test(tag[0])) return [];
  const start = statement.pos + tag.index;
  return [{ start, end: start + tag[0].length, parts: [] }];
}

function typeParameter(load: ts.Node, type: string): CodePatch[] {
  const [first] = findNodes(load, ts.isFunctionLike);
  const parameter = first?.parameters[0];
  if (!first || !parameter || parameter.type) return [];
  const [start, end] = [parameter.getStart(), parameter.name.end];
  const isBare = !first.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  return [
    { start, end: start, parts: isBare ? ["("] : [] },
    { start: end, end, parts: [type, isBare ? ")" : ""] },
  ];
}

/** Gives a type to a page's `export let data`, if it has none. */
export function typeDataProp(tree: ts.SourceFile, path: string): CodePatch[] {
  const kind = findRouteKind(path);
  return (kind ? tree.statements.filter(ts.isVariableStatement) : [])
    .filter(({ modifiers }) => modifiers?.[0]?.kind === ts.SyntaxKind.ExportKeyword)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .filter((node) => keyOf(node) === "data" && !hasType(node))
    .map(({ name: { end } }) => ({
      start: end,
      end,
      parts: [`: ${nameRouteType(`${kind}Data`)}`],
    }));
}

/** The annotation for a page's `$props()`, if it has none. */
export function annotateRouteProps(declaration: ts.VariableDeclaration, path: string): string {
  const kind = findRouteKind(path);
  return kind && !hasType(declaration) ? `: ${nameRouteType(`${kind}Props`)}` : "";
}

function hasType({ type, initializer, parent }: ts.VariableDeclaration): boolean {
  const isCast = !!initializer && ts.isAsExpression(initializer);
  return !!type || isCast || /@type\b/.test(parent.parent.getFullText());
}
