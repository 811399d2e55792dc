import { truncateList } from "../text/wording.js";
import { messageFor } from "./messages.js";
import type { OverlayFile } from "./overlay.js";
import { projectView } from "./project-view.js";
import type { Run, Turn } from "./run.js";

/** Deletes files in the overlay, and names the files that still refer to them. */
export async function deleteFiles(
  run: Run,
  turn: Turn,
  files: readonly OverlayFile[],
): Promise<void> {
  const { rule } = turn;
  const doomed: OverlayFile[] = [];
  for (const file of files) {
    if (run.selection.source.kind === "index") {
      const message = messageFor(
        rule,
        undefined,
        "a staged file is never deleted; run `repomend apply`",
      );
      run.ledger.add(file, { ...turn, message, outcome: "unfixable" });
      continue;
    }
    const proposal = { rule: rule.id, path: file.path, message: "delete" };
    const accepted = (await run.reviewer?.(rule, file, -1, () => proposal)) ?? true;
    run.ledger.add(file, {
      ...turn,
      message: messageFor(rule, undefined),
      outcome: accepted ? "fixed" : "refused",
    });
    if (accepted) doomed.push(file);
  }
  if (doomed.length === 0) return;
  const { findImporters } = await import("../imports/index.js");
  const importers = await findImporters(
    await projectView(run),
    doomed.map(({ path }) => path),
  );
  for (const [path, users] of importers) {
    if (users.length > 0)
      run.notices.add(
        `${path} is deleted, but is still imported by ${truncateList(users, 20).join(", ")}`,
      );
  }
  for (const file of doomed) {
    run.overlay.delete(file);
    file.changed = turn;
  }
}
