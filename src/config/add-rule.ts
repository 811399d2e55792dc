import { isDeepStrictEqual } from "node:util";
import { visit } from "jsonc-parser";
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
import { applyEdits, type TextEdit } from "../text/edits.js";
import { lineEndingOf, withLineEnding } from "../text/lines.js";

/**
 * The edit that adds a rule to a YAML or JSON config, and leaves every other byte. `key` is where in
 * the file the config lies, if not at the top. Nothing when the file's layout defeats it. The text
 * must be that of a config that has loaded, so that its aliases are known to be safe to expand.
 */
export function addRule(
  text: string,
  rule: object,
  json: boolean,
  key?: string,
): TextEdit | undefined {
  const read = (source: string): Document =>
    parseDocument(blankJsonComments(source), { merge: true });
  const above = key === undefined ? [] : [key];
  const document = read(text);
  const holder = above.length > 0 ? document.getIn(above, true) : document.contents;
  const bare = blankJsonComments(text);
  const isEmptyJson = bare.trim() === "" && (json || bare !== text);
  const inserted = isEmptyJson ? appendConfig(text, rule) : insertion(bare, holder, rule);
  const plain = inserted && keepCommentWithItsItem(inserted, text, bare);
  const edit = plain && { ...plain, text: withLineEnding(plain.text, lineEndingOf(text)) };
  if (!edit) return undefined;

  const edited = read(applyEdits(text, [edit]));
  const rulesOf = (one: Document): unknown[] => {
    const rules = one.getIn([...above, "rules"]);
    return isSeq(rules) ? (rules.toJS(one, { maxAliasCount: -1 }) as unknown[]) : [];
  };
  return edited.errors.length === 0 &&
    isDeepStrictEqual(rulesOf(edited), [...rulesOf(document), rule])
    ? edit
    : undefined;
}

/** JSON with spaces in place of its comments is YAML, with the same offsets. Other text stays as it is. */
function blankJsonComments(text: string): string {
  const blanks: TextEdit[] = [];
  let isJson = true;
  visit(
    text,
    {
      onComment: (start, length) => {
        const end = start + length;
        blanks.push({ start, end, text: text.slice(start, end).replace(/[^\r\n]/g, " ") });
      },
      onError: () => void (isJson = false),
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return isJson ? applyEdits(text, blanks) : text;
}

/** A JSON item that is added on a new line goes below a comment at the end of the line before. */
function keepCommentWithItsItem(edit: TextEdit, text: string, bare: string): TextEdit {
  const [rest = "", comma = ""] = /^ *(,?) *(?=\r?\n)/.exec(bare.slice(edit.end)) ?? [];
  const written = text.slice(edit.end, edit.end + rest.length);
  if (
    written === rest ||
    !edit.text.startsWith(",\n") ||
    written.lastIndexOf("/*") > written.lastIndexOf("*/")
  )
    return edit;
  const end = edit.end + rest.length;
  return {
    start: edit.start,
    end,
    text: `${comma ? "" : ","}${written}${edit.text.slice(1)}${comma}`,
  };
}

function appendConfig(text: string, rule: object): TextEdit {
  const start = text.trimEnd().length;
  const config = JSON.stringify({ rules: [rule] }, null, 2);
  return { start, end: text.length, text: `${start > 0 ? "\n" : ""}${config}\n` };
}

function insertion(text: string, holder: unknown, rule: object): TextEdit | undefined {
  const pair = isMap(holder)
    ? holder.items.find(({ key }) => isScalar(key) && key.value === "rules")
    : undefined;
  const rules = pair?.value;
  const inFlow = isMap(holder) && holder.flow;
  if (isSeq(rules) && rules.flow && (inFlow || rules.items.length > 0))
    return appendToFlow(text, rules, (step) => JSON.stringify(rule, null, step));
  if (inFlow)
    return pair
      ? undefined
      : appendToFlow(text, holder, (step) => `"rules": ${JSON.stringify([rule], null, step)}`);
  if (isSeq(rules) && !rules.flow) {
    return afterLine(
      text,
      endOf(rules.items.at(-1)) - 1,
      yamlItem(rule, indentAt(text, rules.range?.[0] ?? 0)),
    );
  }
  if (!pair) return afterLine(text, text.length - 1, `rules:\n${yamlItem(rule, "  ")}`);
  // `rules:` with nothing, or `[]`, after it.
  const [start = 0, end = 0] = (rules as Node | null)?.range ?? [endOf(pair.key), endOf(pair.key)];
  const after = afterLine(
    text,
    Math.max(end - 1, endOf(pair.key)),
    yamlItem(rule, `${indentAt(text, endOf(pair.key))}  `),
  );
  const from = text.slice(0, start).trimEnd().length;
  return start === end
    ? after
    : { start: from, end: after.end, text: text.slice(end, after.end) + after.text };
}

function endOf(node: unknown): number {
  return (node as Node | undefined)?.range?.[1] ?? 0;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 1))?.[0] ?? "";
}

function afterLine(text: string, offset: number, lines: string): TextEdit {
  const at = text.indexOf("\n", offset) + 1 || text.length;
  return { start: at, end: at, text: at === 0 || text[at - 1] === "\n" ? lines : `\n${lines}` };
}

export function yamlItem(rule: object, indent: string): string {
  return new Document([rule])
    .toString({ lineWidth: 0, blockQuote: false, singleQuote: null })
    .replace(/^(?=.)/gm, indent);
}

function appendToFlow(
  text: string,
  flow: YAMLSeq | YAMLMap,
  render: (step: string) => string,
): TextEdit {
  const [open = 0, close = 0] = flow.range ?? [];
  const last = flow.items.at(-1);
  const end = last === undefined ? open + 1 : endOf(isMap(flow) ? flow.items.at(-1)?.value : last);
  const step = text.trim().includes("\n") ? (/^[ \t]+(?=\S)/m.exec(text)?.[0] ?? "  ") : "";
  if (step === "" || (last !== undefined && !text.slice(open, close).includes("\n"))) {
    return { start: end, end, text: `${last === undefined ? "" : ", "}${render("")}` };
  }
  const outer = indentAt(text, open);
  const item = `\n${render(step)}`.replaceAll("\n", `\n${outer}${step}`);
  return { start: end, end, text: last === undefined ? `${item}\n${outer}` : `,${item}` };
}
