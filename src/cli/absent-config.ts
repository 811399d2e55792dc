import { RepomendError } from "../base/errors.js";
import { foldersAbove, inFolder, pathUnder } from "../base/paths.js";
import { CONFIG_NAMES } from "../config/find.js";
import { type RunLocation } from "../files/disk/run-location.js";
import { listIndex } from "../git/listing.js";

/** No config on disk does not mean that the branch has none, so the run must not pass for that. */
export async function refuseConfigOutsideCheckout({
  root,
  cwd,
  repository,
}: RunLocation): Promise<void> {
  if (!repository) return;
  const here = pathUnder(root, cwd) ?? "";
  const places = new Set(
    [here, ...foldersAbove(here), ""].flatMap((folder) =>
      CONFIG_NAMES.map((name) => inFolder(folder, name)),
    ),
  );
  const entries = await listIndex(repository);
  const config = entries.find(({ path, skipWorktree }) => skipWorktree && places.has(path));
  if (!config) return;
  throw new RepomendError("config", `the config ${config.path} is outside the sparse checkout`, {
    hint: "Check it out, and the files that it loads, with `git sparse-checkout add`.",
  });
}
