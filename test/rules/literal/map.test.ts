import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../src/index.js";
import { plainFolder } from "../../support/repo.js";
import { applyRules, failure, rewrite } from "../../support/rules.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

async function withMapFile(name, content) {
  const folder = plainFolder({ [name]: content, "a.md": "cat old größe" });
  await applyRules(folder, [{ map: name }]);
  expect(folder.bytes(name)).toEqual(Buffer.from(content));
  return folder.read("a.md");
}

describe("a map rule", () => {
  it("replaces the longest literal first, all at once", async () => {
    const map = { user: "A", userName: "B", constructor: "C" };
    expect(await rewrite("userName user constructor", { map })).toBe("B A C");
  });

  it("falls back on a shorter literal when the longer is no whole word", async () => {
    expect(await rewrite("a.bc", { map: { "a.b": "X", a: "Y" }, word: true })).toBe("Y.bc");
  });

  it("swaps only as a once rule", async () => {
    const map = { left: "right", right: "left" };
    expect(await rewrite("left right", { map, once: true })).toBe("right left");
    expect(await failure(rewrite("left", { map }))).toMatch(
      /^config: .*"map" turns "left" into "right"[^]*once: true/,
    );
  });

  it("handles thousands of pairs", async () => {
    const map = Object.fromEntries(
      Array.from({ length: 5000 }, (_, n) => [`key${n}`, `value${n}`]),
    );
    expect(await rewrite("key4999 key7 key50000", { map, word: true })).toBe(
      "value4999 value7 key50000",
    );
  });
});

describe("a map file", () => {
  it.each([
    ["m.json", '{"cat": "dog", "größe": "size"}'],
    ["m.json", '\ufeff{\r\n\t"cat": "dog",\r\n\t"größe": "size"\r\n}\r\n'],
    ["m.yaml", "cat: dog\ngröße: size\n"],
    ["m.csv", "cat,dog\ngröße,size"],
    ["m.csv", "\ufeffOld,NEW\r\n\r\ncat,dog\r\n,\r\ngröße,size\r\n"],
    ["m.csv", "from;to\ncat;dog\ngröße;size\n"],
    ["m.csv", 'sep=;\r\n"cat";"dog";\r\ngröße ; size;\r\n'],
    ["m.csv", "old,new,why\ncat,dog,barks\ngröße,size,\n"],
    ["m.csv", "new,old\ndog,cat\nsize,größe\n"],
    ["m.json", '// ours\n{"cat": "dog", /* de */ "größe": "size",}'],
    ["m.csv", "Search for,Replace with\ncat,dog\ngröße,size\n"],
    ["m.csv", "Neu;Alt\ndog;cat\nsize;größe\n"],
    ["m.csv", "old,,new\ncat,,dog\ngröße,,size\n"],
    ["m.csv", "Renames\n\nold,new\ncat,dog\ngröße,size\n"],
    ["m.csv", "old,,\n,,\n,Old name,New name\n,cat,dog\n,größe,size\n"],
    ["m.tsv", "Renames, all of them\nafter\tbefore\ndog\tcat\nsize\tgröße\n"],
    ["m.csv", Buffer.from("旧,新\ncat,dog\ngröße,size\n", "utf16le").swap16()],
    ["m.csv", "cat,dog\rgröße,size\r"],
    ["m.tsv", utf16("old\tnew\r\ncat\tdog\r\ngröße\tsize\r\n")],
  ])("is read from %s: %j", async (name, content) => {
    expect(await withMapFile(name, content)).toBe("dog old size");
  });

  it("keeps YAML's look-alikes as text, and quoted separators", async () => {
    expect(await withMapFile("m.yaml", "cat: 007\nold: no\n")).toBe("007 no größe");
    expect(await withMapFile("m.csv", 'cat,"a, ""b"" "\n')).toBe('a, "b"  old größe');
  });

  it.each([
    ["m.csv", "a,b;c\n", "could be separated by semicolon or by comma"],
    ["m.csv", "a,b\nc,d,e\n", "3 columns on line 2"],
    ["m.csv", "Renames\na,b\n", "one column on line 1"],
    ["m.csv", "Renames, March\n\nold,new\na,b\n", "a row above its header on line 3"],
    ["m.csv", "Renames,\nbefore,after\na,b\n", "a row above its header on line 2"],
    ["m.csv", "Fixes,2024\nfind,replace\na,b\n", "a row above its header on line 2"],
    ["m.csv", "target,source\na,b\n", "may have a header, with the new text first"],
    ["m.csv", "Name to change,Current name,x\na,b,c\n", "3 columns on line 1"],
    ["m.csv", "find,replace\n", "holds no pairs"],
    ["m.yaml", "red: #f00\n", 'only a comment as the new text for "red"'],
    ["m.yaml", "a: !b\n", "Unresolved tag: !b"],
    ["m.json", '{\n"a": "b" "c"}', "comma expected at line 2"],
    ["m.csv", "a,b\na,c\n", 'gives "a" a second new text on line 2'],
    ["m.csv", Buffer.from("a,b\ngröße,c\n", "latin1"), "not UTF-8 or UTF-16 text (line 2)"],
    ["m.csv", "old,new\n", "holds no pairs"],
    ["m.json", '{"a": "b", "a": "c"}', "keys must be unique"],
    ["m.json", '{"a": 1}', 'has no text for "a"'],
  ])("is refused from %s: %j", async (name, content, cause) => {
    expect(await failure(withMapFile(name, content))).toContain(cause);
  });
});

describe("the first row of a table", () => {
  async function mapped(table, text) {
    const folder = plainFolder({ "m.csv": `${table}\ncat,dog\n`, "a.md": `${text} cat` });
    await applyRules(folder, [{ map: "m.csv", once: true }], { once: true });
    return folder.read("a.md");
  }

  it.each([
    ["find,replace", "find", "find dog"],
    ["Buscar,Reemplazar", "Buscar", "Buscar dog"],
    ["source,target,why", "source", "source dog"],
    ["old,new\nsource,target", "source", "target dog"],
    ["source,target", "nothing", "nothing dog"],
    ["before,after\nafter,before", "before after", "after before dog"],
    ["oldName,newName", "oldName", "newName dog"],
    ["old_api,new_api", "old_api", "new_api dog"],
    ["a1,b1\nold,new", "old", "new dog"],
    ["TODO,", "TODO", " dog"],
  ])("%j on %j gives %j", async (table, text, result) => {
    expect(await mapped(table, text)).toBe(result);
  });

  it.each([
    ["before,after", "before", "header"],
    ["old_name,new_name", "old_name", "header"],
    ["Fixes,\n,", "Fixes", "title"],
  ])("%j stops the run where the two readings differ", async (table, text, kind) => {
    expect(await failure(mapped(table, text))).toMatch(
      new RegExp(`^config: .*may have a ${kind} on line 1 .* would change a.md\\n.*old,new`),
    );
  });

  it("gets a notice when it alone has capitals", async () => {
    const noticesOf = async (table) => {
      const config = { rules: [{ id: "m", map: "m.csv" }] };
      return (await loadConfig({ cwd: plainFolder({ "m.csv": table }).root, config })).notices;
    };
    expect(await noticesOf("Zamani,Mpya\ncat,dog")).toEqual([
      expect.stringContaining("the row on line 1 (Zamani,Mpya) is read as a pair"),
    ]);
    expect(await noticesOf("Cat,Dog\ncat,dog")).toEqual([]);
  });
});
