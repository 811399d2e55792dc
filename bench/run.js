// Usage: npm run bench [-- [--rounds N] [race…]]
import { availableParallelism, cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { git, installPackages, WORK } from "./corpus.js";
import { race } from "./measure.js";
import { RACES } from "./races.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" } },
  allowPositionals: true,
});
const names = RACES.map(({ name }) => name);
const rounds = Number(values.rounds);
if (!(rounds >= 1) || !positionals.every((name) => names.includes(name))) {
  console.error(`Usage: npm run bench -- [--rounds N] [${names.join(" | ")}]…`);
  process.exit(2);
}

installPackages();
// It adds about 40 ms to every start of Node, on either side.
delete process.env.NODE_EXTRA_CA_CERTS;

const machine = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `${machine}; Node ${process.versions.node}; ${git(WORK, "--version").trim()}; median of ${rounds} rounds\n`,
);
console.log("| race | peer | ratio | target | repomend | peer |\n|---|---|---|---|---|---|");
const cell = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
for (const { name, what, peer, target, setUp } of RACES) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const result = race(setUp(), rounds);
  const verdict =
    target === undefined ? "none" : `${target}×, ${result.ratio <= target ? "met" : "MISSED"}`;
  console.log(
    `| ${what} | ${peer} | ${result.ratio.toFixed(2)}× | ${verdict} | ${cell(result.ours)} | ${cell(result.peer)} |`,
  );
}
