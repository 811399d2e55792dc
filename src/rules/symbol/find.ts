import { isAbsolute, relative, resolve, sep } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { stripFolder, isWithin } from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { loadTsMorph } from "../../syntax/script/ts-morph.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { fullName, hasWord, wordSource, type SymbolRule } from "./compiler/identifiers.js";
import { isSource } from "./compiler/sources.js";

const KEYWORD = String.raw`\b(?:(?:function\s*\*?|class|interface|type|enum|namespace|const|let|var)\s+|exports\.)`;

/** Runs a rule. What the text alone can tell is told here, without loading the compiler. */
export async function findSymbol(
  rule: SymbolRule,
  project: ProjectView,
  base: string,
  scope?: readonly string[],
): Promise<ProjectFindings> {
  const given = isAbsolute(rule.file) ? rule.file : rule.file.replaceAll("\\", "/");
  const path = relative(project.root, resolve(project.root, base, given)).replaceAll(sep, "/");
  if (!project.paths.includes(path)) return missingFile(rule, project, base, path);

  const text = (await project.open([path]))(path);
  if (text === undefined || !(isSource(path) || commandLanguage(path, text))) {
    throw new RepomendError("config", `rule "${rule.id}" cannot read ${path} as code`, {
      hint: "Name a JavaScript, TypeScript, Vue or Svelte file that is no link and within maxFileSize.",
    });
  }
  if (looksDone(rule, text)) return nothing(rule);
  // No place can lie in a scope that lacks the name, as most commits do.
  if (!rule.once && scope && hasWord(text, rule.name) && !scope.includes(path)) {
    if ((await project.filterByLiterals(scope, [rule.name])).length === 0) return nothing(rule);
  }
  await loadTsMorph(rule.id);
  const { findReferences } = await import("./references.js");
  const found = await findReferences(rule, project, path);
  if (found === "done") return nothing(rule);
  if (found !== "undeclared") return found;
  const names = rule.newName
    ? `neither ${fullName(rule)} nor ${fullName(rule, rule.newName)}`
    : `no ${fullName(rule)}`;
  const hint = "Check the spelling. A member is written as Class.member.";
  return likelyTypo(rule, `rule "${rule.id}" finds ${names} declared in ${path}`, hint);
}

function nothing(rule: SymbolRule, file: string = rule.file): ProjectFindings {
  const notice = `${file} already declares ${rule.newName}: there is nothing to rename.`;
  return { matches: [], edits: new Map(), notices: rule.once ? [notice] : [] };
}

/** A mistake stops a migration. A standing rule may only have outlived its symbol. */
function likelyTypo(rule: SymbolRule, problem: string, hint: string): ProjectFindings {
  if (rule.once) throw new RepomendError("config", problem, { hint });
  return { matches: [], notices: [`${problem}. ${hint}`] };
}

/** True when the text seems to declare `name`, or for a member, to declare its owner and hold it. */
function seemsToDeclare(rule: SymbolRule, name: string, text: string): boolean {
  const declared = new RegExp(KEYWORD + wordSource(rule.owners[0] ?? name), "u");
  return declared.test(text) && hasWord(text, name);
}

/** True only when the new name is declared and no mention of the old one can be a declaration. */
function looksDone(rule: SymbolRule, text: string): boolean {
  if (rule.newName === undefined) return false;
  let code = text.replace(/^[ \t]*(?:\/\/|\/\*\*?|\* )(?!.*(?:[@(]|\*\/.*\S)).*/gm, "");
  if (!seemsToDeclare(rule, rule.newName, code)) return false;
  if (rule.owners.length === 0 && !code.includes("exports")) {
    // What the rename itself leaves of a shorthand property.
    const expanded = String.raw`[{,]\s*${wordSource(rule.name)}: ${wordSource(rule.newName)}`;
    code = code.replace(new RegExp(expanded, "gu"), "");
  }
  return !hasWord(code, rule.name);
}

async function missingFile(
  rule: SymbolRule,
  project: ProjectView,
  base: string,
  path: string,
): Promise<ProjectFindings> {
  const names = rule.newName ? [rule.name, rule.newName] : [rule.name];
  const candidates = await project.filterByLiterals(project.paths.filter(isSource), names);
  const read = await project.open(candidates);
  const declaring = (name: string): string | undefined =>
    candidates.find((file) => seemsToDeclare(rule, name, read(file) ?? ""));
  // The rename was made, and its file has moved since.
  const renamed = rule.newName && declaring(rule.newName);
  const other = declaring(rule.name);
  if (renamed && (!rule.once || other === undefined)) return nothing(rule, renamed);
  const hint =
    other !== undefined && isWithin(base, other)
      ? `Did you mean ${stripFolder(base, other)}?`
      : "Check the path, and that git tracks the file.";
  return likelyTypo(rule, `rule "${rule.id}" looks in ${path}, which is not in the project`, hint);
}
