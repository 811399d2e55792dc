import { describe, expect, test } from "vitest";
import { expectQuietRename, refusalOf, svelte, USER } from "./support.js";

const API = { "api.ts": "export const §: any = 1;" };
const IMPORT = `import { § } from "./api";`;

describe("a name of the script", () => {
  test("follows into tags, directives and shorthands, and not into other scopes", () =>
    expectQuietRename("api.ts fade blur", {
      ...API,
      "A.svelte": `\ufeff${svelte(
        IMPORT,
        `<p title="fade {§}" «{fade}|fade={blur}» use:§ transition:§={§} class:«fade|fade={blur}» on:click={§}>é fade {§}</p>\r
        <p style:«fade|fade={blur}» {...§} {@attach §}></p><input bind:value={§.a}>
        {#each § as fade, i (fade)}{fade}{:else}{§}{/each}{#each § as a, fade}{fade}{/each}
        {#await § then fade}{fade}{:catch { a = § }}{§}{/await}
        {#if §}{@const fade = 1}{fade}{:else if §}{@html §}{/if}{#key §}{@debug §}{/key}
        {#snippet row(fade: number)}{fade}{/snippet}{@render row(§)}
        <List let:fade a={§}>{fade}</List><svelte:element this={§} /><svelte:window onclick={§} />`,
      )}<style lang="scss">$a: 1; .fade { b: $a; }</style>`,
    }));

  test("follows into a store's subscriptions", () =>
    expectQuietRename("api.ts user person", {
      ...API,
      "A.svelte": svelte(
        `${IMPORT} $: a = $§.b; send({ «$user|$user: $person» });`,
        "{$§} <a «{$user}|$user={$person}»></a>",
      ),
    }));

  test("follows into components", () =>
    expectQuietRename("api.ts Card Tile", {
      ...API,
      "A.svelte": svelte(IMPORT, "<§><§ /></§><§.Part>a</§.Part><svelte:component this={§} />"),
    }));

  test("follows into a style that is in a string", () =>
    expectQuietRename("A.svelte css rules", {
      "A.svelte": svelte("let §;", "{@html `<style>${§}</style>`}"),
    }));

  test("may be declared by a reactive statement", () =>
    expectQuietRename("A.svelte twice double", {
      "A.svelte": svelte("let a = 1; $: § = a * 2;", "{§}"),
    }));

  test("does not become an HTML element", async () => {
    await expectQuietRename("api.ts Card card", {
      ...API,
      "A.svelte": svelte(`import { «§|§ as Card» } from "./api";`, "<Card />"),
    });
    expect(
      await refusalOf("A.svelte Card card", { "A.svelte": svelte("let Card;", "<Card />") }),
    ).toEqual(["A.svelte:4:2: card cannot be written in place of Card here"]);
  });
});

test("a member follows through runes, stores, blocks, slots and snippets", () =>
  expectQuietRename("user.ts User.name title", {
    ...USER,
    "List.svelte": svelte(
      `import type { User } from "./user"; export let user: User;`,
      "<slot row={user} />",
    ),
    "Grid.svelte": svelte(
      `import type { Snippet } from "svelte"; import type { User } from "./user";
      let { cell, user }: { cell: Snippet<[User]>; user: User } = $props();`,
      "{user.§} {@render cell(user)}",
    ),
    "A.svelte": svelte(
      `import { writable } from "svelte/store"; import type { User } from "./user";
      import List from "./List.svelte"; import Grid from "./Grid.svelte";
      let all = $state<User[]>([]); const first = $derived(all[0]); const store = writable<User>();
      let later: Promise<User>; $: copy = first;`,
      `{first.§} {$store.§} {copy.§} {#each all as { «name|title: name» }}{name}{/each}
      {#await later then user}{user.§}{/await} <input name="a" oninput={(e) => e.target.name}>
      <List user={{ §: "", age: 1 }} let:row>{row.§}</List>
      <Grid user={first}>{#snippet cell(user)}{user.§}{/snippet}</Grid>`,
    ),
  }));

describe("a prop", () => {
  const parent = svelte(
    `import Box from "./Box.svelte"; let tall = true;`,
    "<Box § /><Box §={tall} /><Box «{tall}|high={tall}» /><Box bind:«tall|high={tall}» /><i tall></i>",
  );

  test("of $props() follows into parents", () =>
    expectQuietRename("Box.svelte Props.tall high", {
      "Box.svelte": svelte(
        "interface Props { §: boolean } let { «tall|high: tall» = $bindable() }: Props = $props();",
        "{tall}",
      ),
      "A.svelte": parent,
    }));

  test("of export let follows into parents", () =>
    expectQuietRename("Box.svelte tall high", {
      "Box.svelte": "<script>export let § = false;</script>{§}",
      "A.svelte": parent,
    }));

  test("of export let follows into $$props, and onto an instance", () =>
    expectQuietRename("Box.svelte open show", {
      "Box.svelte": "<script>export let §;</script>{$$props.§}",
      "A.svelte": svelte(
        `import Box from "./Box.svelte"; let box: Box;`,
        "<Box bind:this={box} />{box.§} {$$props.open}",
      ),
    }));

  test("of $$Props takes its variable with it", () =>
    expectQuietRename("Box.svelte $$Props.tall high", {
      "Box.svelte": svelte("interface $$Props { §: boolean } export let § = false;", "{§}"),
      "A.svelte": parent,
    }));

  test("that content sets without naming it is refused", async () => {
    const files = {
      "Box.svelte": svelte(
        "interface Props { children: any } let { children }: Props = $props();",
        "",
      ),
      "A.svelte": svelte(`import Box from "./Box.svelte";`, "<Box>a</Box>"),
    };
    expect(await refusalOf("Box.svelte Props.children body", files)).toEqual([
      "A.svelte:4:1: body cannot be written in place of children here",
    ]);
  });
});
