import { ts } from "ts-morph";
import { groupBy } from "../../../../base/multimap.js";
import { applyEdits, byStart, type TextEdit } from "../../../../text/edits.js";
import { offsetAfterEdits } from "../../compiler/edit-offsets.js";
import { pathOfNode } from "../../compiler/locations.js";
import type { LoadedProgram, ProgramLoader } from "../../compiler/program.js";
import { walkTree } from "../../compiler/walk.js";
import type { NameUse } from "../meaning/uses.js";
import { nameStart } from "../syntax/name-nodes.js";

/** The project with the symbol's known uses renamed to a name that nothing else has. */
export interface TrialProgram {
  readonly program: LoadedProgram;
  readonly trialName: string;
  /** The node of this program that stands for one of the original. */
  counterpartOf<Node extends ts.Node>(node: Node): Node | undefined;
}

/** A letter that is valid in a name, and that no name is likely to hold. */
const RARE_LETTER = "\u01c2";

export async function loadTrialProgram(
  loader: ProgramLoader,
  original: LoadedProgram,
  uses: readonly NameUse[],
): Promise<TrialProgram> {
  const trialName = original.rule.name + RARE_LETTER;
  const edits = new Map<ts.SourceFile, TextEdit[]>();
  const texts = new Map<string, string>();
  for (const [file, inFile] of groupBy(uses, ({ node }) => node.getSourceFile())) {
    const byNode = [...groupBy(inFile, ({ node }) => node).values()];
    const sorted = byNode.flatMap((ofNode) => createEdit(ofNode, trialName)).sort(byStart);
    edits.set(file, sorted);
    texts.set(file.fileName, applyEdits(file.text, sorted));
  }
  const roots = original.sources.map((file) => pathOfNode(original.files, file));
  const program = await loader.loadTyped(roots, { texts });

  const counterpartOf = <Node extends ts.Node>(node: Node): Node | undefined => {
    const file = node.getSourceFile();
    const [inFile, edited] = [edits.get(file), program.compiler.getSourceFile(file.fileName)];
    if (!inFile || !edited) return edited && node;
    const start = offsetAfterEdits(inFile, node.getStart(file));
    const end = offsetAfterEdits(inFile, node.end);
    let found: Node | undefined;
    const visit = (other: ts.Node): boolean => {
      for (const comment of (other as { jsDoc?: ts.Node[] }).jsDoc ?? []) walkTree(comment, visit);
      if (found || other.pos > start || other.end <= start) return false;
      const isSame = other.kind === node.kind && other.getStart(edited) === start;
      // The key of a shorthand ends early if the edit has expanded it.
      if (isSame && (other.end === end || ts.isIdentifier(other))) found = other as Node;
      return true;
    };
    walkTree(edited, visit);
    return found;
  };
  return { program, trialName, counterpartOf };
}

/** `uses` are those of one node. A shorthand is expanded if only one of its sides is among them. */
function createEdit([use, otherSide]: readonly NameUse[], trialName: string): TextEdit[] {
  if (!use) return [];
  const { node, side } = use;
  const start = nameStart(node);
  const sides = side === "left" ? [trialName, node.text] : [node.text, trialName];
  const joint = ts.isImportOrExportSpecifier(node.parent) ? " as " : ": ";
  const text = side && !otherSide ? sides.join(joint) : trialName;
  return [{ start, end: start + node.text.length, text }];
}
