import { readFileSync } from "node:fs";
import { once } from "../memoize.js";

/** What `ulimit` allows, in bytes. Node does not tell, and only Linux has a file that does. */
export interface SystemLimits {
  /** `ulimit -v` */
  readonly addressSpace: number;
  /** `ulimit -d` */
  readonly data: number;
  /** `ulimit -s` */
  readonly stack: number;
}

export const systemLimits = once((): SystemLimits => {
  const table = readOwnProcessFile("limits");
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
  const { addressSpace, data } = systemLimits();
  return addressSpace < Infinity || data < Infinity;
}

/** The bytes that count against `ulimit -v` and `ulimit -d` at this moment. */
export function reservedMemory(): Pick<SystemLimits, "addressSpace" | "data"> {
  const status = readOwnProcessFile("status");
  const bytes = (field: RegExp): number => Number(field.exec(status)?.[1] ?? 0) * 1024;
  return { addressSpace: bytes(/^VmSize:\s+(\d+)/m), data: bytes(/^VmData:\s+(\d+)/m) };
}

function readOwnProcessFile(name: string): string {
  try {
    return process.platform === "linux" ? readFileSync(`/proc/self/${name}`, "latin1") : "";
  } catch {
    // A container or a chroot may have no /proc.
    return "";
  }
}
