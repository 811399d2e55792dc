import { describe, expect, test } from "vitest";
import { expectDeclined, expectRewrite, run } from "../run-rule.js";

describe("text", () => {
  test.each([
    ['"$A" + $B', "`$A${$B}`", 'k = "row" + n', "k = `row${n}`"],
    ['f("$A")', "g(`$A{x}`)", 'f("a$"); f("`${b}")', "g(`a\\${x}`); g(`\\`\\${b}{x}`)"],
    ['f("$$$A")', "g($$$A)", `f('a"\\n'); f("")`, `g('a"\\n'); g("")`],
    ['f("$A")', "$A()", 'f("go")', "go()"],
    ["t(`$$$A`)", "t`$$$A`", "t(`a${b}`)", "t`a${b}`"],
    ['new RegExp("$A")', "/$A/", 'x = new RegExp("a/b.")', "x = /a\\/b./"],
    ["f(/$A/)", 'new RegExp("$A")', 'f(/\\d"/)', 'new RegExp("\\\\d\\"")'],
    ["id($A)", "$A", 'id("use strict"); id("use strict");', '("use strict"); "use strict";'],
  ])("%s → %s on %s", expectRewrite());

  test.each([
    ["t(`$A`)", 't("$A")', "t(`${key}`)", "holds a substitution"],
    ['f("$A")', "$A()", 'f("a b")', "not a valid name"],
    ['$S.split("$A")', "$S.split(/$A/)", 's.split(".")', "special in a regex"],
    ["f($A)", "g() /* $A */", "f(a /* b */ + c)", "cannot be written in a comment"],
    ["String.raw`$$$A`", '"$$$A"', "String.raw`\\n`", "cannot be written in a string"],
  ])("%s → %s on %s is declined", expectDeclined());

  test("the replacement of text is text", async () => {
    const code = { kind: "string_fragment", pattern: "$A" };
    const { text, declined } = await run({ code, replace: "http://it's/$A" }, `f("a", 'b')`);
    expect(text).toBe(`f("http://it's/a", 'b')`);
    expect(declined).toEqual([expect.stringContaining("would end it")]);
  });
});

describe("JSX", () => {
  test.each([
    [
      "<F>$A</F>",
      "$A",
      "f = () => <F>{{ a }}</F>; x = <F>{a + b}</F>.c",
      "f = () => ({ a }); x = (a + b).c",
    ],
    ["<>$$$C</>", "$$$C", "x = <>\n  a &amp;\n  b\n</>", 'x = "a & b"'],
    ["<>$$$C</>", "$$$C", "x = [<><>a</></>, <><>{b}</></>]", 'x = ["a", b]'],
    ["<>$$$C</>", "$$$C", "<p>a<>b</><> c </>\n</p>", '<p>ab{" c "}\n</p>'],
    ["<>$$$C</>", "$$$C", "<p>\n  <>a</>\n  <>b</>\n</p>", '<p>\n  a\n  {"b"}\n</p>'],
    [
      "<T v={$A} />",
      "<T>$A</T>",
      "[<T v={a + b} />, <T v={<i />} />]",
      "[<T>{a + b}</T>, <T><i /></T>]",
    ],
    ['<T v="$A" />', "<T>$A</T>", '[<T v="=a" />, <T v="a<b" />]', '[<T>=a</T>, <T>{"a<b"}</T>]'],
    ['<T v="$A" />', 'mk("$A")', '<T v="C:\\temp" />', 'mk("C:\\\\temp")'],
    ["<T>$$$C</T>", "<U v=$$$C />", "[<T>a</T>, <T>{b}</T>]", '[<U v="a" />, <U v={b} />]'],
    ["<T>$$$C</T>", '<U v="$$$C" />', '<T>"a" &hearts;</T>', '<U v="&quot;a&quot; &hearts;" />'],
    ["<T>$$$C</T>", "h(T, $$$C)", "<T>a {b}<i /></T>", 'h(T, "a ", b, <i />)'],
    ["h(T, $$$C)", "<T>$$$C</T>", "h(T, a, h(T, 1))", "<T>{a}<T>{1}</T></T>"],
    ["<T>$$$C</T>", "<U>\n  $$$C\n</U>", "<T>\n  a\n</T>", "<U>\n  a\n</U>"],
    [
      "<If c={$C}>$X</If>",
      "{$C && $X}",
      "[<If c={a}>b</If>, <p><If c={a}>{b}</If></p>]",
      '[a && "b", <p>{a && b}</p>]',
    ],
    ['"old"', 't("old")', '<a b="old" />', '<a b={t("old")} />'],
    ["<$T a />", "h($T)", "[<p a />, <P a />]", '[h("p"), h(P)]'],
    ["h($T)", "<$T />", '[h("p"), h(P)]', "[<p />, <P />]"],
  ])("%s → %j on %j", expectRewrite("a.tsx"));

  test.each([
    ['<T>{"$A"}</T>', "<T>$A</T>", '<T>{"{n}"}</T>', "cannot be written as JSX text"],
    ["<>$$$C</>", "$$$C", "x = <>a{b}</>", "not just one value"],
    ["<>$$$C</>", "$$$C", "x = <>&hearts;</>", "not certain"],
    ["<T>$$$C</T>", 't("$$$C")', "<T>a {b}</T>", "holds code"],
    ["<T>$$$C</T>", "<U v={$$$C} />", "<T></T>", "is empty"],
    ["<T $$$P />", "mk({ $$$P })", "<T a />", "(JSX attribute) to another (property)"],
    ["<B>$X</B>", "Hello $X", "x = <B>a</B>", "only stand between JSX tags"],
    ["f($A)", "<T>$A</T>", "f(/* why */ a)", "no place to go"],
    ["<T v={$A} />", '<U v="$A" />', "<T v={a} />", "would become plain text"],
    ["<S />", "", "<p>\n  a <S />\n  <b />\n</p>", "drop the space"],
    ["<S />", "", "<p>\n  <b />\n  <S /> a\n</p>", "drop the space"],
    ["h($T)", "<$T />", "h(tag)", "something else as a JSX tag"],
  ])("%s → %s on %s is declined", expectDeclined("a.tsx"));

  test("an attribute is replaced by an attribute", async () => {
    const code = { pattern: { context: "<a old={$V} />", selector: "jsx_attribute" } };
    const { text } = await run({ code, replace: "fresh={$V}" }, "<a old={b + c} />", "a.tsx");
    expect(text).toBe("<a fresh={b + c} />");
  });
});

describe("names and properties", () => {
  test.each([
    ["p('$N')", "q.$N", "p('user-id'); p('ok')", "q['user-id']; q.ok"],
    ["get($O, $K)", "$O?.$K", 'get(a, "b"); get(a, b + 1)', "a?.b; a?.[b + 1]"],
    ['f("$K")', "g({ $K: 1 })", 'f("a"); f("a-b")', 'g({ a: 1 }); g({ "a-b": 1 })'],
    ["f({ $K: 1 })", "o.$K", 'f({ "a-b": 1 }); f({ [k]: 1 })', 'o["a-b"]; o[k]'],
    ["$O.$P", "$O[$P]", "a.b", 'a["b"]'],
    ["React.$P", "$P", "React.useState(1)", "useState(1)"],
    ["const $A = $O.$A", "const { $A } = $O", "const a = o.a", "const { a } = o"],
    ["f($A)", "this.$A = $A", "f(a)", "this.a = a"],
    ["f({ $A })", "g($A)", "f({ a })", "g(a)"],
  ])("%s → %s on %s", expectRewrite());

  test.each([
    ["$O.$P", "get($O, $P)", "a.b", "could mean a variable or the string"],
    ["get($O, $K)", "$O.$K", "get(a, b)", "could mean a property of that name"],
    ["$O.$P", "has($O, $P) && $O.$P", "a.b", "could mean a variable or the string"],
    ["React.$P", "$P", "React.default", "not a valid name"],
    ["f($A)", "g({ $A })", "f(a.b)", "no key"],
    ["f({ $A })", "g($A)", "f({ a: 1 })", "is a property"],
    ["old", "a.b", "const old = 1", "not a valid name"],
    ["get($A)", "get$A()", "get(a.b)", "not a valid name"],
  ])("%s → %s on %s is declined", expectDeclined());

  test.each([
    ["shorthand_property_identifier", "flags.debug", "f({ a })", "f({ a: flags.debug })"],
    ["shorthand_property_identifier", "function () {}", "f({ a })", "f({ a: function () {} })"],
    ["shorthand_property_identifier", "b", "f({ a })", "f({ a: b })"],
    ["shorthand_property_identifier", "$A: 1", "f({ a })", "f({ a: 1 })"],
    ["shorthand_property_identifier_pattern", "b", "const { a = 1 } = c", "const { a: b = 1 } = c"],
  ])("a %s that becomes %s keeps its key", async (kind, replace, before, after) => {
    expect((await run({ code: { kind, pattern: "$A" }, replace }, before)).text).toBe(after);
  });

  test("a capture that is itself replaced keeps its key in a shorthand", async () => {
    const code = {
      any: [{ pattern: "f($A)" }, { pattern: "$A", regex: "^a$", kind: "identifier" }],
    };
    expect((await run({ code, replace: "g({ $A })" }, "f(a)")).text).toBe("g({ a: g({ a }) })");
  });
});

describe("expressions, types and statements", () => {
  test.each([
    ["lt($A, $B)", "$A < $B", "g(lt(a, b), c > (d), lt(a, b))", "g((a < b), c > (d), a < b)"],
    ["f($A, $B)", "g($B, $A)", "f(c > (d), a < b)", "g(a < b, (c > (d)))"],
    [
      "Maybe<$T>",
      "$T | null",
      "type A = B extends Maybe<infer U extends C> ? U : D",
      "type A = B extends (infer U extends C) | null ? U : D",
    ],
    [
      "id($A)",
      "$A",
      "@id(a[0]) @id(a.b()) @id(a().b) class A {}",
      "@(a[0]) @a.b() @(a().b) class A {}",
    ],
    ["merge($$$A)", "{ ...$$$A }", "x = merge(a, (b, c), d())", "x = { ...a, ...(b, c), ...d() }"],
    ["if ($C) $S", "$C && $S", "if (a) b = 1;", "a && (b = 1);"],
    ["f($$$A)", "g(\n  $$$A\n)", "f(\n  a,\n  b,\n);", "g(\n  a,\n  b,\n);"],
  ])("%s → %j on %j", expectRewrite());

  test.each([
    ["f($A)", "const t = pre();\nt.f($A);", "x = f(1)", "is a statement"],
    ["f($A)", "return ($A)", "x = f(1)", "is a statement"],
    ["if ($C) $S", "$C && $S", "if (a) throw b;", "is a statement"],
    ["$A as $T", "cast($A, $T)", "a as B | C", "is a type"],
    ["c.on", "c.isOn()", "[c.on] = z", "assigned to"],
    ["c.on", "c.isOn()", "({ k: c.on = 1 } = z)", "assigned to"],
    ["env.$K", 'get("$K")', "delete env.A", "it is deleted"],
    ["this.$P", 'get("$P")', "class A { #p; a = this.#p }", "private name"],
    ["f($A)", "g<typeof $A>()", "f(a | b)", "not a name"],
    ["set($A)", "$A = 1", "set(a())", "cannot be assigned to"],
    ["id($A)", "$A", "g(id(...a))", "spread"],
  ])("%s → %j on %s is declined", expectDeclined());
});

describe("Python", () => {
  test.each([
    ["set([$$$A])", "{$$$A}", 'f"{set([a, b])}"', 'f"{({a, b})}"'],
    ["id($A)", "$A", "a if id(b if c else d) else e", "a if (b if c else d) else e"],
    [
      "id($A)",
      "$A",
      "x = id(n := 5)\nif id(n := 5): id(n := 5)",
      "x = (n := 5)\nif n := 5: (n := 5)",
    ],
    ["id($A)", "$A", "a or id(lambda: 1)", "a or (lambda: 1)"],
    [
      "f($A)",
      "yield $A",
      "def g():\n  x = f(1)\n  y = [f(2)]",
      "def g():\n  x = yield 1\n  y = [(yield 2)]",
    ],
    ['f("$A")', 'f"$A{x}"', 'f("{a}")', 'f"{{a}}{x}"'],
    ['f(r"$A")', 'g("$A")', 'f(r"\\d")', 'g("\\\\d")'],
    ['f("$A")', 'f(r"$A")', 'f("\\d+")', 'f(r"\\d+")'],
    ['f("$A")', 'g("$A")', 'f("\\d")', 'g("\\d")'],
    ["dict($$$A)", "{$$$A}", "dict()", "{}"],
    ["dict($K=$V)", "{$K: $V}", "dict(a=1)", '{"a": 1}'],
    ["f($K=$V)", "$K = $V", "f(a=1)", "a = 1"],
    ["f($$$A)", "[*$$$A]", "f(a, b or c)", "[*a, *(b or c)]"],
    ["getattr($O, $N)", "$O.$N", 'getattr(a, "b")', "a.b"],
  ])("%s → %s on %j", expectRewrite("a.py", "python"));

  test.each([
    ["str($A)", "$A", "x = str(object=a)", "cannot stand as a value"],
    ["f($$$A)", "g($$$A, o)", "f(k=1)", "cannot stand as a value"],
    ["f($A)", "assert $A", "def t():\n  return f(a)", "is a statement"],
    ["f($A)", "if $A: g()", "a; f(1)", "shares its line"],
    ["get($A)", '$A["k"]', 'f"{get(a)}"', "would not hold together"],
    ['getattr($O, "$N")', "$O.$N", 'getattr(a, "class")', "not a valid name"],
    ["list($A)", "[$A]", "list(a for a in b)", "could mean a comprehension"],
    ["tuple([$$$A])", "($$$A)", "tuple([a])", "make it a tuple"],
    ["set([$$$A])", "{$$$A}", "set([])", "is a dictionary"],
    ['getattr($O, "$N")', "$O.$N", 'getattr(a, "__b")', "inside a class"],
    ["c.on", "c.is_on()", "del c.on", "assigned to"],
  ])("%s → %s on %j is declined", expectDeclined("a.py", "python"));
});

test("Go's raw and interpreted strings are converted", async () => {
  const inGo = (code: string) => `package p\n\nvar a = ${code}\n`;
  await expectRewrite("a.go", "go")(
    "f(`$A`)",
    'g("$A")',
    inGo('f(`\\"\n`)'),
    inGo('g("\\\\\\"\\n")'),
  );
  await expectDeclined("a.go", "go")('f("$A")', "g(`$A`)", inGo('f("`")'), "raw string");
});

test("Go's tokens do not merge", () =>
  expectRewrite("a.go", "go")(
    "id($A)",
    "$A",
    "package p\nvar x = a<id(-b)\n",
    "package p\nvar x = a< -b\n",
  ));

test("a Go statement is declined in an expression", () =>
  expectDeclined("a.go", "go")("f($A)", "return $A", "package p\nvar a = f(1)\n", "a statement"));

test("HTML's text and attributes are converted", async () => {
  const rewrite = expectRewrite("a.html", "html");
  await rewrite('<a title="$A"></a>', "<b>$A</b>", '<a title="a<b"></a>', "<b>a&lt;b</b>");
  await rewrite(
    "<b>$$$A</b>",
    '<a title="$$$A"></a>',
    '<b>"a"</b>',
    '<a title="&quot;a&quot;"></a>',
  );
});
