import { once } from "../memoize.js";
import { readOptionalFile } from "../system/optional-file.js";

/** What `ulimit` allows, in bytes. Node has no API for it, and only Linux has a file that lists it. */
export interface Ulimits {
  /** `ulimit -v` */
  readonly addressSpace: number;
  /** `ulimit -d` */
  readonly data: number;
  /** `ulimit -s` */
  readonly stack: number;
}

export const readUlimits = once((): Ulimits => {
  const table = readProcFile("limits");
  const limit = (name: string): number =>
    Number(new RegExp(String.raw`^Max ${name}\s+(\d+)`, "m").exec(table)?.[1] ?? Infinity);
  return {
    addressSpace: limit("address space"),
    data: limit("data size"),
    stack: limit("stack size"),
  };
});

/** True when memory that is reserved counts against a limit, even if it is never used. */
export function hasUlimitOnMemory(): boolean {
  const { addressSpace, data } = readUlimits();
  return addressSpace < Infinity || data < Infinity;
}

/** The bytes that count against `ulimit -v` and `ulimit -d` at this moment. */
export function readReservedMemory(): Pick<Ulimits, "addressSpace" | "data"> {
  const status = readProcFile("status");
  const bytes = (field: RegExp): number => Number(field.exec(status)?.[1] ?? 0) * 1024;
  return { addressSpace: bytes(/^VmSize:\s+(\d+)/m), data: bytes(/^VmData:\s+(\d+)/m) };
}

function readProcFile(name: string): string {
  // A container or a chroot may have no /proc.
  return process.platform === "linux" ? readOptionalFile(`/proc/self/${name}`) : "";
}
