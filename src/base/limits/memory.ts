import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { setImmediate } from "node:timers/promises";
import type * as V8 from "node:v8";
import { runInNewContext } from "node:vm";
import { once } from "../memoize.js";
import { hasUlimitOnMemory, reservedMemory, systemLimits } from "./ulimit.js";

// Running out of memory aborts the process, in V8 and in the native parsers alike. So each large
// piece of work is estimated first, and compared with what the process has left.

export const MIB = 2 ** 20;

/** Bytes on V8's heap, and bytes in all, those on the heap included. */
export interface MemoryEstimate {
  readonly heap: number;
  readonly total: number;
}

/** What a limit still allows. */
interface Allowance {
  readonly of: keyof MemoryEstimate;
  readonly bytes: number;
  /** The limit, as a user would look it up. */
  readonly limit: string;
}

/** One piece of work that is larger than this would also take minutes. */
const CEILING: Allowance = { of: "total", bytes: 4096 * MIB, limit: "the limit for one file" };

/** The part of the heap that is kept for the plan and its report, and for V8 to collect in. */
const HEAP_KEPT = 0.2;

/** The part of other memory that is kept: V8 lets garbage pile up, and new threads reserve room. */
const REST_KEPT = 0.25;

const v8 = once(() => createRequire(import.meta.url)("node:v8") as typeof V8);

/** V8's own figure includes its young generation, where nothing can stay. */
const heapLimit = once((): number => {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`;
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Math.min(Number(given) * MIB || Infinity, v8().getHeapStatistics().heap_size_limit);
});

const physicalLimit = once(() => Math.min(totalmem(), process.constrainedMemory() || Infinity));

function allowances(): Allowance[] {
  const heap = heapLimit() * (1 - HEAP_KEPT) - v8().getHeapStatistics().used_heap_size;
  const rest = (left: number, limit: string): Allowance => {
    return { of: "total", bytes: left * (1 - REST_KEPT), limit };
  };
  const always: Allowance[] = [
    CEILING,
    { of: "heap", bytes: heap, limit: "Node's --max-old-space-size" },
    rest(physicalLimit() - process.memoryUsage.rss(), "the machine or container"),
  ];
  if (!hasUlimitOnMemory()) return always;
  const [limits, reserved] = [systemLimits(), reservedMemory()];
  return [
    ...always,
    rest(limits.addressSpace - reserved.addressSpace, "ulimit -v"),
    rest(limits.data - reserved.data, "ulimit -d"),
  ];
}

/** Bytes that may be handed out before memory is measured again, which takes longer than small work. */
let unmeasuredBudget = 4 * MIB;
const LARGEST_UNMEASURED_BUDGET = 32 * MIB;

function exceededBy(need: MemoryEstimate): Allowance | undefined {
  if (need.total <= unmeasuredBudget && !hasUlimitOnMemory()) return undefined;
  const all = allowances();
  unmeasuredBudget = Math.min(LARGEST_UNMEASURED_BUDGET, ...all.map(({ bytes }) => bytes / 2));
  return all.find(({ of, bytes }) => need[of] > bytes);
}

export function sumEstimates(...needs: readonly MemoryEstimate[]): MemoryEstimate {
  const sum = (of: keyof MemoryEstimate): number =>
    needs.reduce((bytes, need) => bytes + need[of], 0);
  return { heap: sum("heap"), total: sum("total") };
}

export function multiplyEstimate({ heap, total }: MemoryEstimate, count: number): MemoryEstimate {
  return { heap: heap * count, total: total * count };
}

const collector = once((): (() => void) => {
  v8().setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  v8().setFlagsFromString("--no-expose-gc");
  return collect;
});

/** How often work has been found to fit. */
let approvals = 0;

/** False if no work has started or ended since the last collection: another would free nothing. */
let mayHoldGarbage = true;

function isWorthCollecting(need: MemoryEstimate): boolean {
  if (!mayHoldGarbage || need.total > CEILING.bytes) return false;
  return exceededBy(need) !== undefined || hasGrownUnderUlimit();
}

function collectGarbage(): void {
  collector()();
  mayHoldGarbage = false;
}

const GROWTH_BETWEEN_COLLECTIONS = 48 * MIB;
let reservedAtLastCollection: number | undefined;

/** Room that native garbage has taken is seldom given back, so under a ulimit it must not pile up. */
function hasGrownUnderUlimit(): boolean {
  if (!hasUlimitOnMemory()) return false;
  const { data } = reservedMemory();
  reservedAtLastCollection = Math.min(reservedAtLastCollection ?? data, data);
  if (data - reservedAtLastCollection < GROWTH_BETWEEN_COLLECTIONS) return false;
  reservedAtLastCollection = data;
  return true;
}

/**
 * Nothing if the work fits in memory. Otherwise the end of a sentence such as "it would take …",
 * which names the limit.
 */
export function memoryShortageSync(need: MemoryEstimate): string | undefined {
  let exceeded = exceededBy(need);
  if (exceeded && isWorthCollecting(need)) {
    collectGarbage();
    exceeded = exceededBy(need);
  }
  if (!exceeded) {
    approvals++;
    unmeasuredBudget -= need.total;
    mayHoldGarbage = true;
    return undefined;
  }
  const needed = Math.ceil(need[exceeded.of] / MIB);
  const left = Math.max(0, Math.floor(exceeded.bytes / MIB));
  return `about ${needed} MiB of memory, and ${exceeded.limit} leaves ${left} MiB`;
}

/** The same, but it also waits for dead native syntax trees to be freed. */
export async function memoryShortage(need: MemoryEstimate): Promise<string | undefined> {
  if (isWorthCollecting(need)) {
    // Work that has just ended holds its objects until its callers have gone on.
    await setImmediate();
    collectGarbage();
    // A native object is freed on a turn of the event loop after its collection.
    await setImmediate();
    await setImmediate();
  }
  return memoryShortageSync(need);
}

const running = new Set<{ readonly need: MemoryEstimate }>();
const waiting: { readonly need: MemoryEstimate; readonly start: () => void }[] = [];

/**
 * Starts work once it fits in memory beside the other work that came through here, or else once
 * it is alone. The work itself must then check that it fits at all. Calls must not nest.
 */
export async function whenMemoryAllows<T>(
  need: MemoryEstimate,
  work: () => Promise<T>,
): Promise<T> {
  let start = (): void => undefined;
  const started = new Promise<void>((resolve) => (start = resolve));
  const job = { need, start };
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
    const together = sumEstimates(job.need, ...Array.from(running, ({ need }) => need));
    if (running.size > 0 && exceededBy(together)) return;
    running.add(job);
    waiting.shift();
    job.start();
  }
}
