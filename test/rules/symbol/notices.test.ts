import { expect, test } from "vitest";
import { expectRename } from "./world.js";

const USER = {
  "package.json": `{ "dependencies": { "lib": "1" } }`,
  "user.ts": "export interface User { §: string; age: number }\nexport declare const user: User;",
};
const IMPORT = `import { user, type User } from "./user";\n`;

/** Renames `User.name`, and expects notices for exactly the places that follow a `¦`. */
async function expectPlaces(marked) {
  const entries = Object.entries(marked);
  const files = Object.fromEntries(entries.map(([path, text]) => [path, text.replace("¦", "")]));
  const places = entries.flatMap(([path, text]) => {
    const lines = text.split("¦")[0].split("\n");
    return text.includes("¦") ? `${path}:${lines.length}:${lines.at(-1).length + 1}` : [];
  });
  const notices = await expectRename("user.ts User.name title", { ...USER, ...files });
  expect((notices.join().match(/[\w.]+:\d+:\d+/g) ?? []).sort()).toEqual(places.sort());
}

test.each([
  "const held: any = user; held.¦name;",
  "const bag: Record<string, unknown> = { ...user }; bag.¦name;",
  "JSON.parse(JSON.stringify(user)).¦name;",
  "const f = (x: unknown) => (x as any).¦name; f(user);",
  "export const is = (x: object) => ¦'name' in x;",
  "declare function save(x: any): void; save({ ¦name: '', age: 1 });",
  "declare function patch(u: User, x: any): void; patch(user, { ¦name: '' });",
  "const lost: unknown = user; (lost as { ¦name: string });",
  "interface Row { ¦name: string; age: number } (row: Row): User => { const lost: any = row; return lost; };",
  "const made: any = {}; made.¦name = 1; const one: User = made;",
  "interface Secret { ¦name: 1; pin: 1 } type Public = Omit<User, keyof Secret>;",
  "export const read = (key: string) => user[¦key as keyof User];",
  "type Name<T> = T extends { ¦name: infer N } ? N : never;",
  "import { send } from 'lib'; send(¦user);",
  "import { memo } from 'lib'; const A = memo((u: User) => null); <A ¦name='' />;",
  "const made = Object.fromEntries([[¦'name', '']]) as unknown as User;",
  "(form: FormData): Partial<User> => Object.fromEntries(¦form);",
  "new Proxy(user, { get: (target, key) => key === ¦'name' });",
  "const traps = { has(target: object, key: string) { return key === ¦'name'; } }; new Proxy(user, traps);",
  "JSON.stringify([user], (key, value) => (key === ¦'name' ? undefined : value));",
  "function hide(key: string) { return [¦'name'].includes(key); } JSON.stringify(user, hide);",
  "JSON.stringify(user, [¦'name']);",
  "(key: string): User => ({ ...user, [¦key]: '' });",
  "const labels: Record<string, string> = { ¦name: '' }; for (const key in user) labels[key];",
  "const merge = (more: object) => ({ ...user, ...more }); merge({ ¦name: '' });",
  "const read = (x: any, by: { key: string }) => x[by.¦key]; read(user, { key: '' });",
  "console.log(new Map(Object.entries(user)).get(¦'name'));",
  "declare const index: any; @index([¦'name']) class A implements User { § = ''; age = 1 }",
  "const saved: User[] = ¦JSON.parse(localStorage.users);",
  "async (r: Response): Promise<User> => { const body = await ¦r.json(); return body.user; };",
  "(): Promise<User> => fetch('').then((r) => ¦r.json());",
  "<input {...¦user} />;",
])("a place that could refer to the member is reported: %s", (code) =>
  expectPlaces({ "a.tsx": IMPORT + code }),
);

test.each([
  "const pet = { name: '', age: 1 }; pet.name;",
  "interface Pet { name: string; age: number } (pet: Pet) => pet.name;",
  "declare function save(x: any): void; save({ name: '', legs: 4 }); console.log({ name: '', age: 1 });",
  "for (const key in user) user[key as keyof User]; (key: keyof User) => user[key];",
  "try {} catch (error: any) { error.name; }",
  "(new Date() as any).name; JSON.parse(localStorage.pet).name;",
  "const f = (x: any) => x.age; f({ name: '', age: 1 });",
  "type Nameless<T> = Omit<T, 'name'>; type E = Nameless<Error>;",
  "const f = (x: any) => x.name; f(document.body);",
  "import lib from 'lib'; lib.info.name; process.release.name;",
  "import type { Request } from 'lib'; export const f = (request: Request) => request.name;",
  "import { Input } from 'lib'; <Input name='' />; <input name='' />;",
  "export const change = (event: any) => event.target.name;",
  "const pet = { name: '', age: 1 }; const f = (x: any) => x.name; f(pet);",
  "JSON.stringify(new Date(), (key) => key === 'name'); JSON.stringify(user, (key, value) => value === 'name');",
  "const copy: User = JSON.parse(JSON.stringify(user)); user.age = JSON.parse('').age;",
  "const copy: Partial<User> = Object.fromEntries(Object.entries(user));",
  "const read = (x: any, key: string) => x[key]; read(user, 'age');",
])("a place that cannot is not: %s", (code) => expectPlaces({ "a.tsx": IMPORT + code }));

test("a file that does not import the type is reported only if it is handed a value of it", () =>
  expectPlaces({
    "given.js": "export const show = (x) => x.¦name;",
    "other.js": "export const label = (x) => x.name;",
    "apart.js": "export const read = () => JSON.parse('').name;",
    "main.ts": `${IMPORT}import { show } from "./given"; import { label } from "./other";
      show(user); label(Date);`,
  }));

test("a generic type in a file that imports nothing is reported if it is given the type", () =>
  expectPlaces({
    "types.ts": `export type Nameless<T> = Omit<T, ¦"name">;`,
    "a.ts": `${IMPORT}import type { Nameless } from "./types"; type N = Nameless<User>;`,
  }));

test("a value that has lost its type may arrive through a shared module or a global", () =>
  expectPlaces({
    "bus.ts": "export declare const bus: { emit(x: any): void; on(f: (x: any) => void): void };",
    "main.ts": `${IMPORT}import { bus } from "./bus"; bus.emit(user);`,
    "listener.ts": `import { bus } from "./bus"; bus.on((x) => x.¦name);`,
    "page.js": "export const f = () => window.current.¦name;",
    "script.js": "export const version = JSON.parse('').name;",
  }));

test("imported JSON that is used as the type is reported", () =>
  expectPlaces({
    "data.json": `[{ "name": "", "age": 1 }]`,
    "a.ts": `${IMPORT}import data from "./data.json"; const all: User[] = ¦data;`,
  }));

test("the name of an enum's member is reported where its reverse mapping is compared", async () => {
  const files = { "a.ts": `enum Color { § }\n(color: Color) => Color[color] === "Red";` };
  expect(await expectRename("a.ts Color.Red Pink", files)).toEqual([
    expect.stringContaining("a.ts:2:36"),
  ]);
});

test("a module that a glob loads may be the exporting one", async () => {
  const files = {
    "a.ts": "export function §() {}",
    "b.ts": `export {};\nObject.values<any>(import.meta.glob("./*.ts")).map((m) => m.run());`,
  };
  expect(await expectRename("a.ts run go", files)).toEqual([expect.stringContaining("b.ts:2:61")]);
});

test("a value from an import that was not found may be anything", () =>
  expectPlaces({ "a.ts": `import { user } from "~/user"; user.¦name;` }));

test("a dependency's export of the same name is not the symbol, installed or not", async () => {
  const files = {
    "package.json": USER["package.json"],
    "a.ts": "export const § = 1;",
    "b.ts": `import { map } from "lib/fp";`,
  };
  expect(await expectRename("a.ts map each", files)).toEqual([]);
});

test("a method that only a missing base class can call is reported", async () => {
  const files = { "a.ts": `import { Base } from "lib";\nexport class A extends Base { §() {} }` };
  expect(await expectRename("a.ts A.render draw", files)).toEqual([
    expect.stringMatching(/may be read by its old name.* a\.ts:2:31\./),
  ]);
});
