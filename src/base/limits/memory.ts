import { totalmem } from "node:os";
import { setImmediate } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { once } from "../memoize.js";
import { hasUlimitOnMemory, readReservedMemory, readUlimits } from "./ulimit.js";

// Running out of memory aborts the process, in V8 and in the native parsers alike. So each large
// piece of work is estimated first, and compared with what the process has left.

export const MIB = 2 ** 20;

/** Bytes on V8's heap, and bytes in all, those on the heap included. */
export interface MemoryEstimate {
  readonly heap: number;
  readonly total: number;
}

interface Allowance {
  readonly kind: keyof MemoryEstimate;
  readonly bytes: number;
  readonly limit: string;
}

/** One piece of work that is larger than this would also take minutes. */
const FILE_LIMIT: Allowance = { kind: "total", bytes: 4096 * MIB, limit: "the limit for one file" };

/** The part of the heap that is reserved for the plan and its report, and for V8 to collect in. */
const HEAP_RESERVE = 0.2;

/** The part of other memory that is reserved: V8 lets garbage pile up, and new threads reserve room. */
const OTHER_RESERVE = 0.25;

const v8 = once(() => process.getBuiltinModule("node:v8"));

/** The flag is read too, as V8's own figure includes the young generation, which holds no lasting data. */
const heapLimit = once((): number => {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`;
  const flagValue = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Math.min(Number(flagValue) * MIB || Infinity, v8().getHeapStatistics().heap_size_limit);
});

const physicalLimit = once(() => Math.min(totalmem(), process.constrainedMemory() || Infinity));

function measureAllowances(): Allowance[] {
  const heap = heapLimit() * (1 - HEAP_RESERVE) - v8().getHeapStatistics().used_heap_size;
  const ofTotal = (left: number, limit: string): Allowance => {
    return { kind: "total", bytes: left * (1 - OTHER_RESERVE), limit };
  };
  const common: Allowance[] = [
    FILE_LIMIT,
    { kind: "heap", bytes: heap, limit: "Node's --max-old-space-size" },
    ofTotal(physicalLimit() - process.memoryUsage.rss(), "the machine or container"),
  ];
  if (!hasUlimitOnMemory()) return common;
  const [limits, reserved] = [readUlimits(), readReservedMemory()];
  return [
    ...common,
    ofTotal(limits.addressSpace - reserved.addressSpace, "ulimit -v"),
    ofTotal(limits.data - reserved.data, "ulimit -d"),
  ];
}

/** Bytes that may be approved before memory is measured again. Measuring takes longer than small work. */
let unmeasuredBudget = 4 * MIB;
const MAX_UNMEASURED_BUDGET = 32 * MIB;

function findExceeded(estimate: MemoryEstimate): Allowance | undefined {
  if (estimate.total <= unmeasuredBudget && !hasUlimitOnMemory()) return undefined;
  const all = measureAllowances();
  unmeasuredBudget = Math.min(MAX_UNMEASURED_BUDGET, ...all.map(({ bytes }) => bytes / 2));
  return all.find(({ kind, bytes }) => estimate[kind] > bytes);
}

export function sumEstimates(...estimates: readonly MemoryEstimate[]): MemoryEstimate {
  const sum = (kind: keyof MemoryEstimate): number =>
    estimates.reduce((bytes, estimate) => bytes + estimate[kind], 0);
  return { heap: sum("heap"), total: sum("total") };
}

export function multiplyEstimate({ heap, total }: MemoryEstimate, count: number): MemoryEstimate {
  return { heap: heap * count, total: total * count };
}

const loadCollector = once((): (() => void) => {
  v8().setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  v8().setFlagsFromString("--no-expose-gc");
  return collect;
});

/** How often work has been found to fit. */
let approvals = 0;

/** False if no work has started or ended since the last collection: another would free nothing. */
let mayHoldGarbage = true;

function isWorthCollecting(estimate: MemoryEstimate): boolean {
  if (!mayHoldGarbage || estimate.total > FILE_LIMIT.bytes) return false;
  return findExceeded(estimate) !== undefined || hasGrownUnderUlimit();
}

function collectGarbage(): void {
  loadCollector()();
  mayHoldGarbage = false;
}

const GROWTH_BETWEEN_COLLECTIONS = 48 * MIB;
let reservedAtLastCollection: number | undefined;

/** Memory that native garbage has used is seldom released, so under a ulimit it must not pile up. */
function hasGrownUnderUlimit(): boolean {
  if (!hasUlimitOnMemory()) return false;
  const { data } = readReservedMemory();
  reservedAtLastCollection = Math.min(reservedAtLastCollection ?? data, data);
  if (data - reservedAtLastCollection < GROWTH_BETWEEN_COLLECTIONS) return false;
  reservedAtLastCollection = data;
  return true;
}

/**
 * Returns undefined if the work fits in memory. Otherwise returns the end of a sentence such as
 * "it would take …", which names the limit.
 */
export function findMemoryShortageSync(estimate: MemoryEstimate): string | undefined {
  let exceeded = findExceeded(estimate);
  if (exceeded && isWorthCollecting(estimate)) {
    collectGarbage();
    exceeded = findExceeded(estimate);
  }
  if (!exceeded) {
    approvals++;
    unmeasuredBudget -= estimate.total;
    mayHoldGarbage = true;
    return undefined;
  }
  const needed = Math.ceil(estimate[exceeded.kind] / MIB);
  const left = Math.max(0, Math.floor(exceeded.bytes / MIB));
  return `about ${needed} MiB of memory, and ${exceeded.limit} leaves ${left} MiB`;
}

/** Like `findMemoryShortageSync`, but first waits for dead native syntax trees to be freed. */
export async function findMemoryShortage(estimate: MemoryEstimate): Promise<string | undefined> {
  if (isWorthCollecting(estimate)) {
    // Work that has just ended holds its objects until its callers have resumed.
    await setImmediate();
    collectGarbage();
    // A native object is freed on a turn of the event loop after its collection.
    await setImmediate();
    await setImmediate();
  }
  return findMemoryShortageSync(estimate);
}

const running = new Set<{ readonly estimate: MemoryEstimate }>();
const waiting: { readonly estimate: MemoryEstimate; readonly start: () => void }[] = [];

/**
 * Starts `work` once it fits in memory beside the other work that this function started, or else once
 * nothing else runs. The work itself must then check that it fits at all. Calls must not nest.
 */
export async function whenMemoryAllows<T>(
  estimate: MemoryEstimate,
  work: () => Promise<T>,
): Promise<T> {
  let start = (): void => undefined;
  const started = new Promise<void>((resolve) => (start = resolve));
  const job = { estimate, start };
  waiting.push(job);
  startWaitingWork();
  await started;
  const approvalsBefore = approvals;
  try {
    return await work();
  } finally {
    mayHoldGarbage ||= approvals > approvalsBefore;
    running.delete(job);
    startWaitingWork();
  }
}

function startWaitingWork(): void {
  for (let job = waiting[0]; job; job = waiting[0]) {
    const together = sumEstimates(job.estimate, ...Array.from(running, ({ estimate }) => estimate));
    if (running.size > 0 && findExceeded(together)) return;
    running.add(job);
    waiting.shift();
    job.start();
  }
}
