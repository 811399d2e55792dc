import { expect, test } from "vitest";
import { expectQuietRename, refusalOf, setup, USER } from "./support.js";

const CONFIG = { "nuxt.config.ts": "export default defineNuxtConfig({});" };

test("an auto-import follows into the scripts and templates that see it", () =>
  expectQuietRename("app/utils/money.ts money price", {
    ...CONFIG,
    "app/utils/money.ts": "export const § = () => 1;",
    "app/utils/twice.ts": "export const twice = () => ({ a: §(), «money|money: price» });",
    "app/plugins/a.ts": `import { § } from "#imports"; §();`,
    "app/pages/a.vue": "<template>{{ §() }}</template>",
    "app/pages/b.vue": setup("const money = 1;", "{{ money }}"),
    "server/api/a.ts": "export default () => money();",
  }));

test("a member follows through an auto-import, and a prop into a component that is not imported", async () => {
  await expectQuietRename("user.ts User.name title", {
    ...CONFIG,
    ...USER,
    "composables/user.ts": `import type { User } from "../user"; export const useUser = () => ref<User>();`,
    "pages/a.vue": setup("const user = useUser();", "{{ user?.§ }}"),
  });
  await expectQuietRename("components/ui/Box.vue Props.tall high", {
    ...CONFIG,
    "components/ui/Box.vue": setup(
      "interface Props { §: boolean } defineProps<Props>();",
      "{{ § }}",
    ),
    "pages/a.vue": "<template><UiBox § /><lazy-ui-box § /></template>",
  });
});

test("a store is auto-imported if Pinia's module is a dependency", () =>
  expectQuietRename("stores/cart.ts useCart useBasket", {
    ...CONFIG,
    "package.json": `{ "dependencies": { "@pinia/nuxt": "*" } }`,
    "stores/cart.ts": "export const § = () => 1;",
    "pages/a.vue": setup("§();", ""),
  }));

test("an auto-import may not take the name of a global that is in use", async () => {
  const files = {
    ...CONFIG,
    "utils/a.ts": "export const load = 1;",
    "plugins/b.ts": "useFetch();",
  };
  expect(await refusalOf("utils/a.ts load useFetch", files)).toEqual([
    "plugins/b.ts:1:1: this useFetch would come to mean the export of utils/a.ts",
  ]);
});
