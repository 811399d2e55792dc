import { expect, test } from "vitest";
import { compileContext, expectRename, run } from "../world.js";
import { symbolKind } from "../../../../src/rules/symbol/kind.js";
import { CORE, expectQuietRename, refusalOf, setup, svelte, USER } from "./support.js";

const depending = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((n) => [n, "*"])) }),
});
const placesIn = (notices) => notices.map((notice) => notice.match(/[^\s]+:\d+:\d+/g).join(" "));

test("a store's member is reported where a string of its own section names it", async () => {
  const notices = await expectRename("store.js actions.add put", {
    ...depending("vuex"),
    "store.js": "export const actions = { §() {} };\nexport const mutations = { add() {} };",
    "a.js": `mapActions("cart", ["add"]);\nmapMutations(["add"]);\nstore.dispatch("cart/add", "add");\nmapActions("add", { add: "b" });`,
  });
  expect(notices).toEqual([
    "add may be read from its store by name, so it is not renamed at a.js:1:22, a.js:3:17. Check by hand.",
  ]);
});

test("Pinia's helpers count only for the store that has the member", async () => {
  const notices = await expectRename("cart.ts CartState.code promo", {
    ...depending("pinia"),
    "cart.ts": "export interface CartState { §: string }\nexport const useCart = 1;",
    "a.js": `mapState(useCart, ["code"]);\nmapState(useOther, ["code"]);`,
  });
  expect(placesIn(notices)).toEqual(["a.js:1:21"]);
});

test("a prop is reported where a test passes it to its component", async () => {
  const notices = await expectRename("Box.vue Props.tall high", {
    ...depending("@vue/test-utils"),
    "Box.vue": setup("interface Props { §?: boolean } defineProps<Props>();", ""),
    "a.js": `import Box from "./Box.vue";\nmount(Box, { props: { tall: 1 } }).setProps({ tall: 2 });\nmount(Other, { props: { tall: 1 } });`,
    "b.js": "wrapper.setProps({ tall: 2 });",
  });
  expect(notices.at(-1)).toBe(
    "tall may be reached on its component by name, so it is not renamed at a.js:2:23, a.js:2:47. Check by hand.",
  );
  expect(notices.join()).not.toMatch(/a\.js:3|b\.js/);
});

test("an event follows into v-on's object, and is reported where a string names it", async () => {
  const notices = await expectRename("Box.vue Events.save store", {
    "Box.vue": setup("type Events = { §: [] }; defineEmits<Events>();", ""),
    "a.vue": setup(`import Box from "./Box.vue";`, `<Box v-on="{ §: f }" @x="$emit('save')" />`),
    "a.js": `import Box from "./Box.vue";\nwrapper.vm.$emit("save");`,
  });
  expect(placesIn(notices)).toEqual(["a.js:2:19"]);
});

test("a component's method is reported where $refs reaches it", async () => {
  const notices = await expectRename("Box.vue Box.open show", {
    "Box.vue": `<script lang="ts">\nexport default class Box { §() {} }\n</script>`,
    "a.vue": `<script>\nimport Box from "./Box.vue";\nexport default { mounted() { this.$refs.box.open(); } };\n</script>`,
  });
  expect(notices).toEqual([
    expect.stringContaining("by name, so it is not renamed at a.vue:3:45."),
  ]);
});

test("an input is reported at the routes that bind it, if the router binds inputs", async () => {
  const files = {
    "page.ts": `${CORE}@Component({ template: "" }) export class Page { @Input() § = ""; }`,
    "routes.ts": `[{ path: "a/:id", component: Page,\nresolve: { id: f } },\n{ path: "b/:id", component: Other }];`,
  };
  await expectQuietRename("page.ts Page.id key", files);
  const binding = { ...files, "main.ts": "withComponentInputBinding();" };
  expect(placesIn(await expectRename("page.ts Page.id key", binding))).toEqual([
    "routes.ts:1:11 routes.ts:2:12",
  ]);
});

test("a free use of an export is reported only where unplugin-auto-import may provide it", async () => {
  const files = {
    "dark.ts": "export const § = () => 1;",
    "a.ts": "useDark();\n(useDark) => useDark;",
    "b.vue": "<template>{{ useDark() }}</template>",
  };
  const rule = "dark.ts useDark useNight";
  await expectQuietRename(rule, files);
  const withPlugin = { ...files, ...depending("unplugin-auto-import") };
  expect(placesIn(await expectRename(rule, withPlugin))).toEqual(["a.ts:1:1 b.vue:1:14"]);
  await expectQuietRename(rule, {
    ...withPlugin,
    "auto-imports.d.ts": `// unplugin-auto-import\nexport {};\ndeclare global { const useDark: typeof import("./other").x }`,
  });
});

test("a member follows from SvelteKit's load functions into the data of pages", () =>
  expectQuietRename("user.ts User.name title", {
    ...USER,
    "r/+layout.server.ts": `import type { User } from "../user";\nimport type { LayoutServerLoad } from "./$types";\nexport const load: LayoutServerLoad = async (event) => ({ user: {} as User });`,
    "r/a/+page.js": `/** @type {import("./$types").PageLoad} */\nexport const load = async e => ({ me: (await e.parent()).user, n: (await e.parent()).user.§ });`,
    "r/a/+page.svelte": "<script>export let data;</script>{data.user.§} {data.me.§}",
    "r/b/+page.svelte": svelte("let { data } = $props();", "{data.user.§}"),
    "d/+page.ts": `import type { User } from "../user"; import type { PageLoad } from "./$types";\nexport const load = (() => ({ user: {} as User })) satisfies PageLoad;`,
    "d/+page.svelte": svelte(
      `import type { PageProps } from "./$types"; let { data }: PageProps = $props();`,
      "{data.user.§}",
    ),
    "r/c/+page.ts": "export const load = () => ({ user: { name: 1 } });",
    "r/c/+page.svelte": svelte("let { data } = $props();", "{data.user.name}"),
  }));

test("a form action is reported at the URLs that post to it", async () => {
  const notices = await expectRename("a/+page.server.ts actions.save store", {
    "a/+page.server.ts": `import type { Actions } from "./$types"; export const actions = { §() {} } satisfies Actions;`,
    "a/+page.svelte": `<form action="?/save"></form>`,
    "b/+page.svelte": `<form action="?/save"></form>\n<form action="/a?/save"></form>`,
  });
  expect(placesIn(notices)).toEqual(["a/+page.svelte:1:17 b/+page.svelte:2:19"]);
});

test("a form's control is reported where a template or get() names it", async () => {
  const forms = `${CORE}import { FormControl } from "@angular/forms";\n`;
  const notices = await expectRename("a.ts Login.user login", {
    "a.ts": `${forms}export interface Login { §: FormControl }\n@Component({ templateUrl: "a.html" }) class A { a = form.get("user"); b = paramMap.get("user") }`,
    "a.html": `<input formControlName="user" name="user">`,
    "b.ts": `${forms}const form = fb.group({ user: [""] }); form.get("user");`,
  });
  expect(notices.filter((notice) => notice.includes("control"))).toEqual([
    "user may be the name of a form's control, so it is not renamed at a.ts:4:63, a.html:1:25. Check by hand.",
  ]);
});

test("a member is reported where a template reads it from an untyped variable of the script", async () => {
  const script = `import type { User } from "./user"; import { use } from "lib";\nconst one = use<User>(), all: any[] = use<User[]>();`;
  const notices = await expectRename("user.ts User.name title", {
    ...USER,
    ...depending("lib"),
    "a.vue": setup(script, "{{ one.name }} {{ all[0].name }}"),
    "b.svelte": svelte(script, "{$one.name}"),
  });
  expect(placesIn(notices)).toEqual(["a.vue:5:18 a.vue:5:36 b.svelte:5:7"]);
});

test("a member is reported where it is read from a Svelte prop whose default is empty", async () => {
  const notices = await expectRename("user.ts User.name title", {
    ...USER,
    "Box.svelte": "<script>export let all = [], one = null;</script>\n{all[0].name} {one.name}",
    "a.svelte": svelte(
      `import type { User } from "./user"; import Box from "./Box.svelte"; let one: User;`,
      "<Box all={[one]} {one} />",
    ),
  });
  expect(placesIn(notices)).toEqual(["Box.svelte:2:9 Box.svelte:2:20"]);
});

test("a member is reported where it is read from untyped state that starts empty", async () => {
  const load = `import { users } from "./list";`;
  const notices = await expectRename("user.ts User.name title", {
    ...USER,
    "list.ts": `import type { User } from "./user"; export const users: User[] = [];`,
    "a.vue": `<script setup>${load} import { ref } from "vue"; const all = ref([]); all.value = users;</script>\n<template><i v-for="u in all">{{ u.name }}</i></template>`,
    "b.vue": `<script>${load} export default { data: () => ({ one: null }), created() { this.one = users[0]; } };</script>\n<template>{{ one.name }}</template>`,
  });
  expect(placesIn(notices)).toEqual(["a.vue:2:36 b.vue:2:18"]);
});

test("a method is reported where a spy of its class lists it", async () => {
  const notices = await expectRename("a.ts Auth.login enter", {
    "a.ts": "export class Auth { §() {} }",
    "b.js": `jasmine.createSpyObj("Auth", ["login"]);\njasmine.createSpyObj("Other", ["login"]);`,
  });
  expect(placesIn(notices)).toEqual(["b.js:1:32"]);
});

test.each([
  ["+page.ts load get", "export const load = 1;", "1:14: SvelteKit reads load"],
  ["+page.svelte data info", svelte("export let data;", ""), "2:12: SvelteKit reads data"],
  [
    "+page.svelte P.data info",
    svelte("let { data }: P = $props(); type P = { data: 1 };", ""),
    "2:7: SvelteKit reads data",
  ],
  [
    "a.ts A.transform run",
    `${CORE}@Pipe({})\nclass A { transform() {} }`,
    "3:11: Angular reads transform",
  ],
  ["a.ts A.ngOnInit init", `${CORE}class A { ngOnInit() {} }`, "2:11: Angular reads ngOnInit"],
])("a name that the framework reads is refused: %s", async (rule, text, reason) => {
  const [path] = rule.split(" ");
  expect(await refusalOf(rule, { [path]: text })).toEqual([`${path}:${reason} by that name`]);
});

test("without Vue, a member follows through inject, and a mixin's beside a store's helpers", async () => {
  await expectQuietRename("user.ts User.name title", {
    ...USER,
    "a.vue": setup(
      `import { inject, type InjectionKey } from "vue"; import type { User } from "./user";\nconst user = inject(Symbol() as InjectionKey<User>);`,
      "{{ user.§ }}",
    ),
  });
  await expectQuietRename("m.js mixin.methods.next go", {
    "m.js": "export const mixin = { methods: { §() {} } };",
    "a.vue": `<script>import { mixin } from "./m"; import { mapActions } from "vuex";\nexport default { mixins: [mixin], methods: { ...mapActions(["a"]), b() { this.§(); } } };</script><template>{{ §() }}</template>`,
  });
});

test("a standing rule sees a file in scope whose only mention is in kebab case", async () => {
  const files = {
    "Box.vue": setup("interface Props { isTall: boolean } defineProps<Props>();", ""),
    "a.vue": setup(`import Box from "./Box.vue";`, "<Box is-tall />"),
  };
  const { after } = await run("Box.vue Props.isTall isHigh", files, { scope: ["a.vue"] });
  expect(after["a.vue"]).toContain("<Box is-high />");
  const ban = await symbolKind.compile({ symbol: "Props.isTall", in: "Box.vue" }, compileContext());
  expect(ban.project.requiredLiterals.groups).toEqual([expect.arrayContaining(["is-tall"])]);
});
