import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { forEachItem, type ProgressOptions } from "../../base/concurrency.js";
import { ownPackageFolder } from "../../base/install/own-package.js";
import { isLinkOrSubmodule, type Source, type SourceFile } from "../sources/source.js";
import { literalScan, type RequiredLiterals } from "./literal-scan.js";
import { BATCH, type ScanAnswer, scanBytes, type ScanJob, type ScanResult } from "./scan-job.js";

/** With fewer files than this for each, a thread costs as much to start as it saves. */
const FILES_PER_THREAD = 8000;
const MOST_THREADS = 4;
const NOTHING: ScanResult = [];

/** Searches files without decoding or keeping them. The results are in the order of the files. */
export async function scanFiles(
  source: Source,
  files: readonly SourceFile[],
  needs: readonly RequiredLiterals[],
  supervision: ProgressOptions,
): Promise<ScanResult[]> {
  const cursor = new Int32Array(new SharedArrayBuffer(4));
  const helpers = source.disk ? await startHelpers(files, { ...source.disk, needs, cursor }) : [];
  const [read, scan] = [await source.open(files), literalScan(needs)];
  const results = files.map(() => NOTHING);
  const options = { ...supervision, phase: "searching" } as const;
  let left = files.length;
  try {
    // The files are walked to pace the work, but only those of batches taken here are read.
    let [from, to] = [0, 0];
    await forEachItem(files, options, (file, index) => {
      if (index >= to) to = (from = Atomics.add(cursor, 0, BATCH)) + BATCH;
      if (index < from) return;
      results[index] = scanBytes(read(file), scan);
      left--;
    });
  } finally {
    Atomics.store(cursor, 0, files.length);
  }
  // A thread that started too late to take anything is not waited for.
  for (const helper of helpers) {
    const answer = left > 0 ? await helper.answer() : undefined;
    left -= answer?.taken ?? 0;
    for (const [index, result] of answer?.results ?? []) results[index] = result;
  }
  if (left === 0) return results;
  // A thread failed, say for want of memory.
  return scanFiles({ ...source, disk: undefined }, files, needs, supervision);
}

async function startHelpers(
  files: readonly SourceFile[],
  job: Omit<ScanJob, "paths">,
): Promise<{ answer(): Promise<ScanAnswer | undefined> }[]> {
  const wanted = Math.min(
    availableParallelism(),
    MOST_THREADS,
    Math.floor(files.length / FILES_PER_THREAD),
  );
  const threads = Math.min(Number(process.env.REPOMEND_THREADS) || wanted, 64);
  if (threads < 2 || files.length === 0) return [];
  const { Worker } = await import("node:worker_threads");
  const workerData: ScanJob = {
    ...job,
    paths: files.map((file) => (isLinkOrSubmodule(file) ? "" : file.path)).join("\0"),
  };
  // Under Yarn Plug'n'Play the file is in an archive, which only this thread can read. The others
  // need no package, so they are spared the preloads in this process's options and NODE_OPTIONS.
  const program = readFileSync(join(ownPackageFolder(), "dist/scan-thread.cjs"), "utf8");
  return Array.from({ length: threads - 1 }, () => {
    const worker = new Worker(program, { eval: true, workerData, execArgv: [], env: {} });
    const answered = new Promise<ScanAnswer | undefined>((resolve) => {
      worker
        .once("message", resolve)
        .once("error", () => resolve(undefined))
        .once("exit", () => resolve(undefined));
    });
    worker.unref();
    return {
      answer: () => {
        worker.ref();
        return answered;
      },
    };
  });
}
