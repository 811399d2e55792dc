import { expect, test } from "vitest";
import { findAstroScripts, findScriptBlocks } from "../../src/syntax/components.js";

test.each([
  ["two blocks", '<script>a</script>\n<script setup lang="ts">b</script >', ["js a", "ts b"]],
  ["a > in an attribute", `<script generic="T extends A<B>" lang='tsx'>a</script>`, ["tsx a"]],
  ["attributes on their own lines", "<script\r\n  setup\r\n  lang=ts\r\n>a</script>", ["ts a"]],
  [
    "long names",
    '<script lang="TypeScript">a</script><script type="text/typescript">b</script>',
    ["ts a", "ts b"],
  ],
  ["lang in another attribute", `<script data-lang="ts" title=' lang="ts"'>a</script>`, ["js a"]],
  [
    "other languages",
    '<script lang="coffee">a</script><script type="application/ld+json">{}</script>',
    [],
  ],
  ["a block that is commented out", "<!-- <script>a</script> --><script>b</script>", ["js b"]],
  ["a self-closing block", '<script src="./a.js" /><script>b</script>', ["js b"]],
  [
    "tags in the code",
    '<script>"<!--"; "<script>"; "</scripts>"</script>',
    ['js "<!--"; "<script>"; "</scripts>"'],
  ],
  ["similar names", "<Script>a</Script><script-view>b</script-view>", []],
  [
    "scripts in a Vue template",
    '<template><template v-if="a > b"><template /></template><script>a</script></template><script>b</script>',
    ["js b"],
  ],
  [
    "styles and docs",
    "<style>/* <script> */</style><docs><script>a</script></docs><script>b</script>",
    ["js b"],
  ],
  [
    "the page's head",
    "<svelte:head><script>a</script></svelte:head><script module>b</script>",
    ["js b"],
  ],
  [
    "Svelte expressions",
    '{@html `<script>${a}</script>`}<p title="<script>" on:click={() => a > "}"}>it\'s {a < b}</p><script>b</script>',
    ["js b"],
  ],
  ["a stray brace", "<p>{</p><script>a</script>", ["js a"]],
  [
    "a stray brace and an apostrophe",
    "<template><p>{ it's</p></template><script>'}'</script>",
    ["js '}'"],
  ],
  [
    "a pug template",
    '<template lang="pug">p <!-- {</template><script>a-->b</script>',
    ["js a-->b"],
  ],
  ["a template that never ends", "<template><script>a</script>", ["js a"]],
  ["a block that never ends", "<script>a", []],
])("%s", (_name, text, expected) => {
  const found = findScriptBlocks(text).map(
    ({ start, end, language }) => `${language} ${text.slice(start, end)}`,
  );
  expect(found).toEqual(expected);
});

test.each([
  ['---\nconst tag = "<script>";\n---\n<script>a</script>', ['\nconst tag = "<script>";\n', "a"]],
  ["---\n---\n{a && <p><script>b</script></p>}", ["\n", "b"]],
  ["---\na`\n---\n`\n---\n<p>`</p>", ["\na`\n---\n`\n"]],
  ["<p>---</p>\n<script>c</script>", ["c"]],
])("Astro's %j holds TypeScript", (text, expected) => {
  const found = findAstroScripts(text).map(({ start, end, language }) => [
    language,
    text.slice(start, end),
  ]);
  expect(found).toEqual(expected.map((code) => ["ts", code]));
});
