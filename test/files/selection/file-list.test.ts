import { describe, expect, it } from "vitest";
import { parseFileList } from "../../../src/files/selection/file-list.js";
import { plainFolder } from "../../support/repo.js";

const named = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

describe("a list of files", () => {
  it.each([
    Buffer.from("a\ngröße b\n"),
    Buffer.from("\ufeffa\r\n\r\n  größe b \r\n"),
    Buffer.from("a\0größe b\0"),
    Buffer.from('a\n"gr\\303\\266\\303\\237e b"\n'),
    Buffer.from("\ufeffa\r\ngröße b\r\n", "utf16le"),
    Buffer.from("a\r\ngröße b\r\n", "utf16le"),
  ])("is read in form %#", (bytes) => {
    expect(parseFileList(bytes, "list", plainFolder(named("a")).root)).toEqual(["a", "größe b"]);
  });

  it("of one-letter names is not taken for UTF-16", () => {
    expect(parseFileList(Buffer.from("a\0b\0"), "-", plainFolder(named("a", "b")).root)).toEqual([
      "a",
      "b",
    ]);
  });
});
