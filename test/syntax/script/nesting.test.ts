import { describe, expect, test } from "vitest";
import { findDeepNesting } from "../../../src/syntax/script/nesting.js";

const JSX = { jsx: true, types: false };
const TS = { jsx: false, types: true };
const TSX = { jsx: true, types: true };
const LEVELS = 50;
const nest = (open: string, close = "", times = 600) =>
  `${open.repeat(times)}b${close.repeat(times)}`;
const isDeep = (text: string, dialect = JSX) =>
  findDeepNesting(text, dialect, LEVELS) !== undefined;

test("the offset is that of the first bracket past the limit", () => {
  expect(findDeepNesting(nest("[", "]", LEVELS), JSX, LEVELS)).toBeUndefined();
  expect(findDeepNesting(nest("[", "]", LEVELS + 1), JSX, LEVELS)).toBe(LEVELS);
});

describe("nesting is found", () => {
  test.each([
    ["(", ")"],
    ["{", "}"],
    ["[1, ", "]"],
    ["`${", "}`"],
    ["<a>;", "</a>"],
    ["<a b=", "/>"],
    ["b + ", ""],
    ["", ".a"],
    ["", "()"],
    ["", "``"],
    ["a ? b : ", ""],
    ["(a, c) => ", ""],
    ["a = ", ""],
    ["if (a) b, c; else ", ""],
    ["if (a) b\nelse ", ""],
    ["if (a) do b; while (c); else ", ""],
    ["for (;;)\n", ""],
    ["typeof\n", ""],
    ["await ", ""],
    ["new ", ""],
    ["a:\n", ""],
    ['[")]", ', "]"],
    ["[/* ] */", "]"],
    ["[/[\\])]/, ", "]"],
    ["[<a>)]</a>, ", "]"],
    ["function () { if (a) /}/.b; return {} / ", "}"],
  ])("in %j … %j", (open, close) => expect(isDeep(nest(open, close))).toBe(true));

  test.each([
    ["A<B, ", ">"],
    ["keyof ", ""],
    ["a ? b : void\n", ""],
    ["if (a) x = class A\nimplements B {}; else ", ""],
    ["a ? f<A, B>() : ", ""],
  ])("in the types %j … %j", (open, close) => expect(isDeep(nest(open, close), TS)).toBe(true));

  test.each(["<p>`</p>", "<p>src/*</p>; /**/", "if (a) /`/.test(b)", "x = {} / 2", '"'])(
    "between two of %j",
    (decoy) => expect(isDeep(`${decoy};\n${nest("[", "]")};\n${decoy}`)).toBe(true),
  );

  test("where chains that are each short enough lie inside each other", () => {
    expect(isDeep(nest("(", `${" + a".repeat(200)})`, 5))).toBe(true);
  });
});

describe("length is not depth", () => {
  test.each([
    "f(a + b);",
    "const a = b ? c : d\n",
    "if (a) { b } else { c }",
    "while (a) b();",
    "function f() {}",
    "a = { b: [1, -2] }, ",
    "case 1: ",
    'x = "((([[[" + `{{{` + /[(]\\(/; // (((\n',
    "x = <p>it's :( <b/> </p>\n",
  ])("%j", (line) => expect(isDeep(line.repeat(600))).toBe(false));

  test.each(["a: Array<B>\n", "m(): void\n", "let f: <T>(a: T) => Set<T>;", "x = <T,>(a) => '(';"])(
    "%j, with types",
    (line) => expect(isDeep(line.repeat(600), TSX)).toBe(false),
  );

  test("a union, and the children of an element", () => {
    expect(isDeep(`type A = ${'"a" | '.repeat(600)}b`, TS)).toBe(false);
    expect(isDeep(`<ul>${"<li>{a}</li>".repeat(600)}</ul>`)).toBe(false);
  });
});
