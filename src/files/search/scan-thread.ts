// The program of a thread that helps with a large search. The build makes it a file of its own.
import { parentPort, workerData } from "node:worker_threads";
import { diskReader, NOT_TEXT } from "../disk/disk-reader.js";
import { literalScan } from "./literal-scan.js";
import {
  BATCH,
  mayHaveLiterals,
  type ScanAnswer,
  scanBytes,
  type ScanJob,
  type ScanResult,
} from "./scan-job.js";

const { root, limit, needs, cursor, paths: joined } = workerData as ScanJob;
const paths = joined.split("\0");
const [read, scan] = [diskReader(root, limit), literalScan(needs)];
const results: [number, ScanResult][] = [];
let taken = 0;
for (let from; (from = Atomics.add(cursor, 0, BATCH)) < paths.length;) {
  for (const [offset, path] of paths.slice(from, from + BATCH).entries()) {
    const result = scanBytes(path ? read(path) : NOT_TEXT, scan);
    if (mayHaveLiterals(result)) results.push([from + offset, result]);
    taken++;
  }
}
parentPort?.postMessage({ taken, results } satisfies ScanAnswer);
