import { describe, expect, test } from "vitest";
import { expectRename } from "../world.js";
import { expectQuietRename, setup, USER } from "./support.js";

const API = { "api.ts": "export const § = () => 1;" };
const KEPT = `import { «§|§ as money» } from "./api";`;
const RULE = "api.ts money price";

describe("a template that cannot be read keeps the import's local name, and says why", () => {
  test.each([
    [
      "A.vue",
      `<script setup>${KEPT}</script>\n<template lang="pug">p {{ money() }}</template>`,
      "it is written in pug",
      "2:27",
    ],
    [
      "A.vue",
      setup(KEPT, "<p>money {{ money() }}"),
      "its compiler says: Element is missing end tag",
      "4:23",
    ],
    ["A.vue", setup(KEPT, "{{ money(( }}"), "that expression has a syntax error", "4:14"],
    [
      "A.svelte",
      `<script>${KEPT}</script>\n{#if money}money`,
      "its compiler says: Block was left open",
      "2:6",
    ],
  ])("%s: %s", async (path, text, reason, place) => {
    expect(await expectRename(RULE, { ...API, [path]: text })).toEqual([
      `money is in a template that was not read (${reason}), so it is not renamed at ${path}:${place}. Check by hand.`,
    ]);
  });
});

test("a prop is named in each form that an unread parent may give it", async () => {
  const notices = await expectRename("Box.svelte tall high", {
    "Box.svelte": "<script>export let §;</script>",
    "A.svelte": `<script>import Box from "./Box.svelte";</script>{#if a}\n<Box {tall} />\n<Box bind:tall />\n<Box tall />\n<i tall {tall}>tall`,
  });
  expect(notices).toEqual([
    expect.stringContaining(" at A.svelte:2:7, A.svelte:3:11, A.svelte:4:6. Check"),
  ]);
});

describe("markup that is not followed", () => {
  const inMarkup = (name: string, places: string) => [
    `${name} is in markup, where references are not followed, so it is not renamed at ${places}. Check by hand.`,
  ];

  test("is named at every place that can see the symbol", async () => {
    const notices = await expectRename(RULE, {
      ...API,
      "a.mdx": `import { money } from "./api";\n\nThe money is {money()}.\n\n\`\`\`js\n{money}\n\`\`\`\n`,
      "b.html": `<p money>money</p><script type="module">\nimport { money } from "./api";\nmoney();</script>`,
      "c.gjs": `import { money } from "./api";\n// money\n<template>{{money}}</template>`,
    });
    expect(notices).toEqual(
      inMarkup("money", "a.mdx:1:10, a.mdx:3:15, b.html:2:10, b.html:3:1, c.gjs:1:10, c.gjs:3:13"),
    );
  });

  test("is not named if it cannot see the symbol", () =>
    expectQuietRename(RULE, {
      ...API,
      "other.ts": "export const money = 1;",
      "a.mdx": `import { money } from "./other";\n\n{money}`,
      "b.html": `<input money="money"><script>const money = 1;</script>`,
      "c.astro": "<p>{money}</p>",
    }));

  test("is named for a global", async () => {
    const notices = await expectRename("a.js go run", {
      "a.js": "function §() {}",
      "a.html": `go <a onclick="go()">`,
    });
    expect(notices).toEqual(inMarkup("go", "a.html:1:16"));
  });

  test("has its front matter followed in Astro", async () => {
    const notices = await expectRename(RULE, {
      ...API,
      "a.astro": `---\nimport { § } from "./api";\n§();\n---\n<p>a</p>`,
      "b.astro": `---\n${KEPT}\n---\n<p>money {money()}</p>`,
    });
    expect(notices).toEqual(inMarkup("money", "b.astro:4:11"));
  });

  test("is named where it reads a member", async () => {
    const notices = await expectRename("user.ts User.name title", {
      ...USER,
      "a.astro": `---\nimport type { User } from "./user";\nlet user: User;\n---\n<input name="name">name {user.name}`,
      "b.html": "<p>{{ user.name }}</p>",
      "c.ts": "export const story = { template: `<p>name {{ user.name }}</p>` };",
    });
    expect(notices).toEqual(inMarkup("name", "a.astro:5:31, c.ts:1:51"));
  });
});
