// Adds a rule to a config's text. JSON without its comments is YAML, so one editor serves both.
import { isDeepStrictEqual } from "node:util";
import {
  Document,
  isMap,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { blankJsonComments } from "../../syntax/json.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import { lineEndingOf, withLineEnding } from "../../text/lines.js";

/**
 * Returns the edit that adds a rule to a YAML or JSON config and keeps every other byte, or undefined
 * if the file's layout allows none. `key` is the config's key in the file, if it is not at the top.
 * The config must have loaded, so that its aliases are known to be safe to expand.
 */
export function createAddRuleEdit(
  text: string,
  rule: object,
  isJson: boolean,
  key?: string,
): TextEdit | undefined {
  const yaml = blankJsonComments(text);
  const document = parseDocument(yaml, { merge: true });
  const configPath = key === undefined ? [] : [key];
  const config = key === undefined ? document.contents : document.get(key, true);
  const isEmptyJson = yaml.trim() === "" && (isJson || yaml !== text);
  const insertion = isEmptyJson ? appendJsonConfig(text, rule) : insertRule(yaml, config, rule);
  if (!insertion) return undefined;
  const lfEdit = keepCommentWithItsItem(insertion, text, yaml);
  const edit = { ...lfEdit, text: withLineEnding(lfEdit.text, lineEndingOf(text)) };

  const edited = parseDocument(blankJsonComments(applyEdits(text, [edit])), { merge: true });
  const rulesOf = (parsed: Document): unknown[] => {
    const rules = parsed.getIn([...configPath, "rules"]);
    return isSeq(rules) ? (rules.toJS(parsed, { maxAliasCount: -1 }) as unknown[]) : [];
  };
  if (edited.errors.length > 0) return undefined;
  return isDeepStrictEqual(rulesOf(edited), [...rulesOf(document), rule]) ? edit : undefined;
}

/** If a JSON comment ends the last item's line, moves the new item below that comment. */
function keepCommentWithItsItem(edit: TextEdit, text: string, uncommented: string): TextEdit {
  const [blankRest = "", comma = ""] = /^ *(,?) *(?=\r?\n)/.exec(uncommented.slice(edit.end)) ?? [];
  const end = edit.end + blankRest.length;
  const rest = text.slice(edit.end, end);
  const hasWholeComment = rest !== blankRest && rest.lastIndexOf("/*") <= rest.lastIndexOf("*/");
  if (!hasWholeComment || !edit.text.startsWith(",\n")) return edit;
  return { ...edit, end, text: `${comma ? "" : ","}${rest}${edit.text.slice(1)}${comma}` };
}

function appendJsonConfig(text: string, rule: object): TextEdit {
  const start = text.trimEnd().length;
  const config = JSON.stringify({ rules: [rule] }, null, 2);
  return { start, end: text.length, text: `${start > 0 ? "\n" : ""}${config}\n` };
}

function insertRule(text: string, config: unknown, rule: object): TextEdit | undefined {
  const pair = isMap(config)
    ? config.items.find(({ key }) => isScalar(key) && key.value === "rules")
    : undefined;
  const rules = pair?.value;
  const isFlowMap = isMap(config) && config.flow;
  if (isSeq(rules) && rules.flow && (isFlowMap || rules.items.length > 0))
    return appendToFlow(text, rules, (indent) => JSON.stringify(rule, null, indent));
  if (isFlowMap)
    return pair
      ? undefined
      : appendToFlow(text, config, (indent) => `"rules": ${JSON.stringify([rule], null, indent)}`);
  if (isSeq(rules) && !rules.flow) {
    const item = formatYamlItem(rule, indentAt(text, rules.range?.[0] ?? 0));
    return insertAfterLine(text, endOf(rules.items.at(-1)) - 1, item);
  }
  if (!pair) return insertAfterLine(text, text.length - 1, `rules:\n${formatYamlItem(rule, "  ")}`);
  // `rules:` is followed by nothing, or by a value such as `[]`, which must be removed.
  const keyEnd = endOf(pair.key);
  const [start, end] = (rules as Node | null)?.range ?? [keyEnd, keyEnd];
  const item = formatYamlItem(rule, `${indentAt(text, keyEnd)}  `);
  const insertion = insertAfterLine(text, Math.max(end - 1, keyEnd), item);
  if (start === end) return insertion;
  const colonEnd = text.slice(0, start).trimEnd().length;
  return { ...insertion, start: colonEnd, text: text.slice(end, insertion.end) + insertion.text };
}

function endOf(node: unknown): number {
  return (node as Node | undefined)?.range?.[1] ?? 0;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 1))?.[0] ?? "";
}

function insertAfterLine(text: string, offset: number, lines: string): TextEdit {
  const at = text.indexOf("\n", offset) + 1 || text.length;
  return { start: at, end: at, text: at === 0 || text[at - 1] === "\n" ? lines : `\n${lines}` };
}

export function formatYamlItem(rule: object, indent: string): string {
  return new Document([rule])
    .toString({ lineWidth: 0, blockQuote: false, singleQuote: null })
    .replace(/^(?=.)/gm, indent);
}

/** Appends an item to `[…]` or `{…}`. `render` gets the unit of indentation, or "" for one line. */
function appendToFlow(
  text: string,
  flow: YAMLSeq | YAMLMap,
  render: (indent: string) => string,
): TextEdit {
  const [open = 0, close = 0] = flow.range ?? [];
  const last = flow.items.at(-1);
  const end = last === undefined ? open + 1 : endOf(isMap(flow) ? flow.items.at(-1)?.value : last);
  const indent = text.trim().includes("\n") ? (/^[ \t]+(?=\S)/m.exec(text)?.[0] ?? "  ") : "";
  if (indent === "" || (last !== undefined && !text.slice(open, close).includes("\n"))) {
    return { start: end, end, text: `${last === undefined ? "" : ", "}${render("")}` };
  }
  const outerIndent = indentAt(text, open);
  const item = `\n${render(indent)}`.replaceAll("\n", `\n${outerIndent}${indent}`);
  return { start: end, end, text: last === undefined ? `${item}\n${outerIndent}` : `,${item}` };
}
