import { describe, expect, it } from "vitest";
import { detectExpandedGlob, suggestUsage } from "../../src/cli/options/usage-hints.js";
import { buildProgram } from "../../src/cli/program.js";
import { plainFolder } from "../support/repo.js";

describe("a line that does not parse", () => {
  it.each([
    ["fix", "Try `repomend apply`."],
    ["constructor", "`repomend --help` lists the commands."],
    ["hook remove", "`uninstall`"],
    ["--cwd . check --fix", "`repomend apply` writes the fixes."],
    ["apply --dry-run", "`repomend diff` previews"],
    ["replace a b --dry-run", "without --write, the change is only shown"],
    ["replace --old --new", "goes after --"],
    ["exec wc -l", "`repomend exec -- wc -l`"],
    ["move a.ts b.ts lib/", "Quote a glob"],
    ["replace a b --save --write", "`repomend replace --help` shows the usage."],
  ])("%s gets its own next step", async (line, hint) => {
    const args = line.split(" ");
    const program = buildProgram([]);
    for (const command of [program, ...program.commands])
      command.configureOutput({ outputError: () => undefined });
    const said = await program
      .parseAsync(args, { from: "user" })
      .catch((e) => suggestUsage(e, args));
    expect(said).toContain(hint);
  });
});

it("notices a glob that the shell expanded after a flag", () => {
  const { path, root } = plainFolder({ "a.ts": "", "b.ts": "" });
  expect(detectExpandedGlob(["list", "--exclude", path("a.ts"), path("b.ts")])).toContain(
    "quote it",
  );
  expect(detectExpandedGlob(["list", "--exclude", path("a.ts"), root])).toBeUndefined();
  expect(detectExpandedGlob(["list", "--exclude", "*.ts", path("b.ts")])).toBeUndefined();
});

it.each([
  ["move", ["*.js", "lib/*.ts"], "Write {1}"],
  ["symbol", ["old", "fresh", "a.ts"], "`repomend symbol a.ts old fresh`"],
  ["replace", ["s/a/b/g"], "no s/old/new/"],
] as const)("refuses %s %j", async (name, args, hint) => {
  const line = ["--cwd", plainFolder().root, name, ...args];
  await expect(buildProgram([]).parseAsync(line, { from: "user" })).rejects.toMatchObject({
    code: "usage",
    hint: expect.stringContaining(hint),
  });
});
