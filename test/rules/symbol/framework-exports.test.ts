import { expect, test } from "vitest";
import { refusalOf } from "./templates/support.js";
import { expectRename } from "./world.js";

const using = (name, folder = "") => ({
  [`${folder}package.json`]: JSON.stringify({ devDependencies: { [name]: "*" } }),
});

test.each([
  ["next", "Next.js", "app/page.tsx", "generateMetadata"],
  ["next", "Next.js", "src/app/(shop)/[id]/layout.js", "revalidate"],
  ["next", "Next.js", "app/api/route.ts", "GET"],
  ["next", "Next.js", "app/opengraph-image.tsx", "size"],
  ["next", "Next.js", "pages/blog/[slug].jsx", "getStaticProps"],
  ["next", "Next.js", "src/middleware.ts", "config"],
  ["astro", "Astro", "src/pages/feed.xml.ts", "GET"],
  ["astro", "Astro", "src/content.config.ts", "collections"],
  ["@remix-run/dev", "React Router", "app/routes/_index.tsx", "loader"],
  ["@react-router/dev", "React Router", "app/root.tsx", "links"],
  ["@sveltejs/kit", "SvelteKit", "src/params/id.js", "match"],
  ["@sveltejs/kit", "SvelteKit", "src/hooks.ts", "reroute"],
])("%s (%s) keeps the export of %s that it reads: %s", async (dependency, title, path, name) => {
  const files = { ...using(dependency, "web/"), [`web/${path}`]: `export const ${name} = 1;` };
  expect(await refusalOf(`web/${path} ${name} other`, files)).toEqual([
    `web/${path}:1:14: ${title} reads ${name} by that name`,
  ]);
});

test.each([
  [`export * from "../lib";`, "lib.ts:1:14", " from app/route.ts"],
  [`export { GET } from "../lib";`, "app/route.ts:1:10", ""],
  [`import { GET } from "../lib"; export { GET };`, "app/route.ts:1:40", ""],
])("an export that a route passes on is kept: %s", async (route, place, through) => {
  const files = { ...using("next"), "lib.ts": "export const GET = 1;", "app/route.ts": route };
  expect(await refusalOf("lib.ts GET read", files)).toEqual([
    `${place}: Next.js reads GET by that name${through}`,
  ]);
});

test.each([
  ["const all = { GET: 1 };\nexport const { GET } = all;", "2:16"],
  ["const handler = 1;\nexport { handler as GET };", "2:21"],
])("an export is kept however it is declared: %s", async (route, place) => {
  const files = { ...using("next"), "app/route.ts": route };
  expect(await refusalOf("app/route.ts GET read", files)).toEqual([
    `app/route.ts:${place}: Next.js reads GET by that name`,
  ]);
});

test.each([
  ["express", "app/route.ts GET read", "export const § = 1;"],
  ["next", "app/helpers.ts GET read", "export const § = 1;"],
  ["next", "app/page.tsx metadata info", "const § = 1; export default §;"],
  ["next", "app/route.ts handler run", "const § = 1; export { § as GET };"],
  ["next", "middleware.ts middleware proxy", "export function §() {}"],
  ["astro", "src/pages/_parts/a.ts prerender early", "export const § = 1;"],
])("with %s, %s is made", async (dependency, rule, text) => {
  const [path] = rule.split(" ");
  expect(await expectRename(rule, { ...using(dependency), [path]: text })).toEqual([]);
});
