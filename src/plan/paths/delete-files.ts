import { truncateList } from "../../text/messages/wording.js";
import { ADVICE, violationMessage } from "../file/messages.js";
import { addPathViolation, isApproved, markChanged, type RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { createProjectView } from "../state/project-view.js";

/** Deletes files in the overlay, and names the files that still import them. */
export async function deleteFiles(context: RulePass, files: readonly OverlayFile[]): Promise<void> {
  const isStaged = context.selection.source.kind === "index";
  const whyNotFixed = isStaged ? `a staged file is never deleted; ${ADVICE.runOnDisk}` : undefined;
  const message = violationMessage(context.rule, undefined, whyNotFixed);
  const approved: OverlayFile[] = [];
  for (const file of files) {
    const deletes = !isStaged && (await isApproved(context, file, "delete"));
    addPathViolation(
      context,
      file,
      deletes ? "fixed" : isStaged ? "unfixable" : "refused",
      message,
    );
    if (deletes) approved.push(file);
  }
  if (approved.length === 0) return;

  const { findImporters } = await import("../../imports/index.js");
  const paths = approved.map(({ path }) => path);
  for (const [path, importers] of await findImporters(await createProjectView(context), paths)) {
    const names = truncateList(importers, 20).join(", ");
    context.notices.add(`${path} is deleted, but is still imported by ${names}`);
  }
  for (const file of approved) {
    context.overlay.delete(file);
    markChanged(context, file);
  }
}
