import { expect, test } from "vitest";
import { findWindowsNameProblem } from "../../../src/plan/paths/windows-names.js";

test.each([
  ["CON", "CON is the name of a device"],
  ["nul.tar.gz", "NUL is the name of a device"],
  ["aux .js", "AUX is the name of a device"],
  ["com1", "COM1 is the name of a device"],
  ["a.", "it ends in a dot"],
  ["a ", "it ends in a space"],
  ["a\tb", "it holds a control character"],
  ...[...'<>:"|?*'].map((one) => [`a${one}b`, `it holds the character ${one}`]),
])("Windows cannot have the name %j", (name, problem) => {
  expect(findWindowsNameProblem(name)).toBe(problem);
});

test.each(["console.js", "com10", "a.nul", ".env", " a", "größe 🙂"])("it can have %j", (name) => {
  expect(findWindowsNameProblem(name)).toBeUndefined();
});
