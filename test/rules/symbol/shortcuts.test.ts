import { afterEach, describe, expect, test, vi } from "vitest";
import { expectRename, failure, run } from "./world.js";

afterEach(() => vi.unstubAllEnvs());

describe.each(["1", "0"])("with REPOMEND_SHORTCUTS=%s", (setting) => {
  const expectQuietRename = async (...args: Parameters<typeof expectRename>) => {
    vi.stubEnv("REPOMEND_SHORTCUTS", setting);
    expect(await expectRename(...args)).toEqual([]);
  };
  const clashesOf = async (...args: Parameters<typeof run>) => {
    vi.stubEnv("REPOMEND_SHORTCUTS", setting);
    return (await failure(run(...args))).details;
  };

  test("a class that names neither the member nor its owner links it to an interface", () =>
    expectQuietRename("base.ts Base.run start", {
      "base.ts": "export class Base { §() {} a = 1 }",
      "middle.ts": `import { Base } from "./base"; export class Middle extends Base { b = 1 }`,
      "job.ts": "export interface Job { §(): void; b: number }",
      "both.ts": `import { Middle } from "./middle"; import { Job } from "./job";
        class Both extends Middle implements Job {}`,
    }));

  test("a spread clashes in a file that has only the new name", async () => {
    const files = {
      "user.ts": "export const user = { uid: 1 };",
      "row.ts": `import { user } from "./user";\nexport const row = { ...user, id: 2 };`,
    };
    expect(await clashesOf("user.ts user.uid id", files)).toEqual([
      "row.ts:2:31: id is already a member here",
    ]);
  });

  test("an export clashes in a barrel whose `export *` has a comment", async () => {
    const files = {
      "a.ts": "export const a = 1;",
      "index.ts": `export * /* all */ from "./a";\nexport const b = 2;`,
    };
    expect(await clashesOf("a.ts a b", files)).toEqual([
      "index.ts:2:14: index.ts already exports this b",
    ]);
  });

  test("a global is not renamed in a script that defines its own", () =>
    expectQuietRename("a.js helper assist", {
      "a.js": "function §() {}",
      "b.js": "§();",
      "c.js": "function helper() {} helper();",
    }));

  test("a key of an untyped value is no export of a module that is never a value", () =>
    expectQuietRename("a.ts map each", {
      "a.ts": "export const § = 1;",
      "b.ts": "export const f = (x: any) => x.map;",
    }));

  test("a value is followed through a file that names neither type", () =>
    expectQuietRename("a.ts state.locked frozen", {
      "a.ts": "export const state = { §: true, size: 1 };",
      "b.ts": "export const view = { §: false };\nexport const draw = (v: typeof view) => v.§;",
      "c.ts": `import { state } from "./a"; import { draw } from "./b"; draw(state);`,
    }));
});
