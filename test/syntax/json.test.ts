import { expect, test } from "vitest";
import {
  fieldOf,
  parseJsonTree,
  findStringNodes,
  findStringValues,
} from "../../src/syntax/json.js";

test("a string has its decoded value and its offsets, past comments", () => {
  const text = '\ufeff// "n"\r\n{ "a": [/* ] */ "\\u00e9\\b", { "b": "\udc80" },], }';
  const strings = findStringNodes(fieldOf(parseJsonTree(text), "a"));
  expect(strings.map(({ value, start, end }) => [value, text.slice(start, end)])).toEqual([
    ["é\b", '"\\u00e9\\b"'],
    ["\udc80", '"\udc80"'],
  ]);
});

test.each([
  ['{ "a": "y" "b": "y", "c": "n', ["y", "y"]],
  ['{ "a": , "b": "y" }', ["y"]],
  ["", []],
])("the broken text %j gives what can be read", (text, values) => {
  expect(findStringValues(parseJsonTree(text))).toEqual(values);
});

test.each(["[", '{"a":', "[},"])("any number of unclosed %s can be read", (opener) => {
  expect(findStringValues(parseJsonTree(`["y", ${opener.repeat(20_000)}`))).toEqual(["y"]);
});
