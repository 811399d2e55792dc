import { appendFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { corpus, git, MODULES, project, reset, WORK } from "./corpus.js";
import { measure } from "./measure.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const repomend = (...args) => [process.execPath, here("../bin/repomend.js"), ...args];

/** In a sixth of the files. */
const [OLD, NEW] = ["export function", "export async function"];

const CODE_RULES = [
  { id: "includes", code: "$A.indexOf($B) !== -1", replace: "$A.includes($B)" },
  { id: "no-log", code: "console.log($$$A)" },
  { id: "spread", code: "Object.assign({}, $A)", replace: "{ ...$A }" },
  { id: "has-own", code: "$A.hasOwnProperty($B)", replace: "Object.hasOwn($A, $B)" },
  { id: "power", code: "Math.pow($A, $B)", replace: "$A ** $B" },
];

function writeWork(name, text) {
  writeFileSync(join(WORK, name), text);
  return join(WORK, name);
}

/** A YAML config, as `repomend init` would start. */
function config(name, rules) {
  return writeWork(
    `${name}.yaml`,
    `rules:\n${rules.map((rule) => `  - ${JSON.stringify(rule)}\n`).join("")}`,
  );
}

/** The native binary of a package that ships one for each platform. */
function native(folder, prefix, ...path) {
  return join(
    folder,
    readdirSync(folder).find((name) => name.startsWith(prefix)),
    ...path,
  );
}

function astGrep() {
  const rules = ["ts", "js"].flatMap((language) =>
    CODE_RULES.map(({ id, code, replace }) => ({
      id: `${id}.${language}`,
      language,
      severity: "error",
      rule: { pattern: code },
      fix: replace,
    })),
  );
  const file = writeWork(
    "ast-grep.yaml",
    rules.map((rule) => JSON.stringify(rule)).join("\n---\n"),
  );
  return [native(join(MODULES, "@ast-grep"), "cli-", "ast-grep"), "scan", "--rule", file];
}

const violationsOf = (stdout) =>
  JSON.parse(stdout)
    .violations.map(({ path, line, rule }) => `${path}:${line} ${rule}`)
    .sort()
    .join("\n");

function treeOf(cwd) {
  git(cwd, "add", "--all");
  return git(cwd, "status", "--short") && git(cwd, "write-tree");
}

function replace() {
  const cwd = corpus();
  const sed = `git grep -lzIF '${OLD}' | xargs -0 sed -i${process.platform === "darwin" ? " ''" : ""} 's/${OLD}/${NEW}/g'`;
  return {
    ours: { cwd, argv: repomend("replace", OLD, NEW, "--write") },
    peer: { cwd, argv: ["sh", "-c", sed] },
    before: () => reset(cwd),
    workOf: () => treeOf(cwd),
  };
}

const checkCode = (cwd) => ({
  cwd,
  argv: repomend("check", "-c", config("code", CODE_RULES), "--format", "json"),
  status: 1,
});

function code() {
  const cwd = corpus();
  const found = (stdout) =>
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .map(({ file, range, ruleId }) => `${file}:${range.start.line + 1} ${ruleId.split(".")[0]}`)
      .sort()
      .join("\n");
  return {
    ours: { ...checkCode(cwd), workOf: violationsOf },
    peer: { cwd, argv: [...astGrep(), "--json=stream"], status: 1, workOf: found },
  };
}

/** Both sides must first block a staged violation; the race is then on ten clean files. */
function hook(peerArgv, env) {
  const cwd = corpus();
  const ours = { cwd, argv: repomend("apply", "--staged", "-c", config("code", CODE_RULES)) };
  const peer = { cwd, argv: peerArgv, env };
  const files = git(cwd, "ls-files", "copy-0/rxjs/internal/operators").split("\n").slice(0, 10);
  const stage = (line) => {
    reset(cwd);
    for (const file of files) appendFileSync(join(cwd, file), line);
    git(cwd, "add", "--", ...files);
  };
  stage("console.log(1);\n");
  for (const side of [ours, peer]) measure({ ...side, status: 1 });
  stage("export const edited = true;\n");
  return { ours, peer, workOf: () => git(cwd, "write-tree") + git(cwd, "status", "--short") };
}

function lintStaged() {
  const file = writeWork(
    "lint-staged.json",
    JSON.stringify({
      "*.{ts,js}": astGrep()
        .map((arg) => JSON.stringify(arg))
        .join(" "),
    }),
  );
  return hook([
    process.execPath,
    join(MODULES, "lint-staged/bin/lint-staged.js"),
    "--config",
    file,
  ]);
}

function lefthook() {
  const run = `${astGrep()
    .map((arg) => JSON.stringify(arg))
    .join(" ")} {staged_files}`;
  const file = writeWork(
    "lefthook.json",
    JSON.stringify({ "pre-commit": { jobs: [{ name: "scan", glob: "*.{ts,js}", run }] } }),
  );
  return hook(
    [native(MODULES, "lefthook-", "bin", "lefthook"), "run", "pre-commit", "--no-auto-install"],
    { LEFTHOOK_CONFIG: file },
  );
}

function versusTsMorph(name, command, script, ...args) {
  const cwd = project(name);
  return {
    ours: { cwd, argv: repomend(command, ...args, "--write") },
    peer: { cwd, argv: [process.execPath, here(`peers/${script}.js`), ...args] },
    before: () => reset(cwd),
    workOf: () => treeOf(cwd),
  };
}

/** 199 more rules, for names like the corpus's own that it does not hold: a repository that keeps its rules. */
function literals() {
  const cwd = corpus();
  const words = git(cwd, "grep", "-ohwE", "[a-z]+[A-Z][A-Za-z]+", "--", "copy-0").split("\n");
  const names = [...new Set(words)].filter((word) => word.length >= 6).sort();
  const others = Array.from(
    { length: 199 },
    (_, at) => names[Math.floor((at * names.length) / 199)],
  );
  const first = { id: "first", text: "createOperatorSubscriber", replace: "operatorSubscriber" };
  const rules = [
    first,
    ...others.map((name, at) => ({ id: `rule-${at}`, text: `${name}Old`, replace: `${name}New` })),
  ];
  const side = (name, some) => ({
    cwd,
    argv: repomend("check", "-c", config(name, some), "--format", "json"),
    status: 1,
  });
  return { ours: side("many", rules), peer: side("one", [first]), workOf: violationsOf };
}

function scaleCheck() {
  const count = (times) => (stdout) => JSON.parse(stdout).violations.length / times;
  return {
    ours: { ...checkCode(corpus(10)), workOf: count(10) },
    peer: { ...checkCode(corpus()), workOf: count(1) },
  };
}

function scaleReplace() {
  const side = (times) => ({
    cwd: corpus(times),
    argv: repomend("replace", OLD, NEW, "--write"),
    times,
  });
  return {
    ours: side(10),
    peer: side(1),
    before: ({ cwd }) => reset(cwd),
    workOf: (_, { cwd, times }) =>
      git(cwd, "diff", "--name-only").trim().split("\n").length / times,
  };
}

/** Shows the memory that the repository itself takes, as the change is one file in both. */
function scaleSmallChange() {
  const side = (times) => ({
    cwd: corpus(times),
    argv: repomend("replace", "plantedOld", "plantedNew", "--write"),
  });
  return {
    ours: side(10),
    peer: side(1),
    before: ({ cwd }) => appendFileSync(join(cwd, "copy-0/rxjs/index.ts"), "// plantedOld\n"),
    workOf: (_, { cwd }) => git(cwd, "diff"),
  };
}

export const RACES = [
  {
    name: "replace",
    what: "`replace --write`, a literal",
    peer: "`git grep \\| xargs sed -i`",
    target: 1.4,
    setUp: replace,
  },
  {
    name: "code",
    what: "`check`, five code rules",
    peer: "`ast-grep scan`",
    target: 0.33,
    setUp: code,
  },
  {
    name: "hook",
    what: "`apply --staged`, ten clean files",
    peer: "lint-staged + ast-grep",
    target: 0.35,
    setUp: lintStaged,
  },
  { name: "lefthook", what: "the same", peer: "lefthook + ast-grep", setUp: lefthook },
  {
    name: "move",
    what: "`move` of `Observable.ts` in rxjs",
    peer: "ts-morph `move()`",
    target: 0.15,
    setUp: () =>
      versusTsMorph(
        "rxjs",
        "move",
        "ts-morph-move",
        "src/internal/Observable.ts",
        "src/core/Observable.ts",
      ),
  },
  {
    name: "symbol",
    what: "`symbol`, an export of effect",
    peer: "ts-morph `rename()`",
    target: 0.7,
    setUp: () =>
      versusTsMorph(
        "effect",
        "symbol",
        "ts-morph-rename",
        "src/internal/errors.ts",
        "getBugErrorMessage",
        "bugMessage",
      ),
  },
  {
    name: "literals",
    what: "`check`, 200 literal rules",
    peer: "the same with one",
    target: 2,
    setUp: literals,
  },
  {
    name: "scale-check",
    what: "`check`, five code rules, 10× the corpus",
    peer: "the same on 1×",
    target: 11,
    setUp: scaleCheck,
  },
  {
    name: "scale-replace",
    what: "`replace --write`, 10× the corpus",
    peer: "the same on 1×",
    target: 11,
    setUp: scaleReplace,
  },
  {
    name: "scale-small",
    what: "`replace --write` of one file, 10× the corpus",
    peer: "the same on 1×",
    target: 11,
    setUp: scaleSmallChange,
  },
];
