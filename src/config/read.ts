import { readFileSync } from "node:fs";
import type { Loader, PublicExplorer } from "cosmiconfig";
import { messageOf, RepomendError } from "../errors.js";
import { decodeSaved } from "../files/saved-text.js";
import { lineStarts, positionAt } from "../text/lines.js";
import { importModule } from "./import-module.js";

/** The value that a config file holds. `name` is how messages call the file. */
export async function readConfigFile(
  file: string,
  name: string,
  ownFiles: Set<string>,
): Promise<unknown> {
  // cosmiconfig hands a loader the file as UTF-8, which a file saved on Windows may not be.
  const saved = (path: string): string => {
    ownFiles.add(path);
    return decodeSaved(readFileSync(path), name).text.replace(/\r\n?/g, "\n");
  };
  const script: Loader = (path) => importModule(path, ownFiles);
  const json: Loader = (path) => parseJson(saved(path), name);
  const yaml: Loader = (path) => parseYaml(saved(path), name);
  const scripts = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"].map(
    (end) => [end, script] as const,
  );
  // cosmiconfig's factory would first parse ./package.json and run ./.config/config.js, files that
  // belong to other tools and may be broken. Its explorer reads only the file that it is given.
  // That is not public, so package.json pins the version.
  const { Explorer } = (await import("cosmiconfig/dist/Explorer.js")) as unknown as {
    Explorer: new (options: object) => Pick<PublicExplorer, "load">;
  };
  const explorer = new Explorer({
    moduleName: "repomend",
    searchPlaces: [],
    loaders: { ...Object.fromEntries(scripts), ".json": json, default: yaml },
    transform: (result: unknown) => result,
  });
  try {
    const result = await explorer.load(file);
    ownFiles.add(file);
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

function parseJson(text: string, name: string): unknown {
  try {
    return text.trim() === "" ? undefined : JSON.parse(text);
  } catch (cause) {
    const offset = /at position (\d+)/.exec(messageOf(cause))?.[1];
    const at = offset && positionAt(lineStarts(text), Number(offset));
    throw new RepomendError(
      "config",
      `${name}${at ? `:${at.line}:${at.column}` : ""} is not valid JSON`,
      {
        details: [messageOf(cause).replace(/ in JSON at position.*/, "")],
        hint: "JSON allows no comments and no trailing commas, and needs each backslash doubled.",
      },
    );
  }
}

async function parseYaml(text: string, name: string): Promise<unknown> {
  const { parseDocument, visit } = await import("yaml");
  const document = parseDocument(text, { stringKeys: true, merge: true });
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
  try {
    return document.toJS() as unknown;
  } catch (cause) {
    // An unquoted glob such as *.ts is an alias, and its error comes with no place.
    const places: number[] = [];
    visit(document, {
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
