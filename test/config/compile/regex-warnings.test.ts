import { expect, it } from "vitest";
import { findRegexWarnings } from "../../../src/config/compile/regex-warnings.js";

it.each([
  [{ regex: "f(a)", replace: "g\\1" }, false, "write $1"],
  [{ rename: "(a)", replace: "\\1x" }, true, "write $1"],
  [{ regex: "/todo/i" }, false, "slashes"],
  [{ regex: "a+", replace: "(&)" }, true, "write $&"],
  [{ regex: ";", replace: ";\\n" }, true, "$'\\n'"],
])("points out another tool's syntax in %j", (rule, oneOff, advice) => {
  expect(findRegexWarnings(rule, oneOff)).toEqual([expect.stringContaining(advice)]);
});

it.each([
  [{ text: "(a)", replace: "\\1" }, true],
  [{ regex: "(a)", replace: "$1\\1" }, true],
  [{ regex: "and", replace: "a && b & c &amp; ?x&y=1" }, true],
  [{ regex: ";", replace: '"\\n" &c' }, false],
  [{ regex: /\/api\// }, false],
  [{ rename: "/old/", part: "path" }, false],
])("says nothing of %j", (rule, oneOff) => {
  expect(findRegexWarnings(rule, oneOff)).toEqual([]);
});
