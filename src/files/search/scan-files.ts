// files/search/ finds the files in which a rule can match, by searching their raw bytes for the
// literals that each rule requires. A large search is shared among threads.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { forEachItem, type ProgressOptions } from "../../base/concurrency.js";
import { debugLog, shortcutsEnabled, timed } from "../../base/debug.js";
import { ownPackageFolder } from "../../base/install/own-package.js";
import { escapeControls } from "../../text/messages/terminal-escapes.js";
import { pluralize } from "../../text/messages/wording.js";
import { isLinkOrSubmodule, type Source, type SourceFile } from "../sources/source.js";
import { createLiteralScan, type RequiredLiterals } from "./literal-scan.js";
import { type ScanJob, type ScanReply, type ScanResult, scanBytes } from "./scan-job.js";

/** With fewer files than this for each thread, a thread costs as much to start as it saves. */
const FILES_PER_THREAD = 8000;
const FILES_PER_BATCH = 32;
const MAX_THREADS = 4;
const NO_MATCH: ScanResult = [];

/** Searches files without decoding or keeping them. The results are in the order of the files. */
export async function scanFiles(
  source: Source,
  files: readonly SourceFile[],
  requirements: readonly RequiredLiterals[],
  progress: ProgressOptions,
): Promise<ScanResult[]> {
  const threads = source.disk ? chooseThreadCount(files.length) : 1;
  const cursor = new Int32Array(new SharedArrayBuffer(4));
  const results = files.map(() => NO_MATCH);
  let remaining = files.length;
  const describe = (): string =>
    `search for literals in ${pluralize(files.length, "file")} on ${pluralize(threads, "thread")}`;
  await timed(describe, async () => {
    const job = source.disk && { ...source.disk, requirements, cursor };
    const workers = job && threads > 1 ? await startWorkers(threads - 1, files, job) : [];
    const [read, scan] = [await source.open(files), createLiteralScan(requirements)];
    // Every file counts towards the progress, but this thread reads only the batches that it claims.
    let [from, to] = [0, 0];
    await forEachItem(files, { ...progress, phase: "searching" }, (file, index) => {
      if (index >= to) to = (from = Atomics.add(cursor, 0, FILES_PER_BATCH)) + FILES_PER_BATCH;
      if (index < from) return;
      results[index] = scanBytes(read(file), scan);
      remaining--;
    }).finally(() => Atomics.store(cursor, 0, files.length));
    for (const waitForReply of workers) {
      // There is no need to wait for a worker that started too late to claim a batch.
      const reply = remaining > 0 ? await waitForReply() : undefined;
      remaining -= reply?.scanned ?? 0;
      for (const [index, result] of reply?.results ?? []) results[index] = result;
    }
  });
  if (remaining === 0) return results;
  debugLog(() => "a thread left files unsearched, so the search is repeated on one thread");
  return scanFiles({ ...source, disk: undefined }, files, requirements, progress);
}

function chooseThreadCount(files: number): number {
  const useful = Math.min(availableParallelism(), MAX_THREADS, files / FILES_PER_THREAD);
  const count = files === 0 ? 1 : Number(process.env.REPOMEND_THREADS) || useful;
  return Math.max(1, Math.min(Math.floor(count), 64));
}

/** Returns a function for each worker, which waits for its reply: undefined if the worker failed. */
async function startWorkers(
  count: number,
  files: readonly SourceFile[],
  job: Omit<ScanJob, "paths" | "batchSize">,
): Promise<(() => Promise<ScanReply | undefined>)[]> {
  const { Worker } = await import("node:worker_threads");
  const paths = files.map((file) => (isLinkOrSubmodule(file) ? "" : file.path)).join("\0");
  const workerData: ScanJob = { ...job, paths, batchSize: FILES_PER_BATCH };
  // Under Yarn Plug'n'Play the file is in an archive, which only this thread can read. Workers need
  // no package, so they do not inherit the preloads in this process's options and NODE_OPTIONS.
  const program = readFileSync(join(ownPackageFolder(), "dist/scan-thread.cjs"), "utf8");
  const env = shortcutsEnabled() ? {} : { REPOMEND_SHORTCUTS: "0" };
  return Array.from({ length: count }, () => {
    const worker = new Worker(program, { eval: true, workerData, execArgv: [], env });
    worker.on("error", (error) => debugLog(() => escapeControls(`a thread failed: ${error}`)));
    const reply = new Promise<ScanReply | undefined>((resolve) => {
      worker.once("message", resolve).once("exit", () => resolve(undefined));
    });
    worker.unref();
    return () => {
      worker.ref();
      return reply;
    };
  });
}
