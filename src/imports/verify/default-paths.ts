// Tools find some files by their place alone. Nothing refers to those, so nothing can follow them.
import { baseName, folderOf, isWithin, stripFolder } from "../../base/paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { dependsOn, packagesAround } from "../../project/resolve/packages.js";
import { isToolConfig } from "../../project/tool-config.js";
import { fieldOf, membersOf } from "../../syntax/json.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "../notices/notice.js";

/** A tool's package, the paths in a project that it looks at, and the settings that change those. */
type DefaultPath = readonly [tool: string, paths: RegExp, settings?: RegExp];

const DEFAULT_PATHS: readonly DefaultPath[] = [
  ["vite", /^index\.html$/, /\b(?:root|input)\s*:/],
  ["vite", /^public\//, /\b(?:root|publicDir)\s*:/],
  ["webpack", /^src\/index\.[jt]sx?$/, /\bentry\b/],
  ["react-scripts", /^src\/(?:index|setupTests|setupProxy)\.[jt]sx?$|^public\//],
  ["@vue/cli-service", /^src\/main\.[jt]s$|^public\//, /\b(?:entry|pages)\b/],
  ["@nestjs/cli", /^src\/main\.ts$/],
  [
    "@sveltejs/kit",
    /^src\/(?:(?:app|error)\.html$|(?:hooks|service-worker)[./]|params\/)|^static\//,
    /\bfiles\s*:/,
  ],
  ["@sveltejs/kit", /^src\/routes\/(?:.*\/)?\+[^/]*$/, /\broutes\s*:/],
  ["next", /^(?:src\/)?(?:middleware|proxy|instrumentation|mdx-components)\.[jt]sx?$|^public\//],
  [
    "next",
    /^(?:src\/)?(?:pages\/|app\/(?:.*\/)?(?:page|layout|route|loading|error|not-found|template|default)\.\w+$)/,
  ],
  [
    "nuxt",
    /^(?:app\/)?(?:(?:app|error)\.vue$|app\.config\.|pages\/|plugins\/[^/]+$)|^public\//,
    /\b(?:srcDir|dir)\s*:/,
  ],
  [
    "nuxt",
    /^(?:server\/(?:api|routes|middleware|plugins)\/|modules\/[^/]+(?:\/index\.\w+)?$)/,
    /\b(?:srcDir|serverDir)\s*:/,
  ],
  [
    "astro",
    /^src\/(?:pages\/|middleware[./]|content\.config\.)|^public\//,
    /\b(?:srcDir|publicDir)\s*:/,
  ],
  ["cypress", /^cypress\/support\/(?:e2e|component)\.[jt]sx?$/, /\bsupportFile\b/],
  ["cypress", /^cypress\/e2e\/.*\.cy\./, /\bspecPattern\b/],
  ["cypress", /^cypress\/fixtures\//, /\bfixturesFolder\b/],
  [
    "jest",
    /(?:^|\/)__tests__\/.*\.[jt]sx?$|[./](?:test|spec)\.[cm]?[jt]sx?$/,
    /\btest(?:Match|Regex)\b/,
  ],
  ["vitest", /\.(?:test|spec)\.[cm]?[jt]sx?$/, /\binclude\b/],
];

/** Returns one notice for each default place of a package that files leave. */
export function checkDefaultPaths(context: MoveContext): MoveNotice[] {
  const byPlace = new Map<string, { move: Relocation; message: string; count: number }>();
  for (const move of context.moves.moved.values()) {
    const [place, message] = findLeftPlace(context, move) ?? [];
    if (place === undefined || message === undefined) continue;
    const key = `${packagesAround(context.before.packages, move.from)[0]?.folder}\0${place}`;
    const known = byPlace.get(key) ?? { move, message, count: 0 };
    byPlace.set(key, { ...known, count: known.count + 1 });
  }
  return [...byPlace.values()].map(({ move, message, count }) => {
    const more = count > 1 ? ` (the first of ${count} such files)` : "";
    return noticeAt("place", move.from, "", 0, `moves to ${move.to}, ${message}${more}`);
  });
}

function findLeftPlace(
  { before, after }: MoveContext,
  { from, to }: Relocation,
): [string, string] | undefined {
  const [home, newHome] = [
    packagesAround(before.packages, from)[0],
    packagesAround(after.packages, to)[0],
  ];
  const [folder, newFolder] = [home?.folder ?? "", newHome?.folder ?? ""];
  const [old, next] = [stripFolder(folder, from), stripFolder(newFolder, to)];
  if (old === next) return undefined;
  const isMainConfig = isToolConfig(from) && /^\w+\.config\.\w+$/.test(old);
  if (
    isMainConfig &&
    (folderOf(next) !== "" || baseName(to).split(".")[0] !== old.split(".")[0] || !isToolConfig(to))
  )
    return [old, "where its tool does not look for it by default"];
  const hasImplicitMain =
    home?.name && !home.isPrivate && !home.hasExports && !fieldOf(home.json, "main");
  if (hasImplicitMain && old === "index.js")
    return [old, `but a package without "main" is entered through index.js`];
  const left = DEFAULT_PATHS.find(
    (row) => row[1].test(old) && !row[1].test(next) && usesDefault(before, from, row),
  );
  return left && [left[1].source, `where ${left[0]} does not look for it by default`];
}

/** True if the project around `file` uses the tool, and no config of the tool has one of the settings. */
function usesDefault(model: ProjectModel, file: string, [tool, , settings]: DefaultPath): boolean {
  // The config of `@sveltejs/kit` is svelte.config.js.
  const name = /[a-z]+?(?=js\/|\W|$)/.exec(tool)?.[0];
  const configs = [...model.toolConfigs.values()]
    .filter(({ path, home }) => isWithin(home, file) && baseName(path).startsWith(`${name}.`))
    .map(({ text }) => text);
  const [home] = packagesAround(model.packages, file);
  const inManifest = membersOf(fieldOf(home?.json, tool)).map(({ key }) => key.value);
  const isSet = [...configs, ...inManifest].some((text) => settings?.test(text));
  return !isSet && (configs.length > 0 || dependsOn(model.packages, file, tool));
}
