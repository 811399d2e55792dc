import { expect, test } from "vitest";
import { fieldOf, parseJson, stringsIn, valuesIn } from "../../src/syntax/json.js";

test("a string has its decoded value and its offsets, past comments", () => {
  const text = '\ufeff// "n"\r\n{ "a": [/* ] */ "\\u00e9\\b", { "b": "\udc80" },], }';
  const strings = stringsIn(fieldOf(parseJson(text), "a"));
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
  expect(valuesIn(parseJson(text))).toEqual(values);
});

test.each(["[", '{"a":', "[},"])("any number of unclosed %s can be read", (opener) => {
  expect(valuesIn(parseJson(`["y", ${opener.repeat(20_000)}`))).toEqual(["y"]);
});
