// Follows the uses of auto-imported components whose names change.
import { baseName } from "../../../base/paths.js";
import { nameBeforeDots } from "../../../base/relative-paths.js";
import { toComponentName, toKebabName } from "../../../project/nuxt-names.js";
import { type AnalysedScript, lookUpName } from "../../../syntax/modules/scopes.js";
import { noticeAt } from "../../notices/notice.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import type { NameChange, NameChanges } from "./name-changes.js";
import { NATIVE_TAGS } from "./native-tags.js";
import {
  findCallee,
  findWords,
  listImportsFrom,
  type NuxtSource,
  readPlainString,
  type Word,
} from "./nuxt-source.js";
import { isOwnComponent, listRenamablePlaces } from "./own-components.js";

/** A place that uses a component whose name changes. */
interface Use {
  readonly word: Word;
  readonly change: NameChange;
  /** The word for the new name, in the same style. */
  readonly newWord: string | undefined;
}

const RESOLVED_STRING = /\bresolveComponent\(\s*["'`]([\w-]+)["'`]/g;
const ANY_STRING = /["'`]([\w-]+)["'`]/g;
const ANY_WORD = /(?<![\w$.-])([A-Z]\w*|[a-z]\w*(?:-\w+)+)/g;
/** A fenced block, which is passed over, or a block or inline component, or a tag. */
const IN_MDC = /^\s*```[^]*?^\s*```|`[^`\n]*`|(?<![\w:/]):+([A-Za-z][\w-]*)|<([A-Za-z][\w-]*)/gm;

export function followComponents(
  source: NuxtSource,
  changes: NameChanges,
  newPath: string,
): FileUpdate {
  const { path, text, script, tags, expressions } = source;
  const { edits, notices }: FileUpdate = { edits: [], notices: [] };
  const find = (words: readonly Word[]): Use[] =>
    words.flatMap((word) => findUse(changes, path, word) ?? []);
  const report = ({ word, change }: Use): void =>
    void notices.push(noticeAt("name", path, text, word.start, describeUse(word, change)));
  const rewrite = (use: Use, replacement: string | undefined): void => {
    const { start, end } = use.word;
    if (replacement !== undefined)
      edits.push({ path, start, end, text: replacement, causes: use.change.causes });
    else if (!use.change.isOnlyForStrings && text[start - 1] !== "/") report(use);
  };

  const ownTags = source.tagNames.filter((word) => !NATIVE_TAGS.has(word.text));
  for (const use of find(ownTags.filter((word) => !isOwnComponent(source, word.text)))) {
    const { newWord = "" } = use;
    const isFree = newWord && !NATIVE_TAGS.has(newWord) && !isOwnComponent(source, newWord);
    rewrite(use, isFree ? newWord : undefined);
  }
  // Vue lets a component use itself by its file's name, whatever Nuxt calls it.
  const [self, newSelf] = [path, newPath].map((each) => toComponentName(nameBeforeDots(each)));
  for (const word of self === newSelf || changes.isKnown(self ?? "") ? [] : ownTags) {
    if (toComponentName(word.text) !== self || text[word.start - 1] === "/") continue;
    const message = `uses itself as <${word.text}>, but the file becomes ${baseName(newPath)}`;
    if (!isOwnComponent(source, word.text))
      notices.push(noticeAt("name", path, text, word.start, message));
  }

  const resolved = findWords(text, expressions, RESOLVED_STRING);
  const strings = findWords(text, expressions, ANY_STRING).filter(
    ({ start }) => !resolved.some((word) => word.start === start),
  );
  for (const { name, attributes } of tags) {
    const wanted = /^nuxt-?island$/i.test(name) ? "name" : "is";
    for (const { value, start, end } of attributes.filter((one) => one.name === wanted))
      strings.push({ start, end, text: value });
  }
  for (const node of script?.nodes ?? []) {
    const word = readPlainString(text, node);
    if (script && word)
      (findCallee(script, node) === "resolveComponent" ? resolved : strings).push(word);
  }
  for (const use of find(resolved)) rewrite(use, use.newWord);
  // Only a global component can be reached by a string that is not given to `resolveComponent`.
  for (const use of find(strings)) if (use.change.files[0]?.isGlobal) report(use);
  for (const use of find(findWords(text, source.opaque, ANY_WORD))) rewrite(use, undefined);
  if (!script) return { edits, notices };

  for (const use of find(listFreeComponents(script))) {
    const { newWord, word } = use;
    rewrite(use, newWord && !lookUpName(script, newWord, word.start) ? newWord : undefined);
  }
  for (const specifier of listImportsFrom(script, "#components")) {
    const [use] = find([specifier.word]);
    if (!use) continue;
    const { word, newWord } = use;
    const variable = specifier.type === "ImportSpecifier" && script.variableOf(specifier.local);
    const hasAlias = specifier.end > word.end;
    const places =
      newWord && !hasAlias && variable && listRenamablePlaces(source, variable, newWord);
    if (places) for (const place of places) rewrite({ ...use, word: place }, newWord);
    else rewrite(use, newWord && !hasAlias ? `${newWord} as ${word.text}` : newWord);
  }
  return { edits, notices };
}

/** Names the components that a Markdown page of Nuxt Content uses. */
export function checkContentPage(path: string, text: string, changes: NameChanges): FileUpdate {
  const notices = findWords(text, [{ start: 0, end: text.length }], IN_MDC).flatMap((word) => {
    const isElement = text[word.start - 1] === "<" && NATIVE_TAGS.has(word.text);
    const use = isElement ? undefined : findUse(changes, path, word);
    return use ? noticeAt("name", path, text, word.start, describeUse(word, use.change)) : [];
  });
  return { edits: [], notices };
}

function describeUse(word: Word, { problem }: NameChange): string {
  return `uses the auto-imported component ${word.text}, ${problem}`;
}

function findUse(changes: NameChanges, path: string, word: Word): Use | undefined {
  const written = toComponentName(word.text);
  const lazy = !changes.isKnown(written) && /^Lazy[A-Z]/.test(written) ? "Lazy" : "";
  const change = changes.judge(path, written.slice(lazy.length));
  if (!change) return undefined;
  const name = lazy + (change.newName ?? "");
  if (!change.newName || !/^[A-Za-z]\w*$/.test(name)) return { word, change, newWord: undefined };
  const kebab = toKebabName(name);
  const keepsKebab =
    !/[A-Z]/.test(word.text) && toComponentName(kebab) === name && !NATIVE_TAGS.has(kebab);
  return { word, change, newWord: keepsKebab ? kebab : name };
}

/** The undeclared names that Nuxt takes for components: JSX tags, and the first argument of `h`. */
function listFreeComponents(script: AnalysedScript): Word[] {
  return script.nodes.flatMap((node) => {
    if (node.type !== "JSXIdentifier" && node.type !== "Identifier") return [];
    const isTag = /^JSX(?:Opening|Closing)Element$/.test(script.parentOf(node)?.type ?? "");
    const isUse = /^[A-Z]/.test(node.name) && (isTag || findCallee(script, node) === "h");
    const { start, end, name } = node;
    return isUse && !lookUpName(script, name, start) ? { start, end, text: name } : [];
  });
}
