// In the config of a bundler, a test runner or the like, a plain string may be a path too.
import type { Node } from "oxc-parser";
import { overlaps } from "../../text/edits.js";
import type { AnalysedScript } from "../modules/scopes.js";
import { shiftReference, type Reference } from "../reference/reference.js";
import { findReferencesInStyle } from "../styles.js";
import { pathInString, type ComputedPath, type PathStart } from "./computed-path.js";
import type { LocationReader } from "./locations.js";
import { isJoinCall, isNewUrl, keysAround, loadedBy } from "./path-functions.js";
import { keyOf, stringAt } from "./values.js";

const JEST_ROOT = "<rootDir>/";
const LOOKS_LIKE_PATH = /^!?[\w.@(][^\s:]*(?:\/|\.[a-z][a-z\d]*$)/i;
/** Under these keys, even a plain word is a path. */
const PATH_KEY =
  /^(?:root|roots|context|(?:root|src|test|public|env)Dir|lib|routes|alias|modulePaths|include|exclude|ignores|dirs)$/;
/** These name what a tool writes or serves, or a package, and not a file of the project. */
const OTHER_KEY =
  /^(?:(?:\w*[fF]ile)?[nN]ames?|output|out\w*|dest\w*|to|external\w*|base|publicPath|find|url|link)$/;
/** What is set under these is about packages or output. */
const PACKAGES_KEY = /^(?:optimizeDeps|deps|ssr|output)$/;
const INPUT_KEY = /^(?:include|content|testMatch|specPattern|stories|entry\w*|entries|input)$/;
/** These always start at Vite's root. */
const IN_ROOT_KEY = /^(?:public|env|out|cache)Dir$/;
const CWD: PathStart = { origin: "cwd", up: 0 };
const OWN_FOLDER: PathStart = { origin: "file", up: 1 };
const ALIASED = /^(?:~~?|@@?)\//;

export interface Settings {
  readonly settings: ReadonlyMap<Node, ComputedPath>;
  /** The strings that start with a framework's alias, such as `~/assets/main.css`. */
  readonly references: readonly Reference[];
}

/** The folders that some of a config's other paths start at. */
export interface Roots {
  /** Jest's `rootDir`. */
  readonly jest?: ComputedPath | undefined;
  /** Vite's `root`, or webpack's `context`. */
  readonly bundler?: PathStart | undefined;
}

/** `known` are the paths that were found already. */
export function findSettings(reader: LocationReader, known: readonly ComputedPath[]): Settings {
  const { script } = reader;
  const settings = new Map<Node, ComputedPath>();
  const references: Reference[] = [];
  const read = (node: Node | undefined, roots: Roots): ComputedPath | undefined => {
    const string = node && stringAt(script, node);
    if (!string || !standsAlone(script, node) || known.some((one) => overlaps(one, node)))
      return undefined;
    const keys = keysAround(script, node);
    const setting = keys[0] === "additionalData" ? undefined : readSetting(string, keys, roots);
    if (setting) settings.set(node, setting);
    else references.push(...findAliased(string, keys[0]));
    return setting;
  };
  const valueOf = (key: RegExp): Node | undefined =>
    script.nodes.flatMap((node) =>
      node.type === "Property" && key.test(keyOf(node) ?? "") ? node.value : [],
    )[0];
  const [jestRoot, bundlerRoot] = [valueOf(/^rootDir$/), valueOf(/^(?:root|context)$/)];
  const written = read(bundlerRoot, {});
  const bundler = written ? { origin: written, up: 0 } : bundlerRoot && reader.locate(bundlerRoot);
  const roots = { jest: read(jestRoot, {}), bundler };
  for (const node of script.nodes) if (node !== jestRoot && node !== bundlerRoot) read(node, roots);
  return { settings, references };
}

/** `additionalData` is Sass that is put before every stylesheet, so only an alias leads anywhere from it. */
function findAliased(string: Reference, key: string | undefined): Reference[] {
  const found =
    key === "additionalData"
      ? findReferencesInStyle(string.raw, "scss").map((one) =>
          shiftReference({ ...one, namespaceOffset: undefined }, string.start),
        )
      : [{ ...string, lookup: "module" as const }];
  const isAliased = (raw: string): boolean =>
    key === "additionalData" ? !raw.startsWith(".") : ALIASED.test(raw);
  return found.filter(({ raw }) => isAliased(raw)).map((one) => ({ ...one, isOptional: true }));
}

/** `keys` are those around the string, innermost first. */
export function readSetting(
  string: Reference,
  keys: readonly string[],
  roots: Roots,
): ComputedPath | undefined {
  const [key = "", outerKey] = keys;
  const use = INPUT_KEY.test(key) && !keys.includes("coverage") ? "inputs" : "setting";
  const text = string.raw.replace(/^!/, "");
  const startingAt = (from: PathStart, prefixLength = 0): ComputedPath => ({
    ...pathInString(string, from, use, prefixLength),
    key,
  });
  const jestRoot = roots.jest && { origin: roots.jest, up: 0 };
  if (text.startsWith(JEST_ROOT)) return startingAt(jestRoot ?? OWN_FOLDER, JEST_ROOT.length);
  const isAlias = outerKey === "alias" || key === "replacement";
  // Vite takes an alias's leading slash for the project's root.
  if (isAlias && /^\/\w/.test(text)) return startingAt(roots.bundler ?? CWD, 1);
  const leavesFolder = text.startsWith("..");
  const isPath = isAlias || PATH_KEY.test(key) ? /^[\w.]/.test(text) : LOOKS_LIKE_PATH.test(text);
  const isOutput = OTHER_KEY.test(key) && !(key === "outDir" && leavesFolder);
  if (
    !isPath ||
    ALIASED.test(text) ||
    (!isAlias && (isOutput || PACKAGES_KEY.test(outerKey ?? "")))
  )
    return undefined;
  const root = jestRoot ?? (IN_ROOT_KEY.test(key) ? roots.bundler : undefined);
  if (root) return startingAt(root);
  return {
    ...startingAt(key === "rootDir" || leavesFolder ? OWN_FOLDER : CWD),
    rootStart: roots.bundler,
  };
}

/** False for a key, an import, a type, and a part of a longer path whose start is not known. */
function standsAlone(script: AnalysedScript, node: Node): boolean {
  const parent = script.parentOf(node);
  if (
    !parent ||
    /^(?:Import|Export(?!Default)|TSLiteral|TSExternal|Binary|Member|Tagged)/.test(parent.type)
  )
    return false;
  if (parent.type === "Property") return parent.key !== node;
  const isJoin = parent.type === "CallExpression" && isJoinCall(script, parent);
  return !isJoin && !isNewUrl(parent) && loadedBy(script, parent) !== node;
}
