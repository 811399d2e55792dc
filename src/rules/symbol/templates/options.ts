import { shortcutsEnabled } from "../../../base/debug.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import type { ProjectModel } from "../../../project/project-model.js";

export interface TemplateOptions {
  readonly project: ProjectView;
  readonly model: ProjectModel;
  readonly sources: readonly string[];
  /** The HTML files, any of which may be an Angular template. */
  readonly pages: readonly string[];
  readonly textOf: (path: string) => string | undefined;
  /** The old name, and any new one. */
  readonly names: readonly string[];
  readonly isMember: boolean;
}

/**
 * False for a template that need not be read, as it holds none of the names' `literals`. For a member
 * every template matters, since a value can pass from one type to another in any of them.
 */
export function canMatter(
  { isMember }: TemplateOptions,
  text: string,
  literals: readonly string[],
): boolean {
  return isMember || !shortcutsEnabled() || literals.some((literal) => text.includes(literal));
}
