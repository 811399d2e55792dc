import { describe, expect, it } from "vitest";
import { run } from "../run-rule.js";
import { declines, rewrites } from "./expectations.js";

const FETCH = { given: 'import nf from "node-fetch"', code: "nf", replace: "fetch" };
const CALL = { ...FETCH, code: "nf($$$A)", replace: "fetch($$$A)" };
const BOTH = {
  given: 'import fetch from "node-fetch"',
  globals: "fetch",
  code: "fetch",
  replace: "fetch",
};
const IMPORT = 'import fetch from "node-fetch";\n';

describe("an import that gives way to the global of its name", () => {
  describe.each([FETCH, CALL, BOTH])("by $code → $replace", (rule) => {
    it.each([
      [`${IMPORT}fetch(fetch(1));`, "fetch(fetch(1));"],
      ['const fetch = require("node-fetch");\nfetch(1);', "fetch(1);"],
      ['import get from "node-fetch";\nget(1);', "fetch(1);"],
      [
        'import fetch, { A } from "node-fetch";\nfetch(A);',
        'import { A } from "node-fetch";\nfetch(A);',
      ],
      ["// node-fetch\nfetch(1);", "// node-fetch\nfetch(1);"],
    ])("goes: %j", rewrites(rule));
  });

  it("is shown as that", async () => {
    const { findings } = await run(CALL, `${IMPORT}fetch(1);`, "a.js");
    expect(findings).toMatchObject([{ replacement: "fetch(1) without its import" }]);
  });

  it("may be a named export, a type, a shorthand, or one of the language's own", async () => {
    await rewrites({ given: 'import { URL as U } from "url"', code: "U", replace: "URL" }, "a.ts")(
      'import { URL, parse } from "url";\nconst a: URL = f({ URL });',
      'import { parse } from "url";\nconst a: URL = f({ URL });',
    );
    await rewrites({ given: 'import P from "bluebird"', code: "P", replace: "Promise" })(
      'import Promise from "bluebird";\nPromise.all(a);',
      "Promise.all(a);",
    );
  });

  it.each([
    [CALL, `${IMPORT}fetch(1); use(fetch);`, "its declaration is still needed"],
    [FETCH, `${IMPORT}export { fetch };`, "an export list cannot hold"],
    [FETCH, 'const fetch = self.fetch ?? require("node-fetch");', "hides the global"],
    [BOTH, 'import get from "node-fetch"; (fetch) => get(1);', "hides the global"],
    [
      { ...FETCH, replace: "get" },
      'import get from "node-fetch"; get(1);',
      "add it to the rule's globals",
    ],
  ])("is declined: %#", (rule, text, reason) => declines(rule)(text, reason));
});

describe("one of Node's globals in a replacement", () => {
  const rule = { given: 'import { parse } from "url"', code: "parse($A)", replace: "new URL($A)" };

  it.each([
    'import { parse } from "url"; (URL) => parse(URL);',
    'import { parse } from "url"; const URL = "/a"; parse(URL);',
    'import { parse } from "url"; import URL from "./url.js"; parse(a);',
    'const URL = require("url"); URL.parse(a); URL.format(b);',
    'import { parse, Url as URL } from "url"; parse(a);',
  ])("may not be hidden: %s", (text) => declines(rule)(text, "hides the global"));

  it.each([
    ['import { parse, URL } from "url"; parse(a);', 'import { URL } from "url"; new URL(a);'],
    ['import { parse } from "url";\nparse(a); (URL) => URL;', "new URL(a); (URL) => URL;"],
  ])("is written where it keeps its meaning: %s", rewrites(rule));

  it("is not the export of that name that gives a promise", () =>
    declines({ given: 'import later from "later"', code: "later", replace: "setTimeout" })(
      'import later from "later"; import { setTimeout } from "timers/promises"; later(f);',
      "hides the global",
    ));
});

describe("a name from globals", () => {
  it("matches at the start of a qualified type name", async () => {
    const text = "a as jest.Mock; let b: jest.Mock<string>;";
    expect((await run({ globals: "jest", code: "jest" }, text)).found).toEqual(["jest", "jest"]);
    const { found } = await run({ globals: "jest", code: "jest.Mock<$A>" }, text);
    expect(found).toEqual(["jest.Mock<string>"]);
  });

  it("matches with its member in a type", async () => {
    const rule = {
      globals: "jest",
      code: "jest.Mock",
      replace: "Mock",
      using: 'import type { Mock } from "vitest"',
    };
    const { text } = await run(rule, "let a: jest.Mock, b = c as jest.Mock<T>;\n");
    expect(text).toBe('import type { Mock } from "vitest";\nlet a: Mock, b = c as Mock<T>;\n');
  });
});
