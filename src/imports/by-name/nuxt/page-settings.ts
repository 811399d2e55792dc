// Follows the strings by which a page names its layout and its middleware.
import type { Node } from "oxc-parser";
import { toKebabName } from "../../../project/nuxt-names.js";
import { isNuxtConfig } from "../../../project/nuxt.js";
import type { AnalysedScript } from "../../../syntax/modules/scopes.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import type { NameChanges } from "./name-changes.js";
import {
  findCallee,
  findWords,
  keyOf,
  type NuxtSource,
  readPlainString,
  type Word,
} from "./nuxt-source.js";

export type PageSetting = "layout" | "middleware";

interface SettingUse {
  readonly word: Word;
  /** False if the string only looks like the setting. */
  readonly isSure: boolean;
}

/** A string in one of these is still the value of what is around it. */
const PASSES_VALUE = /^(?:Array|Conditional|Logical|TSAs|TSSatisfies)Expression$/;

export function followPageSetting(
  source: NuxtSource,
  setting: PageSetting,
  changes: NameChanges,
): FileUpdate {
  const { path, text } = source;
  const { edits, notices }: FileUpdate = { edits: [], notices: [] };
  const uses = [
    ...findInScript(source, setting),
    ...(setting === "layout" ? findLayoutTags(source) : []),
  ];
  for (const { word, isSure } of uses) {
    const change = changes.judge(path, toKebabName(word.text));
    if (!change || change.isOnlyForStrings) continue;
    const { start, end } = word;
    if (isSure && change.newName)
      edits.push({ path, start, end, text: change.newName, causes: change.causes });
    else
      notices.push(
        noticeAt(
          "name",
          path,
          text,
          start,
          `names the ${setting} "${word.text}", ${change.problem}`,
        ),
      );
  }
  return { edits, notices };
}

/** The default layout and global middleware apply where nothing names them. */
export function checkImplicitUses(layouts: NameChanges, middleware: NameChanges): MoveNotice[] {
  const noticeFor = (path: string, message: string): MoveNotice =>
    noticeAt("name", path, "", 0, message);
  return [
    ...[...layouts.files].flatMap(([{ path, name }, next]) =>
      name === "default" && next?.name !== name
        ? noticeFor(path, "is the layout of every page that names none, and will no longer be")
        : [],
    ),
    ...[...middleware.files].flatMap(([{ path, isGlobal }, next]) =>
      isGlobal && !next?.isGlobal
        ? noticeFor(path, "is middleware that runs on every route, and will no longer be")
        : [],
    ),
  ];
}

function findInScript(
  { path, text, script, opaque }: NuxtSource,
  setting: PageSetting,
): SettingUse[] {
  const nearby = new RegExp(String.raw`${setting}\W[^\n]*?["']([\w-]+)["']`, "gi");
  const unread = findWords(text, opaque, nearby).map((word) => ({ word, isSure: false }));
  if (!script) return unread;
  return script.nodes
    .flatMap((node): SettingUse | [] => {
      const word = readPlainString(text, node);
      const isSure = word && judgeString(script, node, setting, isNuxtConfig(path));
      return word && isSure !== undefined ? { word, isSure } : [];
    })
    .concat(unread);
}

/** True if the string is the setting, false if it may be, and undefined if it is not. */
function judgeString(
  script: AnalysedScript,
  string: Node,
  setting: PageSetting,
  isConfig: boolean,
): boolean | undefined {
  const { parentOf, text } = script;
  let value = string;
  for (let up = parentOf(value); up && PASSES_VALUE.test(up.type); up = parentOf(up)) value = up;
  if (setting === "layout" && findCallee(script, value) === "setPageLayout") return true;
  let holder = parentOf(value);
  if (holder?.type === "AssignmentExpression" || holder?.type === "BinaryExpression")
    return text.slice(holder.left.start, holder.left.end).endsWith(`meta.${setting}`)
      ? false
      : undefined;
  // A layout may come with props, as `{ name, props }`.
  if (holder && keyOf(holder) === "name") holder = parentOf(parentOf(holder) ?? holder);
  const key = keyOf(holder)?.toLowerCase();
  if (key === `app${setting}`) return isConfig;
  const object = holder && parentOf(holder);
  if (key !== setting || !object) return undefined;
  if (findCallee(script, object) === "definePageMeta") return true;
  return isConfig || keyOf(parentOf(object)) === "meta" ? false : undefined;
}

function findLayoutTags({ text, tags }: NuxtSource): SettingUse[] {
  return tags
    .filter(({ name }) => /^nuxt-?layout$/i.test(name))
    .flatMap(({ attributes }) => attributes)
    .flatMap(({ name, value, start, end }): SettingUse[] => {
      if (/^(?:name|fallback)$/.test(name))
        return [{ word: { start, end, text: value }, isSure: true }];
      if (!/:(?:name|fallback)$/.test(name)) return [];
      // A bound name may come from anywhere in the file.
      const strings = findWords(
        text,
        [{ start: 0, end: text.length }],
        /(?<!\w=)["'`]([\w-]+)["'`]/g,
      );
      return strings.map((word) => ({ word, isSure: false }));
    })
    .filter(
      ({ word, isSure }) =>
        isSure ||
        !/(?:layout:|setPageLayout\()\s*.$/.test(
          text.slice(Math.max(0, word.start - 20), word.start),
        ),
    );
}
