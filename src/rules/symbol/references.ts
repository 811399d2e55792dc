import { RepomendError } from "../../errors.js";
import type { ProjectView } from "../../files/project-view.js";
import type { ProjectFindings } from "../matcher.js";
import type { SymbolRule } from "./names.js";

export function findReferences(
  rule: SymbolRule,
  project: ProjectView,
  path: string,
): Promise<ProjectFindings | "done" | "undeclared"> {
  const message = `rule "${rule.id}" cannot follow references from ${project.root}/${path} yet`;
  return Promise.reject(new RepomendError("rule", message));
}
