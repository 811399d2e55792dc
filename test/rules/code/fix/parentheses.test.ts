import { describe, test } from "vitest";
import { expectDeclined, expectRewrite } from "../run-rule.js";

describe("around a capture", () => {
  test.each([
    ["f($X)", "!$X", "f(a && b); f(a); f((a, b))", "!(a && b); !a; !(a, b)"],
    ["f($A, $B)", "$A - $B", "f(a - b, c - d); f(a * b, c * d)", "a - b - (c - d); a * b - c * d"],
    [
      "f($A, $B)",
      "$A ** $B",
      "f(a ** b, c ** d); x = f(-a, -b)",
      "(a ** b) ** c ** d; x = (-a) ** -b",
    ],
    ["f($A)", "$A ** 2", "f(await a); f(a++)", "(await a) ** 2; a++ ** 2"],
    [
      "f($A, $B)",
      "$A ?? $B",
      "f(a || b, c && d); f(a ?? b, c | d)",
      "(a || b) ?? (c && d); a ?? b ?? c | d",
    ],
    ["f($A, $B)", "$A || $B", "f(a ?? b, c && d)", "(a ?? b) || c && d"],
    [
      "f($A)",
      "await $A",
      "f(a + b); f(a.b()); f(yield a)",
      "await (a + b); await a.b(); await (yield a)",
    ],
    [
      "f($A)",
      "new $A()",
      "f(a.b); f(a().b); f(a?.b); f(new A)",
      "new a.b(); new (a().b)(); new (a?.b)(); new (new A)()",
    ],
    [
      "f($A)",
      "$A.x",
      "f(new A); f(new A()); f(1); f(1.5); f(0x1)",
      "(new A).x; new A().x; (1).x; 1.5.x; 0x1.x",
    ],
    [
      "f($A)",
      "$A.x",
      "f(a as T); f(a satisfies T); f(a!); f(<T>a)",
      "(a as T).x; (a satisfies T).x; a!.x; (<T>a).x",
    ],
    [
      "f($A)",
      "$A.x",
      "f(a + b!); f(!a!.b); f(await g<T>(1))",
      "(a + b!).x; (!a!.b).x; (await g<T>(1)).x",
    ],
    ["f($A)", "$A as T", "f(a + b); f(a || b)", "a + b as T; (a || b) as T"],
    ["f($A)", "x + $A!", "f(a * b)", "x + (a * b)!"],
    ["f($A)", "$A | 1", "f(a as T); f(x == a as T)", "(a as T) | 1; (x == a as T) | 1"],
    ["f($A)", "$A.x", "f(a?.b); f(a?.b.c())", "(a?.b).x; (a?.b.c()).x"],
    ["f($A)", "$A ? -b : c", "f(a as T)", "(a as T) ? -b : c"],
    ["f($A)", "$A?.x", "f(a?.b)", "a?.b?.x"],
    ["$A.old()", "$A.fresh()", "a?.b.old().c", "a?.b.fresh().c"],
    ["$A.old", "$A.fresh", "x = 1 + a!.old; y = !b!.old", "x = 1 + a!.fresh; y = !b!.fresh"],
    ["$A as any", "$A", "x = c && d as any", "x = c && d"],
    ["$A as any", "$A as T", "x = c && d as any", "x = c && d as T"],
    [
      "f($A)",
      "$A()",
      "x = f(() => 1); x = f(function () {})",
      "x = (() => 1)(); x = function () {}()",
    ],
    [
      "f($A)",
      "() => $A",
      "f({ a }); f({ a }.a); f(a = 1)",
      "() => ({ a }); () => ({ a }.a); () => a = 1",
    ],
    [
      "f($A)",
      "$A.x",
      "f({ a }); f(function () {}); f(class {})",
      "({ a }).x; (function () {}).x; (class {}).x",
    ],
    ["f($A)", "$A ? 1 : 2", "f(a ? b : c); f(a ?? b)", "(a ? b : c) ? 1 : 2; a ?? b ? 1 : 2"],
    [
      "return $A",
      "return g($A)",
      "function h() { return a, b; }",
      "function h() { return g((a, b)); }",
    ],
    [
      "f($A);",
      "for (let i = $A; ; ) {}",
      "f(a in b); f(g(a in b));",
      "for (let i = (a in b); ; ) {} for (let i = g(a in b); ; ) {}",
    ],
    ["f($A)", "-$A", "x = f(-a); x = f(--a); x = f(+a)", "x = - -a; x = - --a; x = -+a"],
    ["f($A)", "1/$A", "f(/a/.x)", "1/ /a/.x"],
    ["f($A)", "`${$A}`", "f(a + b)", "`${a + b}`"],
    ["f($$$A)", "!$$$A", "f(a + b); f(a, b)", "!(a + b); !(a, b)"],
    [
      "Array<$T>",
      "$T[]",
      "let a: Array<A | B>, b: Array<() => A>, c: Array<A>, d: Array<keyof A>",
      "let a: (A | B)[], b: (() => A)[], c: A[], d: (keyof A)[]",
    ],
  ])("%s → %s on %s", expectRewrite());
});

describe("around the whole replacement", () => {
  test.each([
    [
      "f($A, $B)",
      "$A + $B",
      "f(p, q) * 3; f(p, q) + 3; 3 - f(p, q); g(f(p, q))",
      "(p + q) * 3; p + q + 3; 3 - (p + q); g(p + q)",
    ],
    [
      "f($A, $B)",
      "$A + $B",
      "(f(p, q)) * 3; a[f(p, q)]; x + f(p, q)!",
      "(p + q) * 3; a[p + q]; x + (p + q)!",
    ],
    [
      "f($A, $B)",
      "$A && $B",
      "x && f(a, b); x ?? f(a, b); !f(a, b)",
      "x && a && b; x ?? (a && b); !(a && b)",
    ],
    ["f($A, $B)", "$A + $B", "f(a, b) as any * 2", "(a + b) as any * 2"],
    ["f($A)", "$A < { p: $A }.p", "x = 1 + f(a | b)", "x = 1 + ((a | b) < { p: a | b }.p)"],
    ["f($A, $B)", "$A, $B", "g(f(a, b)); f(a, b);", "g((a, b)); a, b;"],
    [
      "f($A)",
      "$A",
      "f(a + b) * 2; f(a) * 2; f({ a }); x = () => f({ a })",
      "(a + b) * 2; a * 2; ({ a }); x = () => ({ a })",
    ],
    ["f($A)", "{ a: $A }", "f(1).a; x = f(1)", "({ a: 1 }).a; x = { a: 1 }"],
    [
      "f($A)",
      "await $A",
      "f(a).b; f(a) ** 2; x = f(a)",
      "(await a).b; (await a) ** 2; x = await a",
    ],
    ["f($A)", "$A?.x", "f(a).y; f(a)?.y; f(a)`t`", "(a?.x).y; a?.x?.y; (a?.x)`t`"],
    [
      "Old",
      "make()",
      "new Old(); new Old.A(); Old.a",
      "new (make())(); new (make()).A(); make().a",
    ],
    [
      "f($A, $B)",
      "$A in $B",
      "for (let i = f(a, b); f(a, b); ) {}",
      "for (let i = (a in b); a in b; ) {}",
    ],
    ["f($A)", "-$A", "x = 1-f(a); x = -f(a)", "x = 1- -a; x = - -a"],
    ["!$A", "not($A)", "function g() { return!a }", "function g() { return not(a) }"],
    ["f($A)", "$A || B", "class C extends f(A) {}", "class C extends (A || B) {}"],
    [
      "f($A)",
      "function () {}.bind($A)",
      "export default f(a);",
      "export default (function () {}.bind(a));",
    ],
    [
      "f($A)",
      "// why\ng($A)",
      "function h() { return f(a); }",
      "function h() { return (// why\ng(a)); }",
    ],
    [
      "Maybe<$T>",
      "$T | null",
      "let a: Maybe<A>[], b: Maybe<A>, c: B & Maybe<A>",
      "let a: (A | null)[], b: A | null, c: B & (A | null)",
    ],
  ])("%s → %s on %s", expectRewrite());

  test.each([
    [
      "<T>{$A}</T>",
      "t($A)",
      "x = <p><T>{a}</T></p>; y = <T>{a}</T>",
      "x = <p>{t(a)}</p>; y = t(a)",
    ],
    ["<b>$$$A</b>", "<strong>$$$A</strong>", "x = <b> a {b} </b>", "x = <strong> a {b} </strong>"],
    [
      "<Old $$$P />",
      "<New $$$P big />",
      "x = [<Old a='1' />, <Old />]",
      "x = [<New a='1' big />, <New big />]",
    ],
  ])("in JSX, %s → %s", expectRewrite("a.tsx"));
});

describe("nested matches", () => {
  test.each([
    ["f($A)", "g($A)", "f(f(f(1)) + f(2))", "g(g(g(1)) + g(2))"],
    ["f($A, $B)", "$A - $B", "f(f(a, b), f(c, d))", "a - b - (c - d)"],
    ["f($A, $B)", "$B * $A", "f(f(a, b) + 1, f(c, d).e)", "(d * c).e * (b * a + 1)"],
    ["f($A)", "$A", "f(f({ a }).a)", "({ a }.a)"],
    ["f(f($A))", "g($A)", "f(f(f(f(1))))", "g(g(1))"],
    ["f($A)", "[$A, $A]", "x = f(f(1))", "x = [[1, 1], [1, 1]]"],
  ])("%s → %s on %s", expectRewrite());
});

describe("where no parentheses would keep the meaning", () => {
  test.each([
    ["$A.length", "size($A)", "a?.b.length", "?. in $A"],
    ["$A?.x", "get($A)", "a?.x.y", "?. would no longer guard"],
    ["$A.x", "getX($A)", "a.x++", "assigned to"],
    ["$A.x", "$A?.x", "a.x = 1", "assigned to"],
    ["Array<$T>", "$T[]", "interface A extends Array<B> {}", "named type"],
    ["f($A)", "$A.length", "f(...a)", "spread"],
    ["f($A)", "g($A, 1)", "f(...a)", "spread"],
    ["f($$$A)", "!$$$A", "f()", "$$$A is empty"],
    ["f($A)", "pre(); g($A)", "x = f(1)", "is a statement"],
  ])("%s → %s on %s is declined", expectDeclined());
});
