import fc from "fast-check";
import { expect, it } from "vitest";
import {
  findBlocks,
  exitsBefore,
  isShellScript,
  withBlock,
  withoutBlocks,
} from "../../../src/hook/script/edit.js";

it("gives any script back exactly, in whatever order its blocks come and go", () => {
  const unit = fc.constantFrom(
    "#!/bin/sh",
    "\n",
    "\r\n",
    "exit 0",
    "x",
    '. "$d/_/husky.sh"',
    "\udce9",
  );
  const folders = ["", "a b", "x\n'y'"];
  const order = fc.shuffledSubarray(folders, { minLength: 3 });
  const property = fc.property(fc.string({ unit }), order, order, (script, coming, going) => {
    let text = script;
    for (const folder of [...coming, ...going])
      text = withBlock(text, { command: "apply", folder }, "hook");
    expect(
      findBlocks(text, "hook").filter((block) => !exitsBefore(text, block.start)),
    ).toHaveLength(3);
    for (const folder of going) {
      text = withoutBlocks(
        text,
        findBlocks(text, "hook").filter(({ spec }) => spec.folder === folder),
      );
    }
    expect(text).toBe(script);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("refuses to guess where a damaged block ends", () => {
  const text = withBlock("make\n", { command: "apply", folder: "" }, "hook");
  expect(() => findBlocks(text.replace("# repomend:end", ""), "hook")).toThrow("damaged");
});

it.each([
  ["#!/usr/bin/env bash\n", true],
  ["#! /bin/sh -e\r\n", true],
  ['#!/bin/sh\nexec "$(dirname "$0")/next"\n', true],
  ['#!/bin/sh\n"exec" "python3" "$0"\n', false],
  ["#!/usr/bin/env python3\n#!/bin/sh\n", false],
  ["#!/usr/bin/fish\n", false],
  ["#!/bin/sh -f\n", false],
])("shell lines go into %j: %s", (text, takes) => expect(isShellScript(text)).toBe(takes));

it.each([
  ["exit\n", true],
  ["if x; then y; fi\n  exec lint\n", true],
  ["f() {\n  exit 1\n}\nexit 0\n", true],
  ["if x; then\nexit 1\nfi\n", false],
  ["f()\n{\n  exit 1\n}\n", false],
  ["x || exit 1\nexec 1>&2\nexec < /dev/tty\n# exit\nexit_code=1\n", false],
])("%j always leaves: %s", (text, leaves) => {
  expect(exitsBefore(text, text.length)).toBe(leaves);
});
