import { expect, test } from "vitest";
import { recordUncovered } from "../../../src/syntax/templates/code/coverage.js";
import {
  decodeEntities,
  decodeEscapes,
  mapFile,
  sliceMapped,
} from "../../../src/syntax/templates/code/mapped-text.js";
import { createSite } from "../../../src/syntax/templates/code/sites.js";
import { findNearestSource } from "../../../src/syntax/templates/code/source-map.js";
import { CodeWriter } from "../../../src/syntax/templates/code/writer.js";

test("each name maps back to its place, past escapes and entities", () => {
  const source = String.raw`a \x26amp;&amp; b &lt; \'\u{1F600}\' + c`;
  const code = new CodeWriter();
  code.write("(", () => code.copy(decodeEntities(decodeEscapes(mapFile("f", source)))), ")");
  expect(code.text).toBe("(a && b < '😀' + c)");
  const offsets = ["a", "b", "c"].map(
    (name) => findNearestSource(code, code.text.indexOf(name))?.offset,
  );
  expect(offsets).toEqual([0, source.indexOf("b"), source.length - 1]);
});

test("a site spells nothing if the file does not have the expected text", () => {
  const piece = mapFile("f", "box");
  expect(createSite(piece, ["box"], undefined, "box").spell(["bin"])).toBe("bin");
  expect(createSite(piece, ["Box"], undefined, "Box").spell(["Bin"])).toBeUndefined();
});

test("a name that the parser saw and the reader did not write is recorded as unread", () => {
  const file = mapFile("f", "{a} {#new b}");
  const [a, b] = [
    { start: 1, end: 2 },
    { start: 10, end: 11 },
  ];
  const code = new CodeWriter();
  code.copy(sliceMapped(file, a));
  recordUncovered(code, file, [a, b]);
  expect(code.unread).toEqual([
    { path: "f", ...b, kind: "code", reason: "that syntax is not supported" },
  ]);
});
