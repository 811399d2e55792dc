import { describe, expect, it, onTestFinished, vi } from "vitest";
import { undo } from "../../src/index.js";
import {
  CLI,
  commit,
  committed,
  fixStaged,
  hookedRepo,
  ruledRepo,
  setHook,
  stage,
  staged,
  status,
} from "./hooked.js";

const KEBAB = { id: "kebab", move: "src/*.ts", to: "{dir}/{stem|kebab}{ext}" };
const importing = (name: string) => `import "./${name}.js";\n`;
const START = { "src/myCard.ts": "", "src/app.ts": "", "other.txt": "" };
const WORK = { "src/myCard.ts": "export {};\n", "src/app.ts": importing("myCard") };

describe("a rename whose importers are all staged", () => {
  it.each([
    ["a plain commit", []],
    ["-a", ["-a"]],
    ["-- path", ["--", "src"]],
  ])("is made in commit, index and disk by %s", (_, args) => {
    const repo = hookedRepo(START, [KEBAB]).write(WORK);
    if (args.length === 0) repo.git("add", ".");
    expect(commit(repo, ...args).status).toBe(0);
    expect(repo.git("ls-tree", "--name-only", "HEAD:src")).toBe("app.ts\nmy-card.ts\n");
    expect(committed(repo, "src/app.ts")).toBe(importing("my-card"));
    expect(status(repo)).toBe("");
  });

  it.each([
    ["-a", ["-a"]],
    ["-- path", ["--", "src"]],
  ])("stays in git's sight when a commit %s is called off, and can be undone", async (_, args) => {
    const repo = setHook(ruledRepo(START, [KEBAB]), `${CLI} apply --staged; exit 1`);
    stage(repo, { "other.txt": "staged\n" }).write(WORK);
    const before = [repo.snapshot(), repo.git("ls-files", "-s")];
    expect(commit(repo, ...args).status).toBe(1);
    expect(status(repo)).toBe("M  other.txt\n M src/app.ts\nAM src/my-card.ts\nD  src/myCard.ts\n");
    await undo({ cwd: repo.root });
    expect([repo.snapshot(), repo.git("ls-files", "-s")]).toEqual(before);
  });

  it.each(["1", "0"])(
    "takes unstaged lines along, and names unstaged work that uses the old path (shortcuts %s)",
    async (shortcuts) => {
      const repo = stage(ruledRepo({ ...START, "src/late.ts": "" }, [KEBAB]), WORK).write({
        "src/myCard.ts": "export {};\nmine\n",
        "src/app.ts": `${importing("myCard")}mine\n`,
        "src/late.ts": importing("myCard"),
        "src/new.ts": importing("myCard"),
        "src/unrelated.ts": importing("myCardGame"),
      });
      vi.stubEnv("REPOMEND_SHORTCUTS", shortcuts);
      onTestFinished(() => void vi.stubEnv("REPOMEND_SHORTCUTS", undefined));
      const { notices } = await fixStaged(repo);
      expect(staged(repo, "src/my-card.ts")).toBe("export {};\n");
      expect(repo.read("src/my-card.ts")).toBe("export {};\nmine\n");
      expect(repo.read("src/app.ts")).toBe(`${importing("my-card")}mine\n`);
      expect(notices).toEqual([
        "unstaged work still uses the old path src/myCard.ts: src/late.ts, src/new.ts",
      ]);
    },
  );
});

describe("a fix remains a violation that points to apply", () => {
  const symbol = { id: "get", symbol: "fetchUser", in: "api.ts", replace: "getUser" };
  it.each([
    [
      "moves what an unstaged file imports",
      KEBAB,
      { "src/app.ts": importing("myCard") },
      "src/myCard.ts",
    ],
    ["deletes", { id: "logs", delete: "*.log" }, {}, "a.log"],
    [
      "overwrites",
      { ...KEBAB, onConflict: "overwrite" },
      { "src/my-card.ts": "" },
      "src/myCard.ts",
    ],
    [
      "renames what an unstaged file uses",
      symbol,
      { "use.ts": 'import { fetchUser } from "./api";\n' },
      "api.ts",
    ],
  ])("if it %s", async (_, rule, files, path) => {
    const repo = stage(ruledRepo(files, [rule]), { [path]: "export function fetchUser() {}\n" });
    const { changes, remaining } = await fixStaged(repo);
    expect(changes).toEqual([]);
    expect(remaining).toMatchObject([
      { path, fixable: false, message: expect.stringContaining("run `repomend apply`") },
    ]);
  });
});

it("a symbol is renamed as the index has it", async () => {
  const rule = { id: "get", symbol: "fetchUser", in: "api.ts", replace: "getUser" };
  const use = (name: string) => `import { ${name} } from "./api";\n${name}();\n`;
  const repo = stage(ruledRepo({}, [rule]), {
    "api.ts": "export function fetchUser() {}\n",
    "use.ts": use("fetchUser"),
  }).write({ "api.ts": "export function half(\n", "use.ts": `// mine\n${use("fetchUser")}` });
  await fixStaged(repo);
  expect(staged(repo, "api.ts")).toBe("export function getUser() {}\n");
  expect(staged(repo, "use.ts")).toBe(use("getUser"));
  expect(repo.read("api.ts")).toBe("export function half(\n");
  expect(repo.read("use.ts")).toBe(`// mine\n${use("getUser")}`);
});

it("pipe and transform are given the staged blob", () => {
  const rules = [
    { id: "upper", pipe: ["tr", "a-z", "A-Z"], include: ["*.txt"] },
    { id: "const", transform: "./to-const.mjs", include: ["*.ts"] },
  ];
  const transform = `export default (file) => {
    for (const one of file.getVariableStatements()) one.setDeclarationKind("const");
  };`;
  const repo = hookedRepo({ "to-const.mjs": transform }, rules);
  stage(repo, { "a.txt": "one\ntwo\n", "a.ts": "var a = 1;\n" });
  repo.write({ "a.txt": "one\nmine\ntwo\n", "a.ts": "var a = 1;\nvar mine = 2;\n" });
  expect(commit(repo).status).toBe(0);
  expect([committed(repo, "a.txt"), repo.read("a.txt")]).toEqual([
    "ONE\nTWO\n",
    "ONE\nmine\nTWO\n",
  ]);
  expect(committed(repo, "a.ts")).toBe("const a = 1;\n");
  expect(repo.read("a.ts")).toBe("const a = 1;\nvar mine = 2;\n");
});
