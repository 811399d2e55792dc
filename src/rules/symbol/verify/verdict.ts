import { RepomendError } from "../../../base/errors.js";
import { formatPlace, noticeForPlaces, type NoticeGroup } from "../../../text/messages/notices.js";
import { pluralize, truncateList } from "../../../text/messages/wording.js";
import { fullName, type SymbolRule } from "../compiler/identifiers.js";
import type { NewError } from "./new-errors.js";

const MAX_LISTED = 20;

/** Throws if the rename adds type errors that the rule does not allow. The others become notices. */
export function refuseOrReportErrors(rule: SymbolRule, errors: readonly NewError[]): NoticeGroup[] {
  const checked = errors.filter(({ isChecked }) => isChecked);
  if (checked.length > 0 && !rule.allowErrors) {
    const count = pluralize(checked.length, "type error");
    const title = `rule "${rule.id}" cannot rename ${fullName(rule)} to ${rule.newName}: it would add ${count}`;
    const lines = checked.map(({ start, message }) => `${formatPlace(start)}: ${message}`);
    throw new RepomendError("conflict", title, {
      details: truncateList(lines, MAX_LISTED),
      hint: "To rename it anyway and fix these by hand, add --allow-errors, or allowErrors: true in the rule.",
    });
  }
  const unchecked = errors.filter(({ isChecked }) => !isChecked).map(({ start }) => start);
  const describeUnchecked = (list: string): string =>
    `renaming ${rule.name} may break the JavaScript at ${list}, where the types no longer fit. Check by hand.`;
  return [
    ...describeAllowed(rule, checked),
    ...noticeForPlaces(unchecked, describeUnchecked, MAX_LISTED),
  ];
}

function describeAllowed({ name }: SymbolRule, errors: readonly NewError[]): NoticeGroup[] {
  const notices = errors.map(({ start, message }) => ({
    message: `renaming ${name} adds a type error at ${formatPlace(start)}: ${message}`,
    path: start.path,
    line: start.line,
  }));
  const listed = notices.slice(0, MAX_LISTED);
  const groups = listed.map((notice) => ({ summary: notice.message, notices: [notice] }));
  const rest = notices.slice(MAX_LISTED);
  const summary = `renaming ${name} adds ${pluralize(rest.length, "more type error")}, which --format json lists.`;
  return rest.length > 0 ? [...groups, { summary, notices: rest }] : groups;
}
