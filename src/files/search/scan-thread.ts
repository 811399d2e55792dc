// The worker thread of a large search. The build bundles it as dist/scan-thread.cjs.
import { parentPort, workerData } from "node:worker_threads";
import { diskReader, NOT_TEXT } from "../disk/disk-reader.js";
import { literalScan } from "./literal-scan.js";
import { BATCH, mayHaveLiterals, scanBytes, type ScanJob, type ScanReply } from "./scan-job.js";

const { root, limit, requirements, cursor, paths: joined } = workerData as ScanJob;
const paths = joined.split("\0");
const [read, scan] = [diskReader(root, limit), literalScan(requirements)];
const results: ScanReply["results"] = [];
let scanned = 0;
for (let from; (from = Atomics.add(cursor, 0, BATCH)) < paths.length;) {
  for (const [offset, path] of paths.slice(from, from + BATCH).entries()) {
    const result = scanBytes(path ? read(path) : NOT_TEXT, scan);
    if (mayHaveLiterals(result)) results.push([from + offset, result]);
    scanned++;
  }
}
parentPort?.postMessage({ scanned, results } satisfies ScanReply);
