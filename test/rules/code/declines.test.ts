import { describe, expect, test } from "vitest";
import { expectDeclined, run } from "./run-rule.js";

describe("a fix that would break its file is declined, and the others are made", () => {
  test.each([
    [
      "go($A);",
      "const t = make($A);",
      "go(1);\ngo(2);\n{ go(3); }\n",
      "const t = make(1);\ngo(2);\n{ const t = make(3); }\n",
      "declare `t` twice",
    ],
    [
      "var $A = $B",
      "let $A = $B",
      "function f(a) { var a = 1; var b = 2; }",
      "function f(a) { var a = 1; let b = 2; }",
      "declare `a` twice",
    ],
    [
      "f($A)",
      "await g($A)",
      "function a() { f(1); }\nasync function b() { f(2); }",
      "function a() { f(1); }\nasync function b() { await g(2); }",
      "syntax error",
    ],
    [
      "stop();",
      "break;",
      "stop();\nfor (;;) { stop(); }",
      "stop();\nfor (;;) { break; }",
      "syntax error",
    ],
    [
      "async function $F() { $$$B }",
      "function $F() { $$$B }",
      "async function a() { await x; }\nasync function b() { y; }",
      "async function a() { await x; }\nfunction b() { y; }",
      "syntax error",
    ],
  ])("%s → %s", async (code, replace, before, after, reason) => {
    expect(await run({ code, replace }, before, "a.mjs")).toMatchObject({
      text: after,
      declined: [expect.stringContaining(reason)],
    });
  });

  test("a redeclaration that was already there declines nothing", async () => {
    const { text } = await run({ code: "f($A)", replace: "g($A)" }, "let a = f(1); let a;");
    expect(text).toBe("let a = g(1); let a;");
  });

  test("a fix may not end a component's script", () =>
    expectDeclined("a.vue")("f()", 'g("</script>")', "<script>f()</script>", "end the script"));

  test("in Go, a name may not be declared twice", async () => {
    const inMain = (body: string) => `package main\n\nfunc main() {\n\t${body}\n}\n`;
    const rule = { code: "f($A)", replace: "t := g($A)", language: "go" };
    const { text, declined } = await run(rule, inMain("f(1)\n\tf(2)"), "a.go");
    expect([text, declined.length]).toEqual([inMain("t := g(1)\n\tf(2)"), 1]);
  });
});
