import { describe, expect, test } from "vitest";
import { expectRename, failure, run } from "./world.js";

const STATE = { "state.ts": "export interface State { §: boolean; size: number }" };
const IMPORTS = `import type { State } from "./state"; import { draw, type View } from "./view";
  declare const s: State;`;

describe("an optional member, which no error would show, follows a value through a file that lacks the name", () => {
  test.each([
    ["an argument", "draw(s);"],
    ["a cast", "const v = s as unknown as View;"],
    ["a cast to any", "draw(s as any);"],
    ["a spread", "draw({ ...s, more: 1 } as View);"],
    ["two spreads", "declare const v: View; ({ ...v, ...s });"],
    ["a JSX spread", "const V = (props: View) => null; <V {...s} />;"],
    ["a constraint", "declare function f<T extends View>(all: T[]): void; f([s]);"],
    ["a type argument", "type Box<T extends View> = T[]; type B = Box<State>;"],
    ["a callback", "[s].forEach(draw);"],
    ["a return value", "function f(): View { return s; }"],
    ["the more general of two returns", "function f(v: View) { if (v) return v; return s; }"],
    ["a promise", "const f = async (all: Promise<State[]>): Promise<readonly View[]> => all;"],
    ["a map", "const all: Iterable<[1, View]> = new Map<1, State>();"],
    ["a dictionary", "const one = { s }; const all: Record<string, View> = one;"],
    ["a union", "declare const u: State | null; const v: View | string | null = u;"],
    [
      "deep members",
      "declare const a: { b: { c: { d: { e: { f: State } } } } }; const z: { b: { c: { d: { e: { f: View } } } } } = a;",
    ],
    [
      "a method's parameter",
      "interface I { m(s: State): void } class C implements I { m(v: View) {} }",
    ],
    ["an overload", "function f(s: State): void; function f(v: View) {}"],
    ["spread arguments", "const args: [State] = [s]; draw(...args);"],
    ["a loop variable", "let v: View; for (v of [s]);"],
    ["this", "function f(this: View) {} f.call(s);"],
    ["a tagged template", "const tag = (_: unknown, v: View) => 1; tag`${s}`;"],
    ["the more general of two elements", "declare const v: View; const all = [v, s];"],
    ["a default", "function f(v: View = s) {}"],
    ["a type guard", "declare function is(v: unknown): v is State; declare const v: View; is(v);"],
    ["Object.assign", "declare const v: View; Object.assign(v, s);"],
  ])("as %s", async (_, code) => {
    const notices = await expectRename("state.ts State.locked frozen", {
      ...STATE,
      "view.ts":
        "export type View = { §?: boolean; size: number };\nexport const draw = (v: View) => v.§;",
      "use.tsx": `${IMPORTS} ${code}`,
    });
    expect(notices).toEqual([
      "locked is also renamed at view.ts:1:22, since one type is used as the other.",
    ]);
  });
});

test("a chain of types is followed into files that do not import the first", () =>
  expectRename("state.ts State.locked frozen", {
    ...STATE,
    "view.ts": "export type View = { §?: boolean }; export const draw = (v: View) => v;",
    "row.ts": "export type Row = { §?: boolean };",
    "first.ts": `${IMPORTS} draw(s);`,
    "second.ts": `import type { Row } from "./row"; import type { View } from "./view";
      export const f = (v: View): Row => v;`,
  }));

test("a member of a union that the value cannot be stays", () =>
  expectRename("a.ts A.id key", {
    "a.ts": `export interface A { kind: "a"; §: 1 } interface B { kind: "b"; id: 1 }
      declare const a: A; const either: A | B = a; const back = either as A;`,
  }));

test("a test's expected value changes with the value that it is compared to", () =>
  expectRename("state.ts State.locked frozen", {
    ...STATE,
    "a.test.ts": `import type { State } from "./state"; declare const s: State;
      expect([s]).toEqual([{ §: true }]); expect(s).toHaveProperty("§"); (s as any).§;`,
  }));

test("a module that is passed as an interface takes that interface's member with it", () =>
  expectRename("a.ts run start", {
    "a.ts": "export function §() {}",
    "plugin.ts": "export interface Plugin { §?(): void }",
    "b.ts": `import * as a from "./a"; import type { Plugin } from "./plugin"; const all: Plugin[] = [a];`,
  }));

describe("a member that something else reads by name is refused", () => {
  test.each([
    [
      "A.method",
      `interface A { method?: string } (a: A) => fetch("/", { ...a });`,
      "a library declares method",
    ],
    ["A.x", "interface A { x: number } const a: A = new DOMPoint();", "a library declares x"],
    [
      "A.length",
      "interface A { length: number } (a: A) => Array.from(a);",
      "a library declares length",
    ],
    ["A.length", "const A = { 0: 1, length: 1 };", "array functions read length"],
    ["A.then", "class A { then() {} }", "await calls then"],
    [
      "A.children",
      "type A = { children?: 1 }; const B = (a: A) => null; createElement(B, null, 1);",
      "createElement passes",
    ],
    ["A.toJSON", "class A { toJSON() {} }", "JSON.stringify calls toJSON"],
    ["A.toString", "class A { toString() { return ''; } }", "conversion to a string"],
    [
      "A.next",
      "class A { next() {} [Symbol.iterator]() { return this; } }",
      "a loop over this iterator",
    ],
    [
      "A.children",
      "type A = { children?: string }; const B = (a: A) => null; <B>hi</B>;",
      "as children",
    ],
    [
      "A.key",
      "type A = { key?: string }; const B = (a: A) => null; <B key='' />;",
      "JSX reads key",
    ],
    [
      "A.connectedCallback",
      "class A extends HTMLElement { connectedCallback() {} }",
      "the browser reads",
    ],
  ])("%s in %s", async (symbol, code, reason) => {
    const { details } = await failure(
      run(`a.tsx ${symbol} other`, { "a.tsx": `${code} export {};` }),
    );
    expect(details[0]).toContain(reason);
  });

  test("as is an export of a module that a library is given", async () => {
    const files = {
      "a.ts": "export const method = 'PUT';",
      "b.ts": `import * as a from "./a"; fetch("/", a);`,
    };
    expect((await failure(run("a.ts method verb", files))).details[0]).toContain(
      "a library declares",
    );
  });

  test("as is a new name that a library would start to read", async () => {
    const files = {
      "a.ts": `export interface A { verb: string; body: "" } (a: A) => fetch("/", a);`,
    };
    expect((await failure(run("a.ts A.verb method", files))).details[0]).toContain(
      "this method would come to mean the renamed verb",
    );
  });
});

test.each([
  ["A.next", "export interface A { §?: A } (a: A) => a.§;"],
  ["A.then", "export interface A { §: string }"],
  ["A.children", "export type A = { §: A[] }; const B = (a: A) => null; <B §={[]} />;"],
  ["A.length", "export interface A { §: number } (a: A) => a.§ + [].length;"],
])("%s is renamed where nothing else reads it", async (symbol, code) =>
  expect(await expectRename(`a.tsx ${symbol} other`, { "a.tsx": code })).toEqual([]),
);
