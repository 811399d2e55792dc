import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { buildProgram } from "../../src/cli/program.js";
import { loadConfig, plan } from "../../src/index.js";
import { checkExample } from "../../src/plan/examples.js";
import { BIN, gitRepo, plainFolder, PROJECT } from "../support/repo.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(PROJECT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(PROJECT, page), "utf8");
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
const blocks = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((block) => [page, block]));

/** The demo's project, with repomend installed, a branch ahead of main, and the other tools that the docs call. */
function shop() {
  const repo = gitRepo({ ".gitignore": "node_modules", "package.json": "{}" });
  cpSync(join(PROJECT, "fixtures/shop"), repo.root, { recursive: true });
  // Its symbol rule would load the compiler for every command. The docs' own symbol examples still run.
  repo.write({
    "repomend.config.yaml": repo
      .read("repomend.config.yaml")
      .replace(/ {2}- id: get-user\n(.+\n)+/, ""),
  });
  repo.commitAll().git("update-ref", "refs/remotes/origin/main", "HEAD");
  repo.git("switch", "-qc", "topic");
  repo.write({ "src/new.ts": "export const whitelist = [];\n" }).commitAll();
  mkdirSync(repo.path("node_modules/.bin"), { recursive: true });
  symlinkSync(PROJECT, repo.path("node_modules/repomend"));
  symlinkSync(BIN, repo.path("node_modules/.bin/repomend"));
  symlinkSync(join(PROJECT, "node_modules/husky"), repo.path("node_modules/husky"));
  const standIns = {
    npx: 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"',
    npm: "",
    jsonlint: "",
    vitest: "",
    make: "",
  };
  for (const [name, script] of Object.entries(standIns)) {
    repo.write({ [`node_modules/.bin/${name}`]: `#!/bin/sh\n${script}\n` });
    chmodSync(repo.path(`node_modules/.bin/${name}`), 0o755);
  }
  return repo;
}

describe("the docs", () => {
  it.each(PAGES.filter((page) => blocksOf(page, "sh").length > 0))(
    "give commands that run: %s",
    (page) => {
      const repo = shop();
      const env = { PATH: `${repo.path("node_modules/.bin")}:${process.env.PATH}` };
      const lines = blocksOf(page, "sh")
        .flatMap((block) => block.split("\n"))
        .filter((line) => /^[^#]/.test(line));
      for (const line of lines) {
        const { status, stderr } = repo.spawn("sh", ["-c", line], { env });
        expect(/repomend check/.test(line) ? [0, 1] : [0], `${line}\n${stderr}`).toContain(status);
      }
    },
  );

  const configs = [
    ...blocks("yaml").flatMap(([page, block]) => {
      const value = parse(block);
      return value.rules || value[0]?.id
        ? [[page, "docs.yaml", value.rules ? block : JSON.stringify({ rules: value })]]
        : [];
    }),
    ...blocks("ts")
      .filter(([, block]) => block.includes("export default"))
      .map(([page, block]) => [page, "docs.ts", block]),
  ];
  it.each(configs)("give configs that work: %s (%#)", async (_, name, text) => {
    const repo = shop().write({ [name]: text });
    const config = await loadConfig({ cwd: repo.root, config: name });
    expect((await plan(config)).skipped).toEqual([]);
    for (const rule of config.rules) {
      for (const example of rule.examples)
        expect(await checkExample(config, rule, example)).toEqual([]);
    }
  });

  it.each(blocks("js"))("give programs that run: %s (%#)", (_, block) => {
    const repo = shop().write({ "example.mjs": block });
    expect(repo.spawn(process.execPath, ["example.mjs"])).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/\w/),
    });
  });

  it("show the JSON that the command prints", () => {
    const keysOf = (value) => [
      Object.keys(value),
      Object.keys(value.violations[0]),
      Object.keys(value.summary),
    ];
    const folder = plainFolder({ ".repomendrc": "rules: [{ id: a, text: a }]", a: "a" });
    expect(keysOf(JSON.parse(blocksOf("docs/commands.md", "json")[0]))).toEqual(
      keysOf(folder.json("check")),
    );
  });

  it("name every flag, or the key that it sets", () => {
    const manual = PAGES.map(textOf).join("\n");
    const optionsOf = (command) => [...command.options, ...command.commands.flatMap(optionsOf)];
    const named = (option) =>
      [option.long, option.short, `\`${option.attributeName()}\``].some(
        (name) => name && manual.includes(name),
      );
    expect(
      optionsOf(buildProgram([]))
        .filter((option) => !named(option))
        .map(({ long }) => long),
    ).toEqual([]);
  });

  it("name every folder of the source in the architecture, and no path that is gone", () => {
    const named = [...textOf("docs/architecture.md").matchAll(/`((?:[\w-]+\/)+[\w.-]*)`/g)].map(
      ([, path]) => path,
    );
    const exists = (path) => ["src", ""].some((top) => existsSync(join(PROJECT, top, path)));
    expect(named.filter((path) => !exists(path))).toEqual([]);
    const folders = readdirSync(join(PROJECT, "src")).filter((name) => !name.includes("."));
    expect(folders.filter((name) => !named.includes(`${name}/`))).toEqual([]);
  });

  it.each(PAGES)("link to what exists: %s", (page) => {
    const prose = textOf(page).replace(/^```[^]*?^```$|`.*?`/gm, "");
    for (const [link, file, anchor] of prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(PROJECT, target)), link).toBe(true);
      if (!anchor) continue;
      const anchors = [...textOf(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      expect(anchors, link).toContain(anchor);
    }
  });
});
