import { errnoOf } from "../base/errors.js";

/** Runs a chmod or chown, and ignores the error if the disk or the user's rights do not allow it. */
export function ignorePermissionErrors(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errnoOf(error) ?? "")) throw error;
  }
}
