import { extname } from "node:path";
import { messageOf } from "../../../base/errors.js";
import { parseJsonValue } from "../../../syntax/json.js";
import { findAliasProblem } from "../../../syntax/yaml-aliases.js";
import { isObject } from "../../contract/keys.js";
import { type RejectMap, type MapContents, parseTable } from "./table.js";

type MapEntries = MapContents["entries"];

export async function parseMapFile(
  name: string,
  text: string,
  fail: RejectMap,
): Promise<MapContents> {
  const extension = extname(name).toLowerCase();
  if ([".csv", ".tsv", ".txt"].includes(extension)) return parseTable(text, extension, fail);
  if (![".json", ".jsonc", ".yaml", ".yml"].includes(extension))
    fail("is not a kind of map file", "Name it .json, .yaml, .csv or .tsv.");
  const body = text.replace(/\r\n?/g, "\n");
  const entries = await (extension.startsWith(".json") ? parseJsonMap : parseYamlMap)(body, fail);
  if (entries) return { entries };
  return fail("is not an object of old and new texts", 'Write it as { "old": "new" }.');
}

async function parseJsonMap(text: string, fail: RejectMap): Promise<MapEntries | undefined> {
  const parsed = parseJsonValue(text);
  if (parsed.problem === undefined) {
    const { value, repeated } = parsed;
    if (repeated) fail(`is not valid: keys must be unique, but "${repeated.key}" is given twice`);
    return isObject(value) ? Object.entries(value) : undefined;
  }
  const { problem, at } = parsed;
  // YAML's additions to JSON, such as single quotes and # comments, are allowed too.
  const refuse = (): never =>
    fail(`is not valid: ${problem} at line ${at.line}, column ${at.column}`);
  return parseYamlMap(text, refuse, "json");
}

/** The failsafe schema reads `no` and `007` as text, not as a boolean and a number. */
async function parseYamlMap(
  text: string,
  fail: RejectMap,
  schema: "json" | "failsafe" = "failsafe",
): Promise<MapEntries | undefined> {
  const yaml = await import("yaml");
  const document = yaml.parseDocument(text, { schema, logLevel: "error" });
  // YAML takes a word that starts with `!` for a tag, and would silently drop an unknown one.
  const yamlError =
    document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  const problem = yamlError?.message ?? findAliasProblem(document, yaml);
  const refuse = (reason: string): never =>
    fail(
      `is not valid: ${reason.split("\n")[0]?.replace(/:$/, "")}`,
      'Write one `old: new` on each line. Put quotes around a text that holds ": " or starts with a sign.',
    );
  if (problem !== undefined) refuse(problem);
  // `red: #f00` is an empty text and a comment, and would delete every "red".
  for (const { key, value } of yaml.isMap(document.contents) ? document.contents.items : []) {
    const isOmitted = yaml.isScalar(value) && value.value === "" && value.type === "PLAIN";
    if (isOmitted && /^\S/.test(value.comment ?? "")) {
      fail(
        `has only a comment as the new text for "${String(key)}"`,
        'Put the new text in quotes: in YAML, # starts a comment. Write "" to remove the old text.',
      );
    }
  }
  try {
    const value: unknown = document.toJS({ mapAsMap: true, maxAliasCount: -1 });
    return value instanceof Map ? [...value].map(([from, to]) => [String(from), to]) : undefined;
  } catch (error) {
    return refuse(messageOf(error));
  }
}
