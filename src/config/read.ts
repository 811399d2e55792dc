import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Loader, PublicExplorer } from "cosmiconfig";
import { messageOf, RepomendError } from "../base/errors.js";
import { withPlaceholderHome } from "../base/system/home-folder.js";
import { decodeConfigText } from "../files/encodings/config-text.js";
import { parseJsonWithComments } from "../syntax/json-value.js";
import { findAliasProblem } from "../syntax/yaml-aliases.js";
import { lineStarts, positionAt } from "../text/lines.js";
import type { ConfigFiles } from "./config-files.js";

/** The value that a config file holds. `name` is how messages call the file. */
export async function readConfigFile(
  file: string,
  name: string,
  files: ConfigFiles,
): Promise<unknown> {
  // cosmiconfig hands a loader the file as UTF-8, which a file saved on Windows may not be.
  const saved = (path: string): string => {
    files.paths.add(path);
    return decodeConfigText(readFileSync(path), name).text.replace(/\r\n?/g, "\n");
  };
  const script: Loader = (path) => files.importDefault(path);
  const json: Loader = (path) =>
    parseJson(saved(path), name, files, basename(path) === "package.json" ? "repomend" : undefined);
  const yaml: Loader = (path) => parseYaml(saved(path), name);
  const jsonOrYaml: Loader = (path) => parseJsonOrYaml(saved(path), name, files);
  const scripts = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"].map(
    (end) => [end, script] as const,
  );
  // cosmiconfig's factory would first parse ./package.json and run ./.config/config.js, files that
  // belong to other tools and may be broken. Its explorer reads only the file that it is given.
  // That is not public, so package.json pins the version.
  const { Explorer } = (await withPlaceholderHome(
    () => import("cosmiconfig/dist/Explorer.js"),
  )) as unknown as {
    Explorer: new (options: object) => Pick<PublicExplorer, "load">;
  };
  const explorer = new Explorer({
    moduleName: "repomend",
    searchPlaces: [],
    loaders: {
      ...Object.fromEntries(scripts),
      ".json": json,
      ".jsonc": json,
      ".yaml": yaml,
      ".yml": yaml,
      default: jsonOrYaml,
    },
    transform: (result: unknown) => result,
  });
  try {
    const result = await explorer.load(file);
    files.paths.add(file);
    return (result?.config as unknown) ?? {};
  } catch (cause) {
    if (cause instanceof RepomendError) throw cause;
    throw new RepomendError("config", `${name} did not load`, {
      details: messageOf(cause)
        .replace(/\nRequire stack:[^]*/, "")
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean)
        .slice(0, 5),
      hint: /defineConfig is not defined|_repomend\.default/.test(messageOf(cause))
        ? 'Start it with: import { defineConfig } from "repomend";'
        : "Fix the file, then run this again.",
      cause,
    });
  }
}

async function parseJson(
  text: string,
  name: string,
  files: ConfigFiles,
  configKey?: string,
): Promise<unknown> {
  const parsed = await parseJsonWithComments(text, configKey);
  if (parsed.problem === undefined) {
    const { value, repeated } = parsed;
    if (repeated) {
      files.notices.push(
        `${name}:${repeated.at.line}: "${repeated.key}" is given twice, so its first value is ignored`,
      );
    }
    return value;
  }
  const { line, column } = parsed.at;
  throw new RepomendError("config", `${name}:${line}:${column} is not valid JSON`, {
    details: [parsed.problem, (text.split("\n")[line - 1] ?? "").slice(0, 200)],
    hint: "Fix the file, then run this again. Comments and trailing commas are allowed.",
  });
}

/** For a name that does not tell the format. YAML would take a JSON comment for part of a key. */
async function parseJsonOrYaml(text: string, name: string, files: ConfigFiles): Promise<unknown> {
  if (!/^\s*[{/]/.test(text)) return parseYaml(text, name);
  const parsed = await parseJsonWithComments(text);
  if (parsed.problem === undefined && !parsed.repeated) return parsed.value;
  const hasJsonComment = /^[ \t{]*\/[/*]/m.test(text);
  return hasJsonComment ? parseJson(text, name, files) : parseYaml(text, name);
}

async function parseYaml(text: string, name: string): Promise<unknown> {
  const yaml = await import("yaml");
  const document = yaml.parseDocument(text, { stringKeys: true, merge: true });
  // An unknown tag is a value that starts with `!`, which YAML would drop without a word.
  const fault =
    document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  const hint =
    'Indent with spaces, and put single quotes around a value that holds ": " or a backslash, or starts with one of * ! { [ @ ` &.';
  if (fault) {
    const at = fault.linePos?.[0];
    throw new RepomendError(
      "config",
      `${name}${at ? `:${at.line}:${at.col}` : ""} is not valid YAML`,
      {
        details: [
          fault.message.replace(/ at line \d+[^]*/, ""),
          ...(at ? [text.split("\n")[at.line - 1] ?? ""] : []),
        ],
        hint,
      },
    );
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
    // An unquoted glob such as *.ts is an alias, and its error comes with no place.
    const places: number[] = [];
    yaml.visit(document, {
      Alias: (_key, alias) => {
        if (alias.range && !alias.resolve(document)) places.push(alias.range[0]);
      },
    });
    const at = places[0] === undefined ? undefined : positionAt(lineStarts(text), places[0]);
    throw new RepomendError(
      "config",
      `${name}${at ? `:${at.line}:${at.column}` : ""} is not valid YAML`,
      {
        details: [messageOf(cause), ...(at ? [text.split("\n")[at.line - 1] ?? ""] : [])],
        hint,
      },
    );
  }
}
