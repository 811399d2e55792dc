import * as fs from "node:fs";
import { type Folder, gitRepo, plainFolder } from "../support/repo.js";
import { EDIT } from "./world.js";

/** A write that is made to fail, and is killed, at each of its steps. */
interface Scenario {
  readonly name: string;
  readonly world: () => Folder;
  readonly rules: readonly object[];
  readonly staged?: boolean;
}

export const SCENARIOS: readonly Scenario[] = [
  {
    name: "edits",
    world: () => plainFolder({ a: "oldFn(1)\n", "src/b": "oldFn(2)\r\n", "src/c": "oldFn(3)" }),
    rules: [EDIT],
  },
  {
    name: "renames, copies and deletions",
    world: () => {
      const folder = plainFolder({ "src/in/a": "oldFn(1)\n", "src/b": "b\n", "logs/c": "c\n" });
      fs.symlinkSync("c", folder.path("logs/link"));
      fs.chmodSync(folder.path("logs/c"), 0o755);
      fs.chmodSync(folder.path("logs"), 0o777);
      fs.chmodSync(folder.path("src/in"), 0o700);
      return folder;
    },
    rules: [EDIT, { move: "src", to: "lib" }, { copy: "lib/b", to: "new/b" }, { delete: "logs" }],
  },
  {
    name: "renames that take each other's places",
    world: () =>
      plainFolder({ ab: "oldFn(1)\n", ba: "ba\n", f: "f\n", "d/only": "d\n", x: "x\n", y: "y\n" }),
    rules: [
      EDIT,
      { rename: "^([ab])([ab])$", replace: "$2$1" },
      { move: "f", to: "f/inside" },
      { move: "d/only", to: "d" },
      { move: "x", to: "y", onConflict: "overwrite" },
    ],
  },
  {
    name: "symlinks that get other targets",
    world: () => {
      const folder = plainFolder({ a: "a\n" });
      for (const link of ["stays", "moves"]) fs.symlinkSync("a", folder.path(link));
      return folder;
    },
    rules: [{ move: "{a,moves}", to: "{name}s/{name}" }],
  },
  {
    name: "the index",
    world: () => gitRepo({ a: "a\n", b: "b\n" }),
    rules: [{ move: "a", to: "c" }, { copy: "c", to: "d" }, { delete: "b" }],
  },
  {
    name: "staged fixes",
    world: () => {
      const repo = plainFolder({ a: "oldFn(1)\n" });
      repo.git("init", "-q", "--template=");
      repo.git("add", "a");
      return repo.write({ a: "oldFn(1)\nunstaged\n" });
    },
    rules: [EDIT, { move: "a", to: "b" }],
    staged: true,
  },
];
