import { describe, expect, it } from "vitest";
import { nameComponent } from "../../src/project/nuxt-names.js";
import { folder, moves, relocate } from "./project.js";

const config = (settings = "") => `export default defineNuxtConfig({${settings}});`;
const vue = (template: string, script = "") =>
  `${script && `<script setup lang="ts">${script}</script>\n`}<template>${template}</template>`;
const APP = { "nuxt.config.ts": config(), "app/components/InfoTip.vue": vue("<b />") };
const RENAME = { "app/components/InfoTip.vue": "app/components/help/Hint.vue" };
const run = (files, pairs = RENAME) => relocate({ ...APP, ...files }, moves(pairs));

it.each([
  ["base/foo/Button.vue", "BaseFooButton"],
  ["base/BaseButton.client.vue", "BaseButton"],
  ["form/input/index.vue", "FormInput"],
  ["UI/HTMLBox2.vue", "UIHTMLBox2"],
  ["item/item/Item.vue", "Item"],
])("Nuxt names %s %s", (path, name) => expect(nameComponent(path)).toBe(name));

describe("a component whose name changes", () => {
  it("is followed in every spelling, and nowhere else", async () => {
    const page = (Name: string, name: string) =>
      vue(
        `<${Name}\r\n title="<InfoTip>">é</${Name}><${name} /><Lazy${Name} /><lazy-${name}></lazy-${name}>` +
          `<component :is="resolveComponent('${Name}')" /><InfoTips /><!-- <InfoTip /> -->InfoTip`,
        `import type { InfoTip } from "x"; resolveComponent("${name}"); const label = "InfoTip";`,
      );
    const jsx = (name: string) => `export default () => <${name}>{h(${name})}</${name}>;`;
    const { changed, notices } = await run({
      "app/app.vue": page("InfoTip", "info-tip"),
      "app/x.tsx": jsx("InfoTip"),
    });
    expect(changed).toEqual({
      "app/app.vue": page("HelpHint", "help-hint"),
      "app/x.tsx": jsx("HelpHint"),
    });
    expect(notices).toEqual([]);
  });

  it("is left where the file has its own, or another app does", async () => {
    const { changed, notices } = await run({
      "app/a.vue": vue("<info-tip />", 'import InfoTip from "lib";'),
      "app/b.vue": `<script>export default { components: { InfoTip: x } }</script>${vue("<InfoTip />")}`,
      "docs/nuxt.config.ts": config(),
      "docs/app.vue": vue("<InfoTip />"),
    });
    expect([changed, notices]).toEqual([{}, []]);
  });

  it("is followed through #components", async () => {
    const { changed } = await run({
      "app/a.vue": vue("<InfoTip></InfoTip>", 'import { InfoTip } from "#components"; f(InfoTip);'),
      "app/b.ts": 'import { LazyInfoTip, InfoTip as T } from "#components"; f({ LazyInfoTip });',
    });
    expect(changed).toEqual({
      "app/a.vue": vue(
        "<HelpHint></HelpHint>",
        'import { HelpHint } from "#components"; f(HelpHint);',
      ),
      "app/b.ts":
        'import { LazyHelpHint as LazyInfoTip, HelpHint as T } from "#components"; f({ LazyInfoTip });',
    });
  });

  it("is never confused with an element", async () => {
    const { changed } = await run(
      { "app/components/Header.vue": "", "app/app.vue": vue("<header /><Header /><info-tip />") },
      {
        "app/components/Header.vue": "app/components/Top.vue",
        "app/components/InfoTip.vue": "app/components/Button.vue",
      },
    );
    expect(changed).toEqual({ "app/app.vue": vue("<header /><Top /><Button />") });
  });

  it("swaps names with another", async () => {
    const [a, b] = ["app/components/InfoTip.vue", "app/components/Other.vue"];
    const { changed } = await run(
      { [b]: "", "app/app.vue": vue("<InfoTip /><Other />") },
      { [a]: b, [b]: a },
    );
    expect(changed).toEqual({ "app/app.vue": vue("<Other /><InfoTip />") });
  });

  it("takes its name from a literal config, across layers", async () => {
    const { changed } = await relocate(
      {
        "ui/nuxt.config.ts": config(
          'srcDir: "src", components: [{ path: "~/kit", prefix: "K", pathPrefix: false }]',
        ),
        "ui/src/kit/a/Box.vue": "",
        "web/nuxt.config.ts": config('extends: ["../ui"]'),
        "web/app.vue": vue("<KBox />"),
      },
      moves({ "ui/src/kit/a/Box.vue": "ui/src/kit/b/Card.vue" }),
    );
    expect(changed).toEqual({ "web/app.vue": vue("<KCard />") });
  });

  it.each([
    ["Pug", { "app/a.vue": '<template lang="pug">\ninfo-tip\n</template>' }, "app/a.vue:2"],
    ["MDC", { "content/a.md": "# InfoTip\n::info-tip\n::\n```\n:info-tip\n```" }, "content/a.md:2"],
    [
      "a taken name",
      { "app/a.vue": vue("<InfoTip></InfoTip>", "const HelpHint = 1") },
      "app/a.vue:2",
    ],
    [
      "a clash",
      { "app/a.vue": vue("<InfoTip />"), "app/components/HelpHint.vue": "" },
      "app/a.vue:1",
    ],
    [
      "half a pair",
      { "app/a.vue": vue("<InfoTip />"), "app/components/InfoTip.server.vue": "" },
      "app/a.vue:1",
    ],
    [
      "a computed config",
      { "app/a.vue": vue("<InfoTip />"), "nuxt.config.ts": config("components: dirs()") },
      "app/a.vue:1",
    ],
  ])("is named, given %s", async (_, files, place) => {
    const { changed, notices } = await run(files);
    expect([changed, notices.map((notice) => notice.split(" ")[0])]).toEqual([{}, [place]]);
  });
});

it("a component that leaves the scanned folders, or the global one, has its uses named", async () => {
  const { notices } = await run(
    {
      "app/components/global/Star.vue": "",
      "app/a.vue": vue('<InfoTip />\n<Star /><component is="Star" />'),
    },
    {
      "app/components/InfoTip.vue": "app/ui/InfoTip.vue",
      "app/components/global/Star.vue": "app/components/Star.vue",
    },
  );
  expect(notices).toEqual([
    "app/a.vue:1 uses the auto-imported component InfoTip, which Nuxt will not find for this file at app/ui/InfoTip.vue.",
    "app/a.vue:2 uses the auto-imported component Star, which is no longer global at app/components/Star.vue.",
  ]);
});

it("an app that moves whole, or into Nuxt 4's layout, needs nothing", async () => {
  const files = {
    "a/components/X.vue": "",
    "a/utils/u.ts": "export const u = 1",
    "a/app.vue": vue("<X />{{ u }}"),
  };
  const all = { ...files, "a/nuxt.config.ts": config() };
  for (const pairs of [folder(all, "a", "b/c"), folder(files, "a", "a/app")]) {
    const { changed, notices } = await relocate(all, moves(pairs));
    expect([changed, notices.filter((notice) => notice.includes("auto-"))]).toEqual([{}, []]);
  }
});

it("each use of a composable that is no longer auto-imported is named", async () => {
  const files = {
    "app/composables/a.ts": "export const useA = 1; export type A = 1;",
    "app/composables/use-b.ts": "export default 1;",
    "app/composables/c.ts": "export const useC = 1;",
    "app/composables/index.ts": 'export * from "./c";',
    "app/a.vue": vue(
      "{{ useA }}\n{{ x.useA }} useA",
      "let a: A;\nuseB();\nuseC(); (useA) => useA;",
    ),
    "server/api/x.ts": "useA();",
  };
  const { notices } = await run(files, {
    "app/composables/a.ts": "app/composables/deep/a.ts",
    "app/composables/use-b.ts": "app/composables/use-d.ts",
    "app/composables/c.ts": "app/lib/c.ts",
  });
  expect(notices).toEqual([
    "app/a.vue:1 uses A, which Nuxt will no longer auto-import here from app/composables/deep/a.ts.",
    "app/a.vue:2 uses useB, which is auto-imported as useD from app/composables/use-d.ts.",
    "app/a.vue:4 uses useA, which Nuxt will no longer auto-import here from app/composables/deep/a.ts.",
  ]);
});

it("a file that moves to the server loses the app's auto-imports, but not the shared ones", async () => {
  const files = {
    "app/utils/a.ts": "export const a = 1;",
    "shared/utils/s.ts": "export const s = 1;",
    "app/x.ts": "s;\na;",
  };
  expect((await run(files, { "app/x.ts": "server/x.ts" })).notices).toEqual([
    "app/x.ts:2 uses a, which Nuxt will no longer auto-import here from app/utils/a.ts.",
  ]);
});

it("layouts and middleware follow where a page names them", async () => {
  const page = (layout: string, guard: string) =>
    vue(
      `<NuxtLayout name="${layout}" />`,
      `definePageMeta({ layout: "${layout}", middleware: ["x", "${guard}"] }); setPageLayout("${layout}"); chart({ layout: "wide" });`,
    );
  const pairs = {
    "app/layouts/wide.vue": "app/layouts/full/Page.vue",
    "app/layouts/default.vue": "app/layouts/main.vue",
    "app/middleware/auth.ts": "app/middleware/signedIn.ts",
  };
  const files = Object.fromEntries(Object.keys(pairs).map((path) => [path, ""]));
  const { changed, notices } = await run(
    { ...files, "app/pages/a.vue": page("wide", "auth"), "app/b.ts": 'to.meta.layout = "wide";' },
    pairs,
  );
  expect(changed).toEqual({ "app/pages/a.vue": page("full-page", "signed-in") });
  expect(notices).toEqual([
    'app/b.ts:1 names the layout "wide", which is named full-page at app/layouts/full/Page.vue.',
    "app/layouts/default.vue:1 is the layout of every page that names none, and will no longer be.",
  ]);
});

it("a tag that a module may have given a moved component is named, unless it is used by its own name", async () => {
  expect((await run({ "app/a.vue": vue("<AcmeInfoTip />") })).notices).toEqual([
    "app/a.vue:1 uses <AcmeInfoTip>, which may be app/components/InfoTip.vue, and that moves to app/components/help/Hint.vue.",
  ]);
  expect((await run({ "app/a.vue": vue("<AcmeInfoTip /><InfoTip />") })).notices).toEqual([]);
});

it("components that shadcn-nuxt names by their exports keep their tags", async () => {
  const files = {
    "nuxt.config.ts": config('modules: ["shadcn-nuxt"]'),
    "app/components/ui/button/Button.vue": "",
    "app/a.vue": vue("<UiButton />"),
  };
  const { changed, notices } = await run(files, {
    "app/components/ui/button/Button.vue": "app/components/ui/button/B.vue",
  });
  expect([changed, notices]).toEqual([{}, []]);
});
