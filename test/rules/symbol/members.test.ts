import { expect, test } from "vitest";
import { expectRename, failure, run } from "./world.js";

const quiet = async (...args: Parameters<typeof expectRename>) =>
  expect(await expectRename(...args)).toEqual([]);

test("a method changes with its overrides and implementations, and through inferred types", () =>
  quiet("base.ts Base.run start", {
    "job.ts": "export interface Job { §(): void }",
    "base.ts": `import type { Job } from "./job"; export class Base implements Job { §() {} }`,
    "sub.js": `import { Base } from "./base"; export class Sub extends Base { §() { super.§(); } }`,
    "make.ts": `import { Sub } from "./sub"; export const make = async () => [new Sub()];`,
    "far.ts": `import { make } from "./make"; (await make()).forEach((one) => one?.§());`,
    "literal.ts": `import type { Job } from "./job"; export const job: Job = { §() {} };`,
    "other.ts": "export class Other { stop() {} } export const run = 1;",
  }));

test("a property changes in shorthands, patterns, keys and JSX", () =>
  expectRename("user.ts User.uid id", {
    "user.ts": "export interface User { §: number; age: number }",
    "a.tsx": `import type { User } from "./user";
      declare const user: User; let uid = 1;
      const made: Partial<User> = { «§|§: uid» }, quoted: User = { "§": 1, age: 1 };
      function f({ «§|§: uid» }: User, { §: other }: Readonly<User>) { return uid; }
      ({ «§|§: uid» } = user); ({ ...user, §: 2 }); user["§"]; "§" in user;
      type A = User["§"] | Pick<User, "§" | "age"> | Omit<User, "§">;
      const key: keyof User = "§"; const labels: Record<keyof User, string> = { §: "uid", age: "" };
      function get<T, K extends keyof T>(o: T, k: K) {} get(user, "§");
      function keep<T extends User>(o: T) { return o.§; } keep({ §: 1, age: 1 });
      const View = (props: User) => null; <View §={1} age={2} />;
      const bag: Record<string, 1> = {}; bag.uid; ({ uid: 1, unrelated: 1 }).uid;`,
  }));

test.each([
  ["A.x", "export class A { static § = 1; y = A.§ } class B extends A { static § = 2 } B.§;"],
  ["A.x", "export class A { private § = 1; f(o: A) { return this.§ + o.§; } }"],
  [
    "A.x",
    "export class A { constructor(readonly §: 1) { f({ «§|x: §», b }); } c = 1 } new A(1).§;",
  ],
  ["A.x", "export class A { get §() { return 1; } set §(v) {} } new A().§ = 1;"],
  ["A.x", "export enum A { §, y = § + 1 } A.§; let t: A.§; A['§'];"],
  ["A.x", "const x = 1; export const A = { «§|§: x» }; A.§;"],
  ["A.b.x", "export const A = { b: { §: 1 } }; A.b.§;"],
  ["A.x", "export namespace A { export const § = 1; §; } A.§;"],
  ["A.x", "export type A = { §: 1 } | { §: 2 }; declare const a: A; a.§;"],
  ["A.static.x", "export class A { static § = 1; x = 2; y = 3 } A.§; new A().x;"],
  ["A.prototype.x", "export class A { static x = 1; static y = 3; § = 2 } A.x; new A().§;"],
])("%s is found in %s", (symbol, text) => quiet(`a.ts ${symbol} z`, { "a.ts": text }));

test("a #private member stays within its class", () =>
  quiet("a.ts A.#x #y", {
    "a.ts": "class A { § = 1; f(o: A) { return § in o && this.§; } } class B { #x = 1 }",
  }));

test("a member may take a reserved word", () =>
  quiet("a.ts A.remove delete", { "a.ts": "export class A { §() {} } new A().§();" }));

test("JavaScript members are declared by assignment", async () => {
  await quiet("a.js A.size length", {
    "a.js": "class A { constructor() { this.§ = 1; } } module.exports = A;",
    "b.js": `const A = require("./a"); class B extends A { f() { this.§ = 2; } } new B().§;`,
  });
  await quiet("a.js A.run go", {
    "a.js": "export function A() {} A.prototype.§ = function () {}; new A().§();",
  });
});

test("a member that a class only inherits still ties its base to its interface", () =>
  quiet("job.ts Job.run start", {
    "job.ts": "export interface Job { §(): void }",
    "base.ts": "export class Base { §() {} }",
    "both.ts": `import { Base } from "./base"; import { Job } from "./job";
      class Both extends Base implements Job {}`,
  }));

test("a look-alike changes when its values are used as the type, and says so", async () => {
  const notices = await expectRename("user.ts User.uid id", {
    "user.ts": "export interface User { §: number }\nexport function save(users: User[]) {}",
    "a.ts": `import { save } from "./user"; const one = { §: 1 }; save([one]);
      save([1].map((n) => ({ §: n })));`,
    "row.ts": "export class Row { § = 1 }",
    "main.ts": `import { Row } from "./row"; import { save } from "./user"; save([new Row()]);`,
    "typed.ts": `import type { User } from "./user";
      export const make: () => new () => User = () => class { § = 1 };`,
    "users.ts": `import type { User } from "./user"; class Guest { § = 0; isGuest = true }
      export const pick = (user?: User) => (user ? user : new Guest());`,
    "apart.ts": "export const apart = { uid: 1 };",
  });
  expect(notices).toEqual([
    "uid is also renamed at row.ts:1:20, typed.ts:2:63, users.ts:1:51, since one type is used as the other.",
  ]);
});

test("a use on a value of unknown type is left, with a notice", async () => {
  const notices = await expectRename("a.js A.run go", {
    "a.js": "export class A { §() {} }\nexport const f = (a) => a.run();",
  });
  expect(notices).toEqual([expect.stringMatching(/type is not known.* a\.js:2:27\./)]);
});

test("a static and an instance member of one name must be told apart", async () => {
  expect(await failure(run("a.ts A.x y", { "a.ts": "class A { x = 1; static x = 2 }" }))).toEqual({
    code: "config",
    message: 'rule "r" finds two members A.x',
    details: ["a.ts:1:11", "a.ts:1:25"],
    hint: "Write A.prototype.x for the instance's, or A.static.x.",
  });
});
