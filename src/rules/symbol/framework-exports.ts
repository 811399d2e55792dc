// A framework finds a route's file by its place, and reads the file's exports by name.
import { stripFolder } from "../../base/paths.js";
import { dependsOn, packagesAround } from "../../project/resolve/packages.js";
import type { LoadedProgram } from "./compiler/program.js";
import type { NameClash } from "./implicit-reads.js";
import { includesAny, type RenameGroup } from "./search/grouping/rename-group.js";
import { findExport } from "./search/meaning/declarations.js";
import { ROUTE_COMPONENT } from "./templates/reserved-names.js";

interface Framework {
  readonly title: string;
  /** A project that uses it depends on one of these. Without them, the paths alone are proof. */
  readonly packages?: readonly string[];
  /** Paths, which start with a slash at the file's package, each with the names that are read there. */
  readonly exports: readonly (readonly [paths: RegExp, names: string])[];
}

const HTTP_METHODS = "GET HEAD POST PUT PATCH DELETE OPTIONS";
const SVELTEKIT_OPTIONS = "prerender ssr csr trailingSlash config entries";
const NEXT_OPTIONS = `config dynamic dynamicParams revalidate fetchCache runtime preferredRegion
  maxDuration experimental_ppr instant prefetch generateStaticParams`;

const FRAMEWORKS: readonly Framework[] = [
  {
    title: "SvelteKit",
    exports: [
      [/\/\+(?:page|layout)(?:\.server)?\.[jt]s$/, `load actions ${SVELTEKIT_OPTIONS}`],
      [/\/\+server\.[jt]s$/, `${HTTP_METHODS} fallback ${SVELTEKIT_OPTIONS}`],
      [ROUTE_COMPONENT, "data form params snapshot"],
      [
        /\/src\/hooks\.(?:server|client)\.[jt]s$/,
        "handle handleError handleFetch handleValidationError init",
      ],
    ],
  },
  {
    title: "SvelteKit",
    packages: ["@sveltejs/kit"],
    exports: [
      [/^\/src\/hooks\.[jt]s$/, "reroute transport"],
      [/^\/src\/params\/[^/.]+\.[jt]s$/, "match"],
    ],
  },
  {
    title: "Next.js",
    packages: ["next"],
    exports: [
      [
        /\/app\/(?:.*\/)?(?:page|layout|default|(?:global-)?not-found)\.\w+$/,
        `metadata generateMetadata viewport generateViewport ${NEXT_OPTIONS}`,
      ],
      [/\/app\/(?:.*\/)?route\.\w+$/, `${HTTP_METHODS} ${NEXT_OPTIONS}`],
      [
        /\/app\/(?:.*\/)?(?:(?:(?:apple-)?icon|(?:opengraph|twitter)-image)\d?|sitemap|robots|manifest)\.\w+$/,
        `alt size contentType generateImageMetadata generateSitemaps ${NEXT_OPTIONS}`,
      ],
      [
        /\/pages\//,
        "getStaticProps getStaticPaths getServerSideProps reportWebVitals config runtime maxDuration",
      ],
      [/^(?:\/src)?\/(?:middleware|proxy)\.\w+$/, "middleware proxy config runtime"],
      [
        /^(?:\/src)?\/instrumentation(?:-client)?\.\w+$/,
        "register onRequestError onRouterTransitionStart",
      ],
      [/^(?:\/src)?\/mdx-components\.\w+$/, "useMDXComponents"],
    ],
  },
  {
    title: "Astro",
    packages: ["astro"],
    exports: [
      [/^\/src\/pages\/(?!(?:.*\/)?_)/, `${HTTP_METHODS} ALL getStaticPaths prerender partial`],
      [/^\/src\/middleware(?:\/index)?\.\w+$/, "onRequest"],
      [/^\/src\/content[./]config\.\w+$/, "collections"],
      [/^\/src\/actions(?:\/index)?\.\w+$/, "server"],
    ],
  },
  {
    title: "React Router",
    packages: ["@react-router/dev", "@remix-run/dev"],
    exports: [
      [
        /^\/app\/(?:root\.\w+$|routes\/)/,
        `loader clientLoader action clientAction middleware clientMiddleware meta links headers handle
          shouldRevalidate ErrorBoundary HydrateFallback Layout`,
      ],
    ],
  },
];

/** Goes by what each file exports in the end, so an export that it only passes on counts too. */
export function findFrameworkExports(program: LoadedProgram, group: RenameGroup): NameClash[] {
  const { rule, files } = program;
  const { name, newName = name } = rule;
  // A change from one such name to another, as from `middleware` to `proxy`, is deliberate.
  const places = FRAMEWORKS.flatMap((framework) =>
    framework.exports.flatMap(([paths, names]) => {
      const list = names.split(/\s+/);
      return list.includes(name) && !list.includes(newName) ? { ...framework, paths } : [];
    }),
  );
  if (places.length === 0) return [];
  return program.sources.flatMap((file): NameClash[] => {
    const path = files.pathOf(file.fileName);
    if (path === undefined) return [];
    const [home] = packagesAround(files.model.packages, path);
    const inPackage = `/${stripFolder(home?.folder ?? "", path)}`;
    const isUsed = (used: string): boolean => dependsOn(files.model.packages, path, used);
    const reader = places.find(
      ({ paths, packages }) => paths.test(inPackage) && (packages?.some(isUsed) ?? true),
    );
    const exported = reader ? findExport(program, program.moduleOf(file), name) : [];
    const [declaration] = exported;
    if (!reader || !declaration || !includesAny(group, exported)) return [];
    const through = declaration.getSourceFile() === file ? "" : ` from ${path}`;
    return [[declaration, `${reader.title} reads ${name} by that name${through}`]];
  });
}
