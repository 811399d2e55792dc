import { symlinkSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { afterEach, describe, expect, it, vi } from "vitest";
import { scanFiles } from "../../../src/files/search/scan-files.js";
import { createDiskSource } from "../../../src/files/sources/disk-source.js";
import { gitRepo, plainFolder } from "../../support/repo.js";

it("gives the same output whatever the number of threads", () => {
  // Enough bytes that the other threads have started before the first is through.
  const kinds = [
    "oldFn",
    "no",
    Buffer.from("\ufeffoldFn", "utf16le"),
    "x".repeat(300_001),
    "aaa ".repeat(70_000),
  ];
  const files = Object.fromEntries(
    Array.from({ length: 400 }, (_, n) => [`d${n % 7}/${n}`, kinds[Math.min(n % 20, 4)]]),
  );
  const rules = ["oldFn", "aaa b", "aaa c"].map((text, at) => ({
    id: `r${at}`,
    text,
    replace: "new",
  }));
  const repo = gitRepo({
    ...files,
    ".repomendrc.json": JSON.stringify({ maxFileSize: 300_000, rules }),
  });
  symlinkSync("d0/0", repo.path("link"));
  repo.commitAll();
  const [one, ...others] = ["1", "2", "3"].map(
    (REPOMEND_THREADS) =>
      repo.runWith({ env: { REPOMEND_THREADS } }, "check", "--format", "json").stdout,
  );
  expect(JSON.parse(one)).toMatchObject({ summary: { violations: 40 }, skipped: { length: 20 } });
  expect(others).toEqual([one, one]);
});

describe("a search on three threads", () => {
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  const contents = ["oldFn", "no", "other", "x".repeat(101)];
  const tooLarge = { reason: "it is 101 bytes, over maxFileSize (100 bytes)" };
  const repeat = (items) => Array.from({ length: 100 }, (_, n) => items[n % items.length]);

  /** The main thread is held back until every worker has ended, so the workers get all the files. */
  async function scanWorkersFirst(onStart = () => {}) {
    vi.stubEnv("REPOMEND_THREADS", "3");
    const folder = plainFolder({ ...repeat(contents) });
    const disk = createDiskSource(folder.root, undefined, 100);
    const exits = [];
    const onWorker = (worker) => {
      exits.push(new Promise((resolve) => worker.once("exit", resolve)));
      onStart(worker);
    };
    let readsOnMainThread = 0;
    const open = async (files) => {
      await setImmediate();
      await Promise.all(exits);
      const read = await disk.open(files);
      return (file) => {
        readsOnMainThread++;
        return read(file);
      };
    };
    process.on("worker", onWorker);
    const results = await scanFiles(
      { ...disk, open },
      repeat(contents).map((_, n) => ({ path: String(n) })),
      [{ groups: [["oldFn"]] }, { groups: [["other"]] }],
      {},
    ).finally(() => process.off("worker", onWorker));
    return { results, readsOnMainThread, exitCodes: await Promise.all(exits) };
  }

  it("gets its results from the workers", async () => {
    expect(await scanWorkersFirst()).toEqual({
      results: repeat([[0], [], [1], tooLarge]),
      readsOnMainThread: 0,
      exitCodes: [0, 0],
    });
  });

  it("rules out no readable file under REPOMEND_SHORTCUTS=0", async () => {
    vi.stubEnv("REPOMEND_SHORTCUTS", "0");
    expect(await scanWorkersFirst()).toEqual({
      results: repeat([[0, 1], [0, 1], [0, 1], tooLarge]),
      readsOnMainThread: 0,
      exitCodes: [0, 0],
    });
  });

  it("is repeated on the main thread if the workers' replies are lost, and logs that", async () => {
    vi.stubEnv("REPOMEND_DEBUG", "1");
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    expect(await scanWorkersFirst((worker) => worker.removeAllListeners("message"))).toEqual({
      results: repeat([[0], [], [1], tooLarge]),
      readsOnMainThread: 100,
      exitCodes: [0, 0],
    });
    expect(write.mock.calls.map(([line]) => line.replace(/: [\d.]+ ms/, ""))).toEqual([
      "debug: search for literals in 100 files on 3 threads\n",
      "debug: a thread left files unsearched, so the search is repeated on one thread\n",
      "debug: search for literals in 100 files on 1 thread\n",
    ]);
  });
});
