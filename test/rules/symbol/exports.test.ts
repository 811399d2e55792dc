import { describe, expect, test } from "vitest";
import { expectRename } from "./world.js";

const RULE = "api.ts fetchUser getUser";
const API = { "api.ts": "export function §() {}\n" };
const quiet = async (...args: Parameters<typeof expectRename>) =>
  expect(await expectRename(...args)).toEqual([]);

describe("an export", () => {
  test("changes through barrels, while aliases and namesakes stay", () =>
    quiet(RULE, {
      "api.ts": `export function §(): void;\r\nexport function §(id?: 1) { §(); }\r\n// fetchUser`,
      "star.ts": `export * from "./api.js";\nexport * as api from "./api";`,
      "stars.ts": `export * from "./star";`,
      "named.ts": `export { §, § as load } from "./stars";`,
      "local.ts": `import { § } from "./named";\nexport { §, § as default };\n"é😀"; §();`,
      "a.ts": `import { § as f, load } from "./named"; import fetchUser from "./local"; fetchUser();`,
      "b.ts": `import * as all from "./stars"; all.§(); all.api.§(); type T = typeof all.§;`,
      "c.ts": `import { «§ as getUser|getUser» } from "./api"; type T = typeof import("./api").§;`,
      "other.ts": `export function fetchUser() {}\nclass A { fetchUser() {} }`,
      "d.ts": `import { fetchUser } from "./other"; fetchUser: for (;;) fetchUser();`,
    }));

  test("is followed through values whose type is its module", () =>
    quiet(RULE, {
      ...API,
      "lazy.ts": `export const load = () => import("./api");`,
      "a.ts": `import { load } from "./lazy"; load().then((m) => m.§());
        load().then(({ «§|§: fetchUser» }) => fetchUser());`,
      "b.ts": `const { § } = await import("./api"); §(); export {};`,
      "c.ts": `import * as api from "./api"; api["§"](); const fake: typeof api = { §() {} };
        vi.spyOn(api, "§"); vi.mock("./api", () => ({ §: vi.fn() })); log("fetchUser");`,
      "d.ts": `const api = require("./api"); api.§(); export {};`,
    }));

  test.each([
    `import * as api from "./api"; export const m = api;`,
    `import * as m from "./api"; export { m };`,
    `export * as m from "./api";`,
    `import { api } from "./index"; export const m = { ...api };`,
    `import { api as a } from "./outer"; export const m = [a][0];`,
    `import * as all from "./index"; export const m = all.api;`,
    `export { api as m } from "./index";`,
    `export declare const m: typeof import("./api");`,
    `import m = require("./api"); export { m };`,
  ])("is followed when its module is handed on by %s", (middle) =>
    quiet(RULE, {
      ...API,
      "index.ts": `export * as api from "./api.js";`,
      "outer.ts": `export * from "./index";`,
      "middle.ts": middle,
      "far.ts": `import { m } from "./middle"; const held = m; held.§();`,
    }),
  );

  test("is no key of any value while its module is only used before a dot", () =>
    quiet(RULE, {
      ...API,
      "index.ts": `export * as api from "./api.js";`,
      "a.ts": `import { api } from "./index"; api.§(); export const f = (x: any) => x.fetchUser;`,
    }));

  test("keeps the keys of shorthand properties and destructuring", async () => {
    await quiet("a.ts uid userId", { "a.ts": "const § = 1; send({ «§|uid: §» }); export {};" });
    await quiet("a.ts PORT HTTP_PORT", {
      "a.ts": "declare const env: { PORT: 1 }; export const { «§|PORT: §» = 80 } = env;",
      "b.ts": `import { § } from "./a"; export const all = { «§|PORT: §» }; all.PORT;`,
    });
    await quiet("a.ts n count", { "a.ts": "export let § = 0; ({ «§|n: §» } = { n: 1 });" });
  });

  test("changes in every merged declaration, in JSX and in JSDoc", () =>
    quiet("card.tsx Card Tile", {
      "card.tsx": `export function §() { return <i /> }
        export namespace § { export const Head = 1 }\nexport interface § { a: 1 }`,
      "more.ts": `export {}; declare module "./card" { interface § { b: 1 } }`,
      "page.jsx": `import { § } from "./card";
        /** Like {@link §}, a Card. @type {§} */
        const page = <§><§.Head /></§>;
        /** @param {import("./card").§} Card */ function f(Card) {}`,
    }));

  test.each(["interface § {}", "type § = 1", "enum § { A }", "class § {}"])(
    "may be %s",
    (declaration) =>
      quiet("a.ts Old New", {
        "a.ts": `export ${declaration}`,
        "b.ts": `import type { § } from "./a"; import * as a from "./a"; let x: §, y: a.§;
          export type { § }; class K implements a.§ {}`,
      }),
  );

  test("may be a namespace", () =>
    quiet("a.ts Old New", {
      "a.ts": "export namespace § { export type A = 1 }",
      "b.ts": `import { § } from "./a"; import * as a from "./a"; let x: §.A, y: a.§.A; import Z = a.§;`,
    }));

  test("that is a default keeps its importers' names", () =>
    quiet(RULE, {
      "api.ts": "export default function §() { §(); }",
      "a.ts": `import fetchUser from "./api"; fetchUser();`,
    }));

  test("may be an alias, and may come from a library", async () => {
    await quiet(RULE, {
      "api.ts": "const impl = 1; export { impl as § };",
      "a.ts": `import { § } from "./api"; §;`,
    });
    await quiet("api.ts join glue", {
      "api.ts": `export { «§|join as §» } from "node:path";`,
      "a.ts": `import { § } from "./api"; §();`,
    });
  });
});

describe("JavaScript without a tsconfig", () => {
  test.each([
    "function §() {}\nmodule.exports = { § };",
    "function §() {}\nmodule.exports = { §: §, other: 1 };",
    "const § = () => {};\nexports.§ = §;",
    "exports.§ = function () {};",
    "module.exports.§ = function §() {};",
    "module.exports = { §() {} };",
  ])("follows require of %j", (api) =>
    quiet("api.js fetchUser getUser", {
      "api.js": api,
      "index.js": `module.exports = require("./api");`,
      "again.cjs": `const { § } = require("./index"); module.exports = { § };`,
      "a.js": `const { §: f } = require("./again.cjs"); const api = require("./api"); api.§();`,
      "b.js": `const fetchUser = require("./api").§; fetchUser();`,
      "c.mjs": `import api, { § } from "./api.js"; §(); api.§();`,
    }),
  );

  test("keeps a declaration file in step", async () => {
    const files = (f: string, m: string) => ({
      "api.js": `export function ${f}() {} export class A { ${m}() {} }`,
      "api.d.ts": `export function ${f}(): void; export class A { ${m}(): void }`,
      "a.ts": `import { ${f}, A } from "./api.js"; new A().${m}();`,
    });
    await quiet("api.js fetchUser getUser", files("§", "run"));
    await quiet("api.js A.run go", files("f", "§"));
  });

  test("follows a global into other scripts, but not into one with its own", () =>
    quiet("a.js helper assist", {
      "a.js": "function §() {}",
      "b.js": "§();",
      "c.js": "function helper() {} helper();",
    }));

  test("renames a JSDoc type", () =>
    quiet("a.js Options Settings", {
      "a.js": "/** @typedef {{ a: 1 }} § */\n/** @param {§} o */\nexport function f(o) {}",
      "b.js": `/** @import { § } from "./a.js" */\n/** @type {§} */\nexport let o;`,
    }));
});

describe("a symbol that is not top-level", () => {
  test("is found when it is the only one", () =>
    quiet("a.js limit most", {
      "a.js": "/** @param {number} § */\nexport function f(§) { return { «§|limit: §» }.limit; }",
    }));

  test("stays when a top-level one has its name, on a second run too", () =>
    quiet("a.ts limit most", {
      "a.ts": "export const § = 1; export const f = (limit: 1) => limit;",
    }));
});

describe("a component", () => {
  test("has an import renamed in its script and its markup", () =>
    quiet("api.ts UserCard Profile", {
      "api.ts": "export const § = 1;",
      "A.vue": `<template><«user-card|Profile» /></template>
        <script setup lang="ts">import { § } from "./api"; §;</script>`,
      "B.svelte": `<script>import { § } from "./api"; $§;</script>`,
      "C.vue": `<script>import { § } from "./api"; export default { a: § }</script><p>é</p>`,
    }));

  test("has a member renamed in its script and its markup", () =>
    quiet("a.ts User.age years", {
      "a.ts": "export class User { § = 1 }",
      "A.svelte": `<script>import { User } from "./a"; const u = new User(); u.§;</script>\n{u.§}`,
    }));
});

test.each(["page.html", "page.htm", "page.astro", "page.mdx", "page.md"])(
  "a script in %s is named in a notice, and prose is not",
  async (path) => {
    const page = `<script>import { fetchUser } from "./api";</script>\nfetchUser()`;
    const files = { ...API, [path]: page, "notes.md": "fetchUser()" };
    expect(await expectRename(RULE, files)).toEqual([
      expect.stringContaining(`so it is not renamed at ${path}:1:18. Check`),
    ]);
  },
);

test("an import that cannot be resolved is named in a notice", async () => {
  const notices = await expectRename(RULE, {
    ...API,
    "a.ts": `import { fetchUser } from "~/api";`,
  });
  expect(notices).toEqual([expect.stringMatching(/not found.* a\.ts:1:10\./)]);
});
