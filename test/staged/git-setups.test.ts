import { readlinkSync, rmSync, symlinkSync, writeFileSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { plainFolder } from "../support/repo.js";
import {
  CLI,
  commit,
  committed,
  hookedRepo,
  RULE,
  ruledRepo,
  setHook,
  stage,
  status,
} from "./hooked.js";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const latin1 = (text: string) => Buffer.from(text, "latin1");

it("blob and disk each keep their own endings and encoding", () => {
  const attributes = [
    "eol.ts text eol=crlf",
    "wide.ts text working-tree-encoding=UTF-16LE-BOM eol=crlf",
    "latin.ts working-tree-encoding=ISO-8859-1",
    "raw-*.ts -text",
  ];
  const rules = [{ ...RULE, replace: "newFn(é)\nnext" }];
  const repo = hookedRepo({ ".gitattributes": attributes.join("\n") }, rules);
  repo.git("config", "core.autocrlf", "true");
  stage(repo, {
    "auto.ts": "oldFn\r\n",
    "eol.ts": "top\r\noldFn",
    "wide.ts": utf16("日\r\noldFn\r\n"),
    "latin.ts": latin1("ü\noldFn\n"),
    "raw-bom.ts": "\ufeffoldFn\r\n",
    "raw-wide.ts": utf16("oldFn\n"),
  }).write({ "auto.ts": "oldFn\r\nmine\r\n", "raw-wide.ts": utf16("mine\noldFn\n") });
  expect(commit(repo).status).toBe(0);
  const both = (path: string) => [
    repo.spawn("git", ["show", `HEAD:${path}`]).raw,
    repo.bytes(path),
  ];
  const bytes = (...texts: (string | Buffer)[]) => texts.map((text) => Buffer.from(text));
  const [lf, crlf] = ["newFn(é)\nnext", "newFn(é)\r\nnext"];
  expect(both("auto.ts")).toEqual(bytes(`${lf}\n`, `${crlf}\r\nmine\r\n`));
  expect(both("eol.ts")).toEqual(bytes(`top\n${lf}`, `top\r\n${crlf}`));
  expect(both("wide.ts")).toEqual(bytes(`日\n${lf}\n`, utf16(`日\r\n${crlf}\r\n`)));
  expect(both("latin.ts")).toEqual(bytes(`ü\n${lf}\n`, latin1(`ü\n${lf}\n`)));
  expect(both("raw-bom.ts")).toEqual(bytes(`\ufeff${crlf}\r\n`, `\ufeff${crlf}\r\n`));
  expect(both("raw-wide.ts")).toEqual([utf16(`${lf}\n`), utf16(`mine\n${lf}\n`)]);
  expect(status(repo)).toBe(" M auto.ts\n M raw-wide.ts\n");
});

it("filtered files, LFS pointers, submodules and symlinks are never edited", () => {
  const repo = hookedRepo({
    ".gitattributes": "filtered.ts filter=shout\n",
    "target.ts": "oldFn\n",
  });
  repo.git("config", "filter.shout.clean", "sed s/quiet/LOUD/");
  const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:oldFn\nsize 1\n";
  symlinkSync("oldFn", repo.path("link"));
  repo.git("init", "-q", "oldFn-module");
  repo.write({ "oldFn-module/a.ts": "oldFn\n" }).git("-C", "oldFn-module", "add", ".");
  repo.git("-C", "oldFn-module", "commit", "-qm", "inner");
  repo.write({ "filtered.ts": "oldFn quiet\n", "big.bin": pointer, "swapped.ts": "oldFn\n" });
  repo.git("add", ".");
  rmSync(repo.path("swapped.ts"));
  symlinkSync("target.ts", repo.path("swapped.ts"));
  const { status: code, stderr } = commit(repo);
  expect(code).toBe(0);
  expect(stderr).toContain("skipped filtered.ts: git stores it through filter=shout");
  expect(
    ["filtered.ts", "big.bin", "link", "swapped.ts"].map((one) => committed(repo, one)),
  ).toEqual(["oldFn LOUD\n", pointer, "oldFn", "newFn\n"]);
  expect(["filtered.ts", "target.ts", "oldFn-module/a.ts"].map(repo.read)).toEqual([
    "oldFn quiet\n",
    "oldFn\n",
    "oldFn\n",
  ]);
  expect(readlinkSync(repo.path("link"))).toBe("oldFn");
  expect(status(repo)).toBe(" T swapped.ts\n");
});

it("entries keep their flags, in a split index too", () => {
  const repo = hookedRepo();
  repo.git("config", "core.splitIndex", "true");
  stage(repo, { "absent.ts": "oldFn\n", "assumed.ts": "oldFn\n", "skipped.ts": "oldFn\n" });
  repo.write({ "intended.ts": "oldFn\n" }).git("add", "-N", "intended.ts");
  repo.git("update-index", "--skip-worktree", "absent.ts", "skipped.ts");
  repo.git("update-index", "--assume-unchanged", "assumed.ts");
  rmSync(repo.path("absent.ts"));
  expect(commit(repo).status).toBe(0);
  expect(repo.git("grep", "-l", "newFn", "HEAD", "--", "*.ts")).toBe(
    "HEAD:absent.ts\nHEAD:assumed.ts\nHEAD:skipped.ts\n",
  );
  expect(repo.git("ls-files", "-v", "*.ts")).toBe(
    "S absent.ts\nh assumed.ts\nH intended.ts\nS skipped.ts\n",
  );
  expect([repo.exists("absent.ts"), repo.read("intended.ts")]).toEqual([false, "oldFn\n"]);
  expect(status(repo)).toBe(" A intended.ts\n");
});

it("a sparse checkout stays sparse", () => {
  const repo = hookedRepo({ "in/a.ts": "", "out/b.ts": "", "far/c.ts": "oldFn\n" });
  stage(repo, { "in/a.ts": "oldFn\n", "out/b.ts": "oldFn\n" });
  repo.git("sparse-checkout", "set", "--cone", "--sparse-index", "in");
  expect(commit(repo).status).toBe(0);
  expect(["in/a.ts", "out/b.ts", "far/c.ts"].map((path) => committed(repo, path))).toEqual([
    "newFn\n",
    "newFn\n",
    "oldFn\n",
  ]);
  expect(repo.list()).toEqual(["in/a.ts", "repomend.config.json"]);
  expect(status(repo)).toBe("");
});

it("odd names are handled exactly, whatever the user's git config and environment", () => {
  const names = ["größe.ts", "[id].ts", "-x.ts", "a b.ts", ':(top)"q".ts', "new\nline.ts", "*.ts"];
  const old = (text: string) => Object.fromEntries(names.map((name) => [name, text]));
  const repo = ruledRepo({ ...old("oldFn(0)\n"), "i.ts": "oldFn\n", "sub/keep": "" });
  setHook(repo, `cd sub && ${CLI} apply --staged --changed-lines`);
  const invalid = Buffer.from(repo.path("caf\xe9.ts"), "latin1");
  writeFileSync(invalid, "oldFn(1)\n");
  repo.write(old("oldFn(0)\noldFn(1)\n")).git("add", ".");
  repo.write({ ".git/info/attributes": "*.ts diff=odd\n", ".git/order": "new*\n" });
  const settings = `diff.noprefix=true diff.mnemonicPrefix=true diff.external=false diff.relative=true
    color.ui=always core.quotePath=false diff.renames=copies diff.context=9 diff.interHunkContext=9
    diff.odd.textconv=rev diff.orderFile=.git/order core.abbrev=5 core.pager=false core.editor=false`;
  const env = {
    GIT_EXTERNAL_DIFF: "false",
    GIT_DIFF_OPTS: "-u5",
    GIT_PAGER: "false",
    PAGER: "false",
    EDITOR: "false",
    GIT_SSH_COMMAND: "false",
    GIT_ASKPASS: "false",
    GIT_GLOB_PATHSPECS: "1",
    GIT_CONFIG_COUNT: "2",
    GIT_CONFIG_KEY_1: "core.pager",
    GIT_CONFIG_VALUE_1: "false",
    GIT_CONFIG_KEY_0: "diff.suppressBlankEmpty",
    GIT_CONFIG_VALUE_0: "true",
  };
  const flags = settings.split(/\s+/).flatMap((setting) => ["-c", setting]);
  const { status: code, stderr } = repo.spawn("git", [...flags, "commit", "-qm", "work"], { env });
  expect(stderr).toMatch(/^repomend fixed 8 violations .*\n$/);
  expect(code).toBe(0);
  expect(names.map(repo.read)).toEqual(names.map(() => "oldFn(0)\nnewFn(1)\n"));
  expect([readFileSync(invalid, "utf8"), repo.read("i.ts")]).toEqual(["newFn(1)\n", "oldFn\n"]);
  expect(status(repo)).toBe("");
});

it("the number of git processes does not grow with the number of files", () => {
  const processesFor = (count: number) => {
    const log = plainFolder().path("trace");
    const repo = setHook(ruledRepo(), `GIT_TRACE="${log}" ${CLI} apply --staged`);
    const files = Array.from({ length: count }, (_, n) => [`f${n}.ts`, `oldFn(${n})\n`]);
    expect(commit(stage(repo, Object.fromEntries(files))).status).toBe(0);
    expect([committed(repo, `f${count - 1}.ts`), status(repo)]).toEqual([
      `newFn(${count - 1})\n`,
      "",
    ]);
    return readFileSync(log, "utf8").match(/built-in: git /g)?.length ?? 0;
  };
  const few = processesFor(2);
  expect(few).toBeGreaterThan(0);
  expect(processesFor(300)).toBeLessThanOrEqual(few);
});
