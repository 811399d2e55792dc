import { defineConfig } from "vitest/config";

// The larger a process, the longer it takes to start git from it. So tests that load a compiler get a
// process each, and the rest share a few that stay small.
const LARGE = [
  "test/rules/{symbol,code,transform}/**/*.test.ts",
  "test/project/*.test.ts",
  "test/e2e/{rxjs,docs,limits,shortcuts,random-moves,random-renames}.test.ts",
  "test/{plan/settle,config/load,config/modules,config/types}.test.ts",
];

// These suites install much, so each is a folder of test/ with a mode and a script of its own.
const APART = ["package", "managers", "platforms"];

const project = (name: string, test: object) => ({
  test: {
    name,
    setupFiles: "test/support/environment.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...test,
  },
});

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: "test/support/build.ts",
    maxWorkers: "100%",
    projects: APART.includes(mode)
      ? [project(mode, { include: [`test/${mode}/*.test.ts`] })]
      : [
          project("large", { include: LARGE }),
          project("small", {
            include: ["test/**/*.test.ts"],
            exclude: [...LARGE, ...APART.map((suite) => `test/${suite}/**`)],
            isolate: false,
            execArgv: ["--max-semi-space-size=4"],
          }),
        ],
  },
}));
