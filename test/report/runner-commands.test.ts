import { expect, it } from "vitest";
import { formatArgv } from "../../src/exec/command-line/shell-quote.js";
import { formatGithub, formatJson, formatPretty, formatSarif } from "../../src/index.js";
import { formatTerminalPatch } from "../../src/report/patch/terminal-patch.js";
import { escapeLine } from "../../src/text/messages/terminal-escapes.js";
import { planIn, RULE } from "../staged/hooked.js";
import { plainFolder, withRules } from "../support/repo.js";

const COMMANDS = "##[error]a ##vso[task.complete]b ##teamcity[buildStop]";
const BRACKET_COMMAND = /##(?:vso|teamcity)?\[/;
const ANY_COMMAND = /##(?:vso|teamcity)?\[|^\s*::/m;

const project = () =>
  plainFolder({
    ...withRules(RULE, { id: "##[id]", text: "ban", message: `\n::error::${COMMANDS}` }),
    "##[error].txt": `  ::error::x\noldFn ${COMMANDS}\n`,
    " ::error::x": "ban",
    "##vso[skipped]": "oldFn\0",
  });

it("prints no command of a CI runner in any format, and keeps the value of JSON", async () => {
  const plan = await planIn(project(), {});
  for (const output of [formatPretty, formatJson, formatSarif].map((format) => format(plan))) {
    expect(output).not.toMatch(ANY_COMMAND);
  }
  expect(formatGithub(plan)).not.toMatch(BRACKET_COMMAND);
  expect(formatTerminalPatch(plan, false)).not.toMatch(ANY_COMMAND);
  expect(JSON.parse(formatJson(plan)).violations).toMatchObject([
    { rule: "##[id]", path: " ::error::x", message: `\n::error::${COMMANDS}` },
    { path: "##[error].txt" },
  ]);
});

it("escapes a command that lies across the edge of a match, and still marks the match", async () => {
  const folder = plainFolder({
    ...withRules({ id: "r", text: "[error", message: "no" }),
    a: "##[error]",
  });
  expect(
    formatPretty(await planIn(folder, {}))
      .split("\n")
      .slice(1, 3),
  ).toEqual(["  1 │ ##\\x5berror]", "    │   ^^^^^^^^^"]);
});

it("escapes stderr, and leaves a piped patch exact", () => {
  const { stdout, stderr } = project().run("diff");
  expect(stdout).toContain(`   ::error::x\n-oldFn ${COMMANDS}\n`);
  expect(stderr).toContain("skipped ##vso\\x5bskipped]: ");
});

it.each([
  ["#\u200d#VSO[a]", "#\u200d#VSO\\x5ba]"],
  ["\u200b ::a::", "\u200b ./::a::"],
  ["#[derive] a##b[0] std::x", "#[derive] a##b[0] std::x"],
])("prints %j as %j", (text, printed) => expect(escapeLine(text)).toBe(printed));

it("shows a command line that bash reads back, and that no runner obeys", () => {
  const words = ["::error::a", "##[error]b"];
  const shown = formatArgv(words);
  expect(shown).toBe("$'::error::a' $'##\\x5berror]b'");
  expect(plainFolder().spawn("bash", ["-c", `echo ${shown}`]).stdout).toBe(`${words.join(" ")}\n`);
});
