// The worker thread of a large search. The build bundles it as dist/scan-thread.cjs.
import { parentPort, workerData } from "node:worker_threads";
import { createDiskReader, NOT_A_FILE } from "../disk/disk-reader.js";
import { createLiteralScan } from "./literal-scan.js";
import { mayHaveLiterals, scanBytes, type ScanJob, type ScanReply } from "./scan-job.js";

const { root, limit, requirements, cursor, batchSize, paths: joined } = workerData as ScanJob;
const paths = joined.split("\0");
const [read, scan] = [createDiskReader(root, limit), createLiteralScan(requirements)];
const results: ScanReply["results"] = [];
let scanned = 0;
for (let from; (from = Atomics.add(cursor, 0, batchSize)) < paths.length;) {
  for (const [offset, path] of paths.slice(from, from + batchSize).entries()) {
    const result = scanBytes(path ? read(path) : NOT_A_FILE, scan);
    if (mayHaveLiterals(result)) results.push([from + offset, result]);
    scanned++;
  }
}
parentPort?.postMessage({ scanned, results } satisfies ScanReply);
