import { describe, expect, test } from "vitest";
import { expectRename, run } from "../world.js";
import { expectQuietRename, refusalOf, setup, USER } from "./support.js";

const API = { "api.ts": "export const § = (n?: unknown) => n;" };
const IMPORT = `import { § } from "./api";`;

describe("a name of the script", () => {
  test("follows into expressions, and not into text, attributes or other scopes", () =>
    expectQuietRename("api.ts money price", {
      ...API,
      "A.vue": `\ufeff${setup(
        IMPORT,
        `<p title="money" :a="§(1)" @click="§(); §()" :[§]="1">é money {{ §(2) }}</p>\r
        <!-- {{ money }} --><i v-pre>{{ money }}</i>
        <b v-for="(money, i) in §([])" :key="money">{{ money }}</b>
        <List v-slot="{ a: money }" :b="§">{{ money }}</List>
        <i :c="[1].map((money) => money)" :d="1 &lt; 2 &amp;&amp; §" :e="{ «money|money: price» }" />
        <i :«money|money="price"» v-if="§" /><i v-else-if="§" v-text="§" />`,
      )}<style>a { color: v-bind(§); top: v-bind('§() + "px"'); /* v-bind(money) */ }</style>`,
    }));

  test("follows into tags in the style of each", () =>
    expectQuietRename("api.ts IconButton GlyphKey", {
      ...API,
      "A.vue": setup(
        IMPORT,
        `<§>a</§><«icon-button|glyph-key»><i></i></«icon-button|glyph-key»><§.Part /><component :is="§" />`,
      ),
    }));

  test("is not taken for the component whose tag it could spell", () =>
    expectQuietRename("A.vue myBox handle", {
      "A.vue": setup(`import MyBox from "./MyBox.vue"; let §;`, `<my-box ref="§" />`),
    }));

  test("gets a capital where a kebab-case tag would be an HTML element", () =>
    expectQuietRename("api.ts IconButton Button", {
      ...API,
      "A.vue": setup(IMPORT, "<«icon-button|Button» /><p />"),
    }));

  test("follows into directives and refs", async () => {
    await expectQuietRename("A.vue vMyFocus vAutoFocus", {
      "A.vue": setup("const § = {};", `<input «v-my-focus|v-auto-focus»:a.b="1">`),
    });
    await expectQuietRename("A.vue field box", { "A.vue": setup("let §;", `<input ref="§">`) });
    await expectQuietRename("A.vue field box", {
      "A.vue": setup(`const § = useTemplateRef("field");`, `<input ref="field">{{ § }}`),
    });
  });

  test("stays behind its key in the Options API", () =>
    expectQuietRename("api.ts Card Tile", {
      ...API,
      "A.vue": `<template><Card /></template>
        <script>${IMPORT} export default { components: { «Card|Card: Tile» } }</script>`,
    }));

  test.each([
    ["a loop would capture", `<i v-for="price in 3">{{ money }}</i>`],
    ["a prop or a global has", "{{ money }} {{ price }}"],
    ["a registered component has", "<price />"],
  ])("keeps its local name if %s the new one", (_why, template) =>
    expectQuietRename("api.ts money price", {
      ...API,
      "A.vue": setup(`import { «§|§ as money» } from "./api";`, template),
    }),
  );

  test.each([
    [
      "a b",
      `<i v-for="b in 3">{{ a }}</i>`,
      "A.vue:4:21: this b would hide the a that is used at A.vue:4:32",
    ],
    ["a b", "{{ b }}", "A.vue:4:14: this b would come to mean a name in the script"],
    ["a b", `<i ref="b" />`, "A.vue:4:19: this b would come to mean a name in the script"],
    ["A Transition", "<A />", "A.vue:4:12: Transition cannot be written in place of A here"],
  ])("is refused for %s in %s", async (names, template, detail) => {
    const files = { "A.vue": setup("const a = 1, A = 2;", template) };
    expect(await refusalOf(`A.vue ${names}`, files)).toEqual([detail]);
  });

  test("is banned at each place in a template", async () => {
    const text = setup(`import { MyBox } from "./api";`, "<my-box></my-box> MyBox");
    const { matches } = await run("api.ts MyBox", { "api.ts": "export let MyBox;", "A.vue": text });
    expect(matches.map(({ start, end }) => text.slice(start, end))).toEqual([
      "MyBox",
      "my-box",
      "my-box",
    ]);
  });
});

describe("a member", () => {
  test("follows through refs, loops, slots and events", () =>
    expectQuietRename("user.ts User.name title", {
      ...USER,
      "List.vue": setup(
        `import type { User } from "./user";
        defineProps<{ users: User[] }>(); defineEmits<{ pick: [user: User] }>();`,
        `<slot v-for="user in users" :row="user" name="row">{{ user.§ }}</slot>`,
      ),
      "A.vue": setup(
        `import { ref, computed } from "vue"; import type { User } from "./user"; import List from "./List.vue";
        const user = ref<User>(); const all = computed((): User[] => []); const pet = { name: "" };`,
        `{{ user?.§ }} {{ pet.name }} <i v-for="{ «name|title: name» } of all">{{ name }}</i>
        <input name="name" v-model="all[0]['§']" @input="String($event.target.name)">
        <List :users="[{ §: '', age: 1 }]" @pick="String($event.§)"><template #row="{ row }">{{ row.§ }}</template></List>`,
      ),
    }));

  test("follows into a v-if that filters a loop, as in Vue 2", () =>
    expectQuietRename("user.ts User.name title", {
      ...USER,
      "A.vue": `<template><i v-for="user in all" v-if="user.§" /></template>
        <script lang="ts">import type { User } from "./user"; export default { data: () => ({ all: [] as User[] }) };</script>`,
    }));

  test("follows through the Options API", () =>
    expectQuietRename("user.ts User.name title", {
      ...USER,
      "A.vue": `<template>{{ a.§ }} {{ b.§ }} {{ c.§ }} {{ d.§ }} {{ e().§ }}</template>
        <script lang="ts">import { ref, type PropType } from "vue"; import type { User } from "./user";
        export default {
          props: { a: { type: Object as PropType<User>, required: true } },
          setup() { return { b: ref<User>() }; },
          data() { return { c: {} as User }; },
          computed: { d(): User { return this.a; } },
          methods: { e(): User { this.c.§; return this.c; } },
          watch: { "c.§"() {} },
        };</script>`,
    }));

  test("is named where it is read from a prop or a slot that has no type", async () => {
    const notices = await expectRename("user.ts User.name title", {
      ...USER,
      "Box.vue": `<script>export default { props: ["user"] }</script>\n<template><slot :row="user">{{ user.name }}</slot></template>`,
      "A.vue": setup(
        `import type { User } from "./user"; import Box from "./Box.vue"; let user: User;`,
        `<Box :user v-slot="{ row }">{{ row.name }}</Box>`,
      ),
    });
    expect(notices).toEqual([
      "name is read from a value whose type is not known, so it is not renamed at A.vue:4:46, Box.vue:2:37. Check by hand.",
    ]);
  });

  test("follows from a mixin", () =>
    expectQuietRename("mixin.js mixin.methods.greet hail", {
      "mixin.js": "export const mixin = { methods: { §() {} } };",
      "A.vue": `<template><a @click="§" /></template>
        <script>import { mixin } from "./mixin"; export default { mixins: [mixin], mounted() { this.§(); } }</script>`,
    }));
});

describe("a prop", () => {
  const PROPS = { "props.ts": "export interface Props { §?: boolean; wide?: boolean }" };
  const box = (script: string, template: string) =>
    setup(`import type { Props } from "./props"; ${script}`, template);
  const USES_BOX = `import Box from "./Box.vue";`;

  test("follows into its own template and its parents'", () =>
    expectQuietRename("props.ts Props.tall isHigh", {
      ...PROPS,
      "Box.vue": box(
        `const props = withDefaults(defineProps<Props>(), { §: true }); defineEmits(["update:§"]);`,
        `<i v-if="§ && props.§ && $props.§" @click="$emit('update:§', true)" />`,
      ),
      "Frame.vue": setup(USES_BOX, "<Box />"),
      "A.vue": setup(
        `${USES_BOX} import Frame from "./Frame.vue"; import { Other } from "library"; let tall = true;`,
        `<Box «tall|is-high» /><Box :«tall|is-high»="tall" /><Box :«tall|is-high="tall"» /><Box v-model:«tall|is-high»="tall" />
        <Box @update:«tall|is-high»="tall = $event" v-bind="{ §: true }" /><Frame «tall|is-high» /><Other tall /><i tall />`,
      ),
    }));

  test("gives v-model an argument", () =>
    expectQuietRename("props.ts Props.modelValue text", {
      ...PROPS,
      "Box.vue": box("defineProps<Props>();", "<i />"),
      "A.vue": setup(
        `${USES_BOX} let a;`,
        `<Box «v-model|v-model:text».trim="a" /><input v-model="a">`,
      ),
    }));

  test("is named where a parent does not import the component", async () => {
    const notices = await expectRename("props.ts Props.tall high", {
      ...PROPS,
      "Box.vue": box("defineProps<Props>();", "<i />"),
      "A.vue": `<template><box tall />\n<other tall /></template>`,
      "B.vue": setup(`import Crate from "@/Box.vue";`, "<Crate tall />"),
      "C.vue": `<script setup>${USES_BOX}</script><template lang="pug">\nBox(:tall="1")\np(tall)</template>`,
    });
    expect(notices).toEqual([
      "tall is in a template that was not read (it is written in pug), so it is not renamed at C.vue:2:6. Check by hand.",
      "tall is passed to a component that was not found, so it is not renamed at A.vue:1:16, B.vue:4:18. Check by hand.",
    ]);
  });

  test("is refused if the script has the new name", async () => {
    const files = {
      "props.ts": "export interface Props { tall: boolean }",
      "Box.vue": box("defineProps<Props>(); const high = 1;", "{{ tall }}"),
    };
    expect(await refusalOf("props.ts Props.tall high", files)).toEqual([
      "Box.vue:4:14: this tall would come to mean a name in the script",
    ]);
  });

  test("has events and slots that follow too", async () => {
    const files = (emit: string, slot: string) => ({
      "types.ts": `export interface Emits { ${emit}: [] } export interface Slots { ${slot}(): unknown }`,
      "Box.vue": setup(
        `import type { Emits, Slots } from "./types"; const emit = defineEmits<Emits>(); defineSlots<Slots>(); emit("${emit}");`,
        `<slot name="${slot}" /><a @click="$emit('${emit}')" />`,
      ),
      "A.vue": setup(USES_BOX, `<Box @${emit}="() => 1"><template #${slot}>a</template></Box>`),
    });
    await expectQuietRename("types.ts Emits.save keep", files("§", "top"));
    await expectQuietRename("types.ts Slots.top head", files("save", "§"));
  });
});
