// In the config of a bundler, a test runner or the like, a plain string may be a path too.
import type { Node } from "oxc-parser";
import { overlaps } from "../../text/edits.js";
import type { AnalysedScript } from "../modules/scopes.js";
import type { Reference } from "../reference/reference.js";
import { pathInString, type ComputedPath, type PathStart } from "./computed-path.js";
import { isJoinCall, isNewUrl, keysAround, loadedBy } from "./path-functions.js";
import { stringAt } from "./values.js";

const JEST_ROOT = "<rootDir>/";
const LOOKS_LIKE_PATH = /^!?[\w.@(][^\s:]*(?:\/|\.[a-z][a-z\d]*$)/i;
/** Under these keys, even a plain word is a path. */
const PATH_KEY =
  /^(?:root|roots|(?:root|src|test|public)Dir|lib|routes|alias|modulePaths|include|exclude|ignores|dirs)$/;
/** These name what a tool writes or serves, or a package, and not a file of the project. */
const OTHER_KEY =
  /^(?:(?:\w*[fF]ile)?[nN]ames?|output|out\w*|dest\w*|to|external\w*|base|publicPath|find|url|link)$/;
/** What is set under these is about packages or output. */
const PACKAGES_KEY = /^(?:optimizeDeps|deps|ssr|output)$/;
const INPUT_KEY = /^(?:include|content|testMatch|specPattern|stories|entry\w*|entries|input)$/;
const CWD: PathStart = { origin: "cwd", up: 0 };
const OWN_FOLDER: PathStart = { origin: "file", up: 1 };
const ALIASED = /^(?:~~?|@@?)\//;

export interface Settings {
  readonly settings: ReadonlyMap<Node, ComputedPath>;
  /** The strings that start with a framework's alias, such as `~/assets/main.css`. */
  readonly references: readonly Reference[];
}

/** `known` are the paths that were found already. */
export function findSettings(script: AnalysedScript, known: readonly ComputedPath[]): Settings {
  const strings = script.nodes.flatMap((node) => {
    const string = stringAt(script, node);
    const isFree = string && standsAlone(script, node) && !known.some((one) => overlaps(one, node));
    return isFree ? { node, string, keys: keysAround(script, node) } : [];
  });
  const rootDir = strings.find(({ keys }) => keys[0] === "rootDir");
  const root = rootDir && readSetting(rootDir.string, rootDir.keys);
  const settings = new Map<Node, ComputedPath>();
  const references: Reference[] = [];
  for (const { node, string, keys } of strings) {
    const setting = node === rootDir?.node ? root : readSetting(string, keys, root);
    if (setting) settings.set(node, setting);
    else if (ALIASED.test(string.raw))
      references.push({ ...string, lookup: "module", isOptional: true });
  }
  return { settings, references };
}

/** `keys` are those around the string, innermost first. `jestRoot` is the setting `rootDir`. */
export function readSetting(
  string: Reference,
  keys: readonly string[],
  jestRoot?: ComputedPath,
): ComputedPath | undefined {
  const [key = "", outerKey] = keys;
  const isExcluded = keys.includes("coverage");
  const use = INPUT_KEY.test(key) && !isExcluded ? "inputs" : "setting";
  const text = string.raw.replace(/^!/, "");
  const startingAt = (from: PathStart, prefixLength = 0): ComputedPath => ({
    ...pathInString(string, from, use, prefixLength),
    key,
  });
  if (text.startsWith(JEST_ROOT))
    return startingAt(jestRoot ? { origin: jestRoot, up: 0 } : OWN_FOLDER, JEST_ROOT.length);
  const isAlias = outerKey === "alias" || key === "replacement";
  // Vite takes an alias's leading slash for the project's root.
  if (isAlias && /^\/\w/.test(text)) return startingAt(CWD, 1);
  const isPath = isAlias || PATH_KEY.test(key) ? /^[\w.]/.test(text) : LOOKS_LIKE_PATH.test(text);
  const isOther = !isAlias && (OTHER_KEY.test(key) || PACKAGES_KEY.test(outerKey ?? ""));
  if (!isPath || isOther || ALIASED.test(text)) return undefined;
  if (jestRoot) return startingAt({ origin: jestRoot, up: 0 });
  return startingAt(key === "rootDir" || text.startsWith("..") ? OWN_FOLDER : CWD);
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
