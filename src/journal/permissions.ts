import { errnoOf } from "../base/errors.js";

/** Changes a mode or an owner if it can: some disks keep neither, and not every user may. */
export function asFarAsAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errnoOf(error) ?? "")) throw error;
  }
}
