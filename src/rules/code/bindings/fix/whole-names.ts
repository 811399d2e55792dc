// A pattern that is only a name also matches where nothing but a name can stand: in a JSX tag, and in
// an export list. These fixes need more than the name's own text changed.
import type { Node } from "oxc-parser";
import {
  listMemberAccesses,
  positionOfName,
  staticNameOf,
} from "../../../../syntax/modules/members.js";
import type { AnalysedScript } from "../../../../syntax/modules/scopes.js";
import type { Span } from "../../../../text/edits.js";
import type { Finding } from "../../../contract/matcher.js";
import { indexOfPlaceholder } from "../rule/names.js";
import type { TargetReference } from "../search/references.js";

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const TAG_NAME = /^(?:[^a-z]|.*\.)(?<=^[\p{ID_Continue}$.]+)[\p{ID_Continue}$.]*$/u;

export const ONLY_IMPORTS_RE_EXPORTED =
  "only an import can be re-exported. Write export const name = … by hand, or fix its importers and remove it";

export function spanKey({ start, end }: Span): string {
  return `${start}:${end}`;
}

/** For a reference in a closing tag, returns the same part of the opening tag. */
export function findInOpeningTag(
  script: AnalysedScript,
  { node, root }: TargetReference,
): Span | undefined {
  const accesses = listMemberAccesses(script, root).map((access) => access.node);
  const closing = script.parentOf(accesses.at(-1) ?? root);
  const element = closing?.type === "JSXClosingElement" ? script.parentOf(closing) : undefined;
  if (element?.type !== "JSXElement") return undefined;
  let part: Node = element.openingElement.name;
  for (
    let outer = accesses.length - 1 - accesses.indexOf(node);
    outer > 0 && part.type === "JSXMemberExpression";
    outer--
  )
    part = part.object;
  return part;
}

/** Says why the new text of a reference cannot stand in its place, if it cannot. */
export function whyNameCannotChange(
  script: AnalysedScript,
  { root }: TargetReference,
  newText: string,
): string | undefined {
  switch (positionOfName(script, root)) {
    case "jsx-tag":
      return TAG_NAME.test(newText) ? undefined : "its replacement cannot be a JSX tag";
    case "export":
      return NAME.test(newText) ? undefined : "an export list takes only names";
    case "re-export":
      return indexOfPlaceholder(newText) === undefined ? ONLY_IMPORTS_RE_EXPORTED : undefined;
    default:
      return undefined;
  }
}

/** Makes a closing tag's fix a part of its opening tag's, and keeps the name under which an export goes. */
export function completeWholeNames(
  script: AnalysedScript,
  findings: readonly Finding[],
  referenceAt: (span: Span) => TargetReference | undefined,
): Finding[] {
  const closings = new Map<string, Finding>();
  const others = findings.filter((finding) => {
    const reference = referenceAt(finding);
    const opening = reference && findInOpeningTag(script, reference);
    if (opening) closings.set(spanKey(opening), finding);
    return !opening;
  });
  return others.map((finding) => {
    const { edits, end } = finding;
    const reference = referenceAt(finding);
    if (!reference || !edits?.length) return finding;
    const item = script.parentOf(reference.node);
    if (item?.type === "ExportSpecifier" && item.exported.start === item.local.start)
      return {
        ...finding,
        edits: [...edits, { start: end, end, text: ` as ${staticNameOf(item.exported)}` }],
      };
    return { ...finding, edits: [...edits, ...(closings.get(spanKey(finding))?.edits ?? [])] };
  });
}
