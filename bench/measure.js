import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { WORK } from "./corpus.js";

const TIME = existsSync("/usr/bin/time")
  ? ["/usr/bin/time", process.platform === "darwin" ? "-l" : "-v"]
  : [];

/** Runs one whole process. Its output goes to a file, so that no reader holds it up. */
export function measure({ cwd, argv, env = {}, status = 0 }) {
  const outFile = join(WORK, "stdout");
  const out = openSync(outFile, "w");
  const [command, ...args] = [...TIME, ...argv];
  // What the last run or reset left to write back must not be charged to this one.
  spawnSync("sync");
  const start = performance.now();
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", out, "pipe"],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(out);
  const stderr = result.stderr.toString();
  if (result.status !== status)
    throw new Error(`${argv.join(" ")} exited with ${result.status}, not ${status}\n${stderr}`);
  const [, kibibytes, bytes] =
    /resident set size \(kbytes\): (\d+)|(\d+) +maximum resident/.exec(stderr) ?? [];
  return {
    seconds,
    megabytes: (kibibytes ? kibibytes * 1024 : Number(bytes)) / 1e6,
    stdout: readFileSync(outFile, "utf8"),
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

/**
 * Runs both sides in turn, after one round to warm the caches, and insists each time that they did
 * the same work. The ratio is the median of the rounds' ratios, less the time that it takes to
 * measure a process that does nothing.
 */
export function race({ ours, peer, before, workOf }, rounds) {
  const results = [];
  for (let round = 0; round <= rounds; round++) {
    const pair = [ours, peer].map((side) => {
      before?.(side);
      const run = measure(side);
      return { ...run, work: (side.workOf ?? workOf)(run.stdout, side) };
    });
    if (!pair[0].work || pair[0].work !== pair[1].work) {
      throw new Error(
        `the two sides did different work:\n${pair.map(({ work }) => String(work).slice(0, 400)).join("\n--\n")}`,
      );
    }
    if (round > 0) results.push(pair);
  }
  const overhead = median(Array.from({ length: 9 }, () => measure({ argv: ["true"] }).seconds));
  for (const run of results.flat()) run.seconds -= overhead;
  const summary = (at) => ({
    seconds: median(results.map((pair) => pair[at].seconds)),
    megabytes: Math.max(...results.map((pair) => pair[at].megabytes)),
  });
  return {
    ratio: median(results.map(([a, b]) => a.seconds / b.seconds)),
    ours: summary(0),
    peer: summary(1),
  };
}
