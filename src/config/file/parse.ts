import { basename } from "node:path";
import { messageOf, RepomendError } from "../../base/errors.js";
import { parseJsonValue } from "../../syntax/json.js";
import { findAliasProblem } from "../../syntax/yaml-aliases.js";
import { findLineStarts, type Position, positionAt } from "../../text/lines.js";

/** Parses a JSON config. `name` is the file's path in messages. A repeated key adds a notice. */
export function parseJson(text: string, name: string, notices: string[]): unknown {
  const configKey = basename(name) === "package.json" ? "repomend" : undefined;
  const parsed = parseJsonValue(text, configKey);
  if (parsed.problem !== undefined) {
    const { line, column } = parsed.at;
    throw new RepomendError("config", `${name}:${line}:${column} is not valid JSON`, {
      details: [parsed.problem, (text.split("\n")[line - 1] ?? "").slice(0, 200)],
      hint: "Fix the file, then run this again. Comments and trailing commas are allowed.",
    });
  }
  if (parsed.repeated) {
    const { key, at } = parsed.repeated;
    notices.push(`${name}:${at.line}: "${key}" is given twice, so its first value is ignored`);
  }
  return parsed.value;
}

/** For a name that does not tell the format. YAML would read a JSON comment as part of a key. */
export function parseJsonOrYaml(text: string, name: string, notices: string[]): unknown {
  if (!/^\s*[{/]/.test(text)) return parseYaml(text, name);
  const parsed = parseJsonValue(text);
  if (parsed.problem === undefined && !parsed.repeated) return parsed.value;
  const hasJsonComment = /^[ \t{]*\/[/*]/m.test(text);
  return hasJsonComment ? parseJson(text, name, notices) : parseYaml(text, name);
}

export async function parseYaml(text: string, name: string): Promise<unknown> {
  const yaml = await import("yaml");
  const document = yaml.parseDocument(text, { stringKeys: true, merge: true });
  const syntaxError = (problem: string, at: Position | undefined): RepomendError => {
    const place = at ? `${name}:${at.line}:${at.column}` : name;
    return new RepomendError("config", `${place} is not valid YAML`, {
      details: at ? [problem, text.split("\n")[at.line - 1] ?? ""] : [problem],
      hint: 'Indent with spaces, and put single quotes around a value that holds ": " or a backslash, or starts with one of * ! { [ @ ` &.',
    });
  };
  // A value that starts with `!` is an unknown tag, which the parser drops with only a warning.
  const error =
    document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (error) {
    const at = error.linePos?.[0];
    const problem = error.message.replace(/ at line \d+[^]*/, "");
    throw syntaxError(problem, at && { line: at.line, column: at.col });
  }
  const aliasProblem = findAliasProblem(document, yaml);
  if (aliasProblem) {
    throw new RepomendError("config", `${name} did not load: ${aliasProblem}`, {
      hint: "Look for an anchor that holds itself, or for anchors that each repeat the one before.",
    });
  }
  try {
    return document.toJS({ maxAliasCount: -1 }) as unknown;
  } catch (cause) {
    // An unquoted glob such as *.ts is read as an alias, and the error for that has no position.
    let at: Position | undefined;
    yaml.visit(document, {
      Alias: (_key, alias) => {
        if (alias.range && !alias.resolve(document))
          at ??= positionAt(findLineStarts(text), alias.range[0]);
      },
    });
    throw syntaxError(messageOf(cause), at);
  }
}
