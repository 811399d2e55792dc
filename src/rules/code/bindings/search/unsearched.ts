// Finds the uses of a rule's targets that a search by spelling cannot reach, so that none is missed
// in silence.
import { type ImportBinding, importsOf } from "../../../../syntax/modules/bindings.js";
import { positionOfName } from "../../../../syntax/modules/members.js";
import { namesInMarkupCode } from "../../../../syntax/modules/other-uses.js";
import { isExportedDeclaration } from "../../../../syntax/modules/re-exports.js";
import type { RulePatterns } from "../rule/patterns.js";
import { type BoundFile, isMemberOfTarget, meansTarget } from "./references.js";

/** Says why the file may hold matches that the search does not find, if it may. */
export function whyMatchesMayBeMissed(patterns: RulePatterns, file: BoundFile): string | undefined {
  const { script } = file;
  const { unfollowed, uses } = importsOf(script);
  const variable = unfollowed.find((member) =>
    patterns.targets.some((target) => {
      const lastName = target.members.at(-1) ?? target.given?.imported ?? "";
      const mayBeUsed = /^(?:\*|default)$/.test(lastName) || script.text.includes(lastName);
      const isSearched = member.isUse && meansTarget(file, member, target);
      return mayBeUsed && !isSearched && meansTarget(file, member, target, true);
    }),
  );
  if (variable) return `${variable.problem}, so its uses were not followed`;

  for (const target of patterns.withCapturedMember) {
    // `fs/promises` has the members of `fs.promises`, but is no reference to it.
    const isTargetAsModule = (binding: ImportBinding): boolean =>
      isMemberOfTarget(file, { ...binding, path: [...binding.path, "anyMember"] }, target) &&
      !meansTarget(file, binding, target);
    const byName = uses.find(
      ({ binding, node, root }) =>
        binding &&
        binding.form !== "alias" &&
        node === root &&
        positionOfName(script, node) !== "type" &&
        (isMemberOfTarget(file, binding, target) || isTargetAsModule(binding)),
    );
    const owner = [target.name, ...target.members].join(".");
    if (byName?.binding)
      return `it imports ${byName.binding.variable.name} by name, and a pattern that captures a member of ${owner} cannot match that`;
  }
  return undefined;
}

export interface UnsearchedBinding {
  readonly binding: ImportBinding;
  /** False if it only holds the target, as a namespace does. */
  readonly isTarget: boolean;
  readonly reason: string;
}

/** If the rule is one name, finds its imports that are used where there is no reference to match. */
export function findUnsearchedBindings(
  patterns: RulePatterns,
  file: BoundFile,
): UnsearchedBinding[] {
  const { script } = file;
  const target = patterns.targets[patterns.soleTarget ?? -1];
  if (!target) return [];
  const inMarkup = namesInMarkupCode(script);
  return importsOf(script).bindings.flatMap((binding): UnsearchedBinding[] => {
    const { name, identifiers, scope } = binding.variable;
    if (scope !== script.moduleScope) return [];
    const isTarget = meansTarget(file, binding, target);
    const isExported = identifiers.some((declared) => isExportedDeclaration(script, declared));
    if (isTarget && isExported && binding.form !== "alias") {
      const reason = `its declaration exports it too. Import it, and write export const ${name} = … apart`;
      return [{ binding, isTarget, reason }];
    }
    const holdsTarget = (): boolean =>
      inMarkup.has(target.members.at(-1) ?? target.given?.imported ?? "") &&
      meansTarget(file, binding, target, true);
    if (!inMarkup.has(name) || !(isTarget || holdsTarget())) return [];
    const isStore = script.freeNames.some((free) => free.name === `$${name}`);
    const reason = isStore ? `it is used as $${name}` : "the component's markup uses it";
    return [{ binding, isTarget, reason }];
  });
}
