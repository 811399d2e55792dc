// Finds the names of variables in a pattern or a replacement, and exchanges them for other text.
import { applyEdits, type Span } from "../../../../text/edits.js";
import { type Fragment, FRAME, framesOf, parseFragment } from "../../syntax/fragments.js";
import { TSX, TYPESCRIPT } from "../../syntax/grammars.js";
import type { SyntaxNode } from "../../syntax/node.js";

/** A variable's name in a piece of code. The span takes in the members that follow it: `fs.rm`. */
export interface NameInCode extends Span {
  readonly name: string;
  readonly members: readonly string[];
  /** A captured member comes next, as in `fs.$NAME`. */
  readonly hasCapturedMember: boolean;
  /** It is both the key and the value of a property. */
  readonly isShorthand: boolean;
}

const NAME = /^(?:identifier|type_identifier|shorthand_property_identifier)$/;
const MEMBER_ACCESS = /^(?:member_expression|nested_identifier|nested_type_identifier)$/;

/** Leaves out keys, properties, and the words in strings and comments. */
export function findNames(code: string): NameInCode[] {
  const { nodes, start } = parseCode(code);
  const isMember = ({ parent, previous }: SyntaxNode): boolean =>
    previous !== undefined && MEMBER_ACCESS.test(parent?.kind ?? "");
  return nodes
    .filter((node) => NAME.test(node.kind) && !isMember(node))
    .map((root) => {
      const members: string[] = [];
      let node = root;
      for (; node.parent && MEMBER_ACCESS.test(node.parent.kind); node = node.parent) {
        const { last } = node.parent;
        if (node.next?.kind !== "." || !last || last.metavariable) break;
        members.push(last.text);
      }
      const isShorthand = root.kind === "shorthand_property_identifier";
      const span = { start: root.start - start, end: node.end - start };
      const hasCapturedMember = node.next?.kind === "." && !!node.parent?.last?.metavariable;
      return { ...span, name: root.text, members, hasCapturedMember, isShorthand };
    });
}

function parseCode(code: string): Fragment {
  // `\$` is a replacement's way to write a dollar sign.
  const parsed = code.replaceAll("\\$", "_$");
  for (const frame of framesOf(TSX)) {
    for (const grammar of [TYPESCRIPT, TSX]) {
      const fragment = parseFragment(grammar, frame, parsed, code);
      if (fragment.isValid) return fragment;
    }
  }
  return parseFragment(TSX, FRAME.bare, parsed, code);
}

/** A name that no file uses. The capital lets it stand as a JSX tag. */
export function placeholderFor(index: number): string {
  return `Repomend_${index}_`;
}

export const PLACEHOLDER = /Repomend_(\d+)_/g;

/** Returns undefined for any other name. */
export function indexOfPlaceholder(name: string): number | undefined {
  const digits = /^Repomend_(\d+)_$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Puts the placeholder with the same index in the place of each of `names`. */
export function insertPlaceholders(code: string, names: readonly (string | undefined)[]): string {
  if (!names.some((name) => name && code.includes(name))) return code;
  const edits = findNames(code).flatMap(({ start, name }) => {
    const index = names.indexOf(name);
    return index === -1 ? [] : { start, end: start + name.length, text: placeholderFor(index) };
  });
  return applyEdits(code, edits);
}
