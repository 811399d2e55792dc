import { expect, test } from "vitest";
import { expectRename, run } from "./world.js";

const USER = "export interface U { §: string; n: number; m: 1 } declare const u: U;";

test.each([
  `type Hidden = "§" | "n"; type P = Omit<U, Hidden>;`,
  `type R = Exclude<keyof U, "§"> | Extract<keyof U, "§">;`,
  `type R = Omit<Omit<Readonly<U>, "n">, "§">; type S = Exclude<Exclude<keyof U, "n">, "§">;`,
  `type Without<T, K extends PropertyKey> = T extends any ? Omit<T, K> : never; type R = Without<U, "§">;`,
  `type R<T extends U> = Omit<T, "§">; interface I extends Omit<U, "§"> {}`,
  `type R = { [K in keyof U]: K extends "§" ? 1 : 2 }; type S = { [K in "§"]?: U[K] };`,
  `type R = { [K in keyof U as Exclude<K, "§">]: 1 };`,
  `const r: Partial<Record<Exclude<keyof U, "n">, 1>> = { §: 1 }; r.§; const { «§|§: uid» } = r;`,
  `const r = { §: 1, more: 1 }; const s: Partial<Record<Exclude<keyof U, "n">, 1 | number>> = r; r.§;`,
  `const r: Partial<Record<"§" | "n", unknown>> = u; r.§;`,
  `declare function on<K extends keyof U>(k: K): void; declare function on(k: string): void; on("§");`,
  `declare class Store<S> { get<K extends keyof S>(k: K): S[K] } new Store<U>().get("§");`,
  `declare function omit<T, K extends string[]>(o: T, ...keys: K): Omit<T, K[number]>; omit(u, "n", "§");`,
  `declare function pick<T, K extends keyof T>(o: T, keys: K[]): void; pick(u, ["§"]);`,
  `(k: Exclude<keyof U, "n">) => { switch (k) { case "§": } return k !== "§"; };`,
  `const KEYS = ["§", "n"] as const; type P = Omit<U, (typeof KEYS)[number]>;`,
  `const KEYS = ["§"] satisfies (keyof U)[]; const MORE: readonly (keyof U)[] = ["§"];`,
  `const KEYS = ["§", "n"]; (k: keyof U) => KEYS.includes(k); (k: keyof U) => new Set(["§"]).has(k);`,
  `for (const k of ["§", "n"] as const) u[k]; ["§"].forEach((k) => u[k as keyof U]);`,
  `const KEY = "§"; u[KEY]; const v: Partial<U> = { [KEY]: "" };`,
  `enum Key { a = "§" } u[Key.a];`,
  `Object.keys(u).filter((k) => k !== "§"); for (const [k] of Object.entries(u)) k === "§";`,
  `const Field = <T,>(p: { of: T; name: keyof T | (string & {}) }) => null; <Field of={u} name="§" />;`,
  `function f({ «§|§: uid» = "" } = {}) {} f(u);`,
  `const k = "§" as keyof U; const first = (): keyof typeof u => "§";`,
])("a key changes in %s", async (code) =>
  expect(await expectRename("a.tsx U.uid id", { "a.tsx": `${USER} ${code}` })).toEqual([]),
);

test("strings that are no key of the type stay, in silence", async () => {
  const code = `interface V { uid: 1 } type P = Omit<V, "uid">; type R = Record<"uid", U>;
    declare function sort(users: U[], by: "uid" | "date"): void; sort([u], "uid");
    (text: string) => text === "uid"; console.log(u, "uid"); const label = "uid";`;
  expect(await expectRename("a.ts U.uid id", { "a.ts": `${USER} ${code}` })).toEqual([]);
});

test("a list of keys is followed from a file that imports nothing", () =>
  expectRename("a.ts U.uid id", {
    "keys.ts": `export const KEYS = ["§"] as const;`,
    "a.ts": `import { KEYS as K } from "./keys"; ${USER} K.map((k) => u[k]);`,
  }));

test("a string that is the key of two types renames both", async () => {
  const notices = await expectRename("a.ts U.uid id", {
    "a.ts": `${USER} type H = "§"; type P = Omit<U, H>;\ninterface V { §: 1 } type Q = Omit<V, H>;`,
  });
  expect(notices).toEqual([expect.stringContaining("also renamed at a.ts:2:15,")]);
});

test("a string type whose values are used as keys changes, and says so", async () => {
  const notices = await expectRename("a.ts U.uid id", {
    "a.ts": `${USER}\ntype K = "§" | "n"; const f = (k: K) => u[k]; f("§");`,
  });
  expect(notices).toEqual([expect.stringContaining("also renamed at a.ts:2:10,")]);
});

test("a global changes as a key of the global object", () =>
  expectRename("a.ts helper assist", {
    "a.ts": "function §() {}",
    "b.ts": `"§" in window; vi.spyOn(globalThis, "§"); log("helper");`,
  }));

test("an export changes under keyof of its module", () =>
  expectRename("a.ts run start", {
    "a.ts": "export function §() {} export function stop() {}",
    "b.ts": `import * as a from "./a"; type K = Exclude<keyof typeof a, "§">;`,
  }));

test.each([
  `type R<T> = Omit<T, "uid">;`,
  `declare function get(o: object, path: string): void; get(u, "uid");`,
  `let key = "uid"; (u as any)[key];`,
  `const get = (key: string) => u[key as keyof U]; get("uid");`,
  `[{ key: "uid" }].map((column) => u[column.key as keyof U]);`,
  `declare function get(o: object, path: string): void; get({ u }, "u.uid");`,
  `import { sortBy } from "lodash"; sortBy([u], "uid");`,
  `import type { Except } from "type-fest"; type R = Except<U, "uid">;`,
])("a string that may be the key gets a notice in %s", async (code) => {
  const notices = await expectRename("a.ts U.uid id", { "a.ts": `${USER}\n${code}` });
  const column = code.search(/"[\w.]*uid"/) + 1;
  expect(notices).toContain(
    `uid is a string that may or may not be its key, so it is not renamed at a.ts:2:${column}. Check by hand.`,
  );
});

test("a key that only a new type error points to is renamed too", async () => {
  const code = `type Of<T extends { k: keyof U }, K extends T["k"]> = K; type K = Of<{ k: keyof U }, "§">;`;
  await expectRename("a.ts U.uid id", {
    "a.ts": `${USER} ${code} type On<T, K extends keyof T[keyof T]> = K; type L = On<{ u: U }, "§">;`,
  });
});

test("a ban reports the keys too", async () => {
  const text = `${USER.replace("§", "uid")} type R = Exclude<Exclude<keyof U, "n">, "uid">;`;
  const { matches } = await run("a.ts U.uid", { "a.ts": text });
  expect(matches.map(({ start }) => start)).toEqual([text.lastIndexOf("uid")]);
});

test("a key changes in a function's result that only a generic's constraint ties to the type", () =>
  expectRename("a.ts State.count total", {
    "a.ts": `interface State { §: number }
      declare const initial: State;
      declare function slice<S, R extends Record<string, (state: S) => S>>(state: S, reducers: R): R;
      slice(initial, { reset: () => ({ §: 0 }), fill() { return { §: 9 }; } });`,
  }));
