import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // The package's tests install from the registry, so they run on their own.
    include: [mode === "package" ? "test/package/*.test.ts" : "test/!(package)/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/environment.ts",
    // Tests spend their time waiting for git and for the CLI, so use every core.
    maxWorkers: "100%",
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
