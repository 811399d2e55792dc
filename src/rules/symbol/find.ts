import { isAbsolute, relative, resolve } from "node:path";
import type { ProgressOptions } from "../../base/concurrency.js";
import { shortcutsEnabled } from "../../base/debug.js";
import { RepomendError } from "../../base/errors.js";
import { stripFolder, isWithin, toForwardSlashes } from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { fileKindOf, isScriptOrComponent } from "../../project/file-kind/file-kind.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { loadTsMorph } from "../../syntax/script/ts-morph.js";
import { plainNotice } from "../../text/messages/notices.js";
import type { ProjectFindings } from "../contract/matcher.js";
import { fullName, hasWord, wholeWordPattern, type SymbolRule } from "./compiler/identifiers.js";
import { listAngularLiterals, listComponentLiterals } from "./templates/spellings.js";

const DECLARATION_START = String.raw`\b(?:(?:function\s*\*?|class|interface|type|enum|namespace|const|let|var)\s+|exports\.)`;
/** A line that is only a comment. One with `@` or `(` may be a JSDoc tag or a generator method. */
const PROSE_LINE = /^[ \t]*(?:\/\/|\/\*\*?|\* )(?!.*(?:[@(]|\*\/.*\S)).*/gm;

/** Runs a rule. It loads the compiler, which is slow, only if the text alone gives no answer. */
export async function findSymbol(
  rule: SymbolRule,
  project: ProjectView,
  base: string,
  scope?: readonly string[],
  progress: ProgressOptions = {},
): Promise<ProjectFindings> {
  const file = isAbsolute(rule.file) ? rule.file : rule.file.replaceAll("\\", "/");
  const path = toForwardSlashes(relative(project.root, resolve(project.root, base, file)));
  if (!project.paths.includes(path)) return reportMissingFile(rule, project, base, path);

  const text = (await project.open([path]))(path);
  if (text === undefined || !(isScriptOrComponent(path) || commandLanguage(path, text))) {
    throw new RepomendError("config", `rule "${rule.id}" cannot read ${path} as code`, {
      hint: "Name a JavaScript, TypeScript, Vue or Svelte file that is no link and within maxFileSize.",
    });
  }
  if (shortcutsEnabled()) {
    if (looksRenamed(rule, text)) return reportNothing(rule);
    // If no file in scope has the name, as in most commits, no reference can be in scope.
    const isOutOfScope = !rule.once && scope && hasWord(text, rule.name) && !scope.includes(path);
    if (isOutOfScope && !(await mayBeMentioned(rule, project, scope))) return reportNothing(rule);
  }
  await loadTsMorph(rule.id);
  const { findSymbolReferences } = await import("./references.js");
  const result = await findSymbolReferences(rule, project, path, progress);
  if (result === "already-renamed") return reportNothing(rule);
  if (result !== "undeclared") return result;
  const names = rule.newName
    ? `neither ${fullName(rule)} nor ${fullName(rule, rule.newName)}`
    : `no ${fullName(rule)}`;
  const hint = "Check the spelling. A member is written as Class.member.";
  return reportNotFound(rule, `rule "${rule.id}" finds ${names} declared in ${path}`, hint);
}

/** True if one of the files holds the name, or a spelling that its templates may have for it. */
async function mayBeMentioned(
  { name, owners }: SymbolRule,
  project: ProjectView,
  paths: readonly string[],
): Promise<boolean> {
  const holds = async (some: readonly string[], literals: string[]): Promise<boolean> =>
    some.length > 0 && (await project.filterByLiterals(some, literals)).length > 0;
  if (await holds(paths, [name])) return true;
  const components = paths.filter((path) => fileKindOf(path) === "component");
  if (await holds(components, listComponentLiterals(name))) return true;
  const angularLiterals = owners.length > 0 ? listAngularLiterals(name).slice(1) : [];
  return angularLiterals.length > 0 && holds(paths, angularLiterals);
}

/** A permanent rule with nothing to do is silent. A one-off says that the rename was made before. */
function reportNothing(rule: SymbolRule, file: string = rule.file): ProjectFindings {
  const notice = `${file} already declares ${rule.newName}: there is nothing to rename.`;
  return { matches: [], edits: new Map(), notices: rule.once ? [plainNotice(notice)] : [] };
}

/** An error for a one-off. A permanent rule gets a notice, as its symbol may have been deleted. */
function reportNotFound(rule: SymbolRule, problem: string, hint: string): ProjectFindings {
  if (rule.once) throw new RepomendError("config", problem, { hint });
  return { matches: [], notices: [plainNotice(`${problem}. ${hint}`)] };
}

/** True if the text seems to declare `name`. For a member: to declare its owner, and contain it. */
function seemsToDeclare(rule: SymbolRule, name: string, text: string): boolean {
  const declaration = new RegExp(DECLARATION_START + wholeWordPattern(rule.owners[0] ?? name), "u");
  return declaration.test(text) && hasWord(text, name);
}

/** True only if the new name is declared, and no mention of the old one can be a declaration. */
function looksRenamed(rule: SymbolRule, text: string): boolean {
  if (rule.newName === undefined) return false;
  let code = text.replace(PROSE_LINE, "");
  if (!seemsToDeclare(rule, rule.newName, code)) return false;
  if (rule.owners.length === 0 && !code.includes("exports")) {
    // The rename turns a shorthand property into `old: new`, which is no sign of work left to do.
    const expanded = String.raw`[{,]\s*${wholeWordPattern(rule.name)}: ${wholeWordPattern(rule.newName)}`;
    code = code.replace(new RegExp(expanded, "gu"), "");
  }
  return !hasWord(code, rule.name);
}

async function reportMissingFile(
  rule: SymbolRule,
  project: ProjectView,
  base: string,
  path: string,
): Promise<ProjectFindings> {
  const names = rule.newName ? [rule.name, rule.newName] : [rule.name];
  const candidates = await project.filterByLiterals(
    project.paths.filter(isScriptOrComponent),
    names,
  );
  const read = await project.open(candidates);
  const [withOldName, withNewName] = names.map((name) =>
    candidates.find((file) => seemsToDeclare(rule, name, read(file) ?? "")),
  );
  // The rename was made, and the file has moved since.
  if (withNewName && !(rule.once && withOldName)) return reportNothing(rule, withNewName);
  const hint =
    withOldName && isWithin(base, withOldName)
      ? `Did you mean ${stripFolder(base, withOldName)}?`
      : "Check the path, and that git tracks the file.";
  const problem = `rule "${rule.id}" looks in ${path}, which is not in the project`;
  return reportNotFound(rule, problem, hint);
}
