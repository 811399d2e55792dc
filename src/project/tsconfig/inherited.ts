import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type { ResolverFactory as Resolver } from "oxc-resolver";
import { loadOxcResolver } from "../../base/install/native-modules.js";
import { folderOf } from "../../base/paths.js";
import { fieldOf, parseJson, valuesIn } from "../../syntax/json.js";
import { withSmallReservations } from "../../syntax/script/parse.js";
import { MOST_EXTENDED, tooManyExtended } from "./tsconfig.js";

/** How the value of `extends` leads to a file. */
const CONFIG_RESOLUTION = {
  extensions: [".json"],
  mainFiles: ["tsconfig"],
  conditionNames: ["node", "import", "require"],
};

/**
 * What a tsconfig inherits from files that the view leaves out: an installed package, or a config
 * that a framework generates. These exist only on disk, where oxc-resolver finds them. The answer
 * is JSON with paths from the tsconfig's folder; nothing if they are not there or set no path.
 */
export async function inheritedOptions(root: string, path: string): Promise<string | undefined> {
  const { ResolverFactory } = await withSmallReservations(loadOxcResolver);
  const configFile = join(root, path);
  const local = (target: string): string =>
    relative(join(root, folderOf(path)), target).replaceAll(sep, "/") || ".";
  const resolver = new ResolverFactory(CONFIG_RESOLUTION);
  if (extendsTooMany(resolver, configFile)) throw tooManyExtended(path);
  let found;
  try {
    found = new ResolverFactory({ tsconfig: { configFile } }).findTsconfigSync(configFile);
  } catch {
    // The config on disk is broken or gone. An alias that is lost with it surfaces as a notice.
    return undefined;
  }
  if (!found || found.tsconfigFilePaths.length < 2) return undefined;
  const { baseUrl, paths, rootDirs, outDir, declarationDir, module } =
    found.tsconfig.compilerOptions;
  const fromConfig = (target: string): string => `\${configDir}/${local(target)}`;
  return JSON.stringify({
    include: found.tsconfig.include?.map(fromConfig),
    compilerOptions: {
      module,
      baseUrl: baseUrl && fromConfig(baseUrl),
      outDir: outDir && fromConfig(outDir),
      declarationDir: declarationDir && fromConfig(declarationDir),
      rootDirs: rootDirs?.map(fromConfig),
      paths:
        paths &&
        Object.fromEntries(
          Object.entries(paths).map(([key, targets]) => [key, targets.map(fromConfig)]),
        ),
    },
  });
}

/** oxc-resolver follows the chain on the native stack, where an overflow ends the process. */
function extendsTooMany(resolver: Resolver, configFile: string): boolean {
  const chain = new Set([configFile]);
  for (const file of chain) {
    if (chain.size > MOST_EXTENDED + 1) return true;
    for (const specifier of valuesIn(fieldOf(parseJson(textOnDisk(file)), "extends"))) {
      const { path } = resolver.sync(dirname(file), specifier);
      if (path !== undefined) chain.add(path);
    }
  }
  return false;
}

function textOnDisk(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    // oxc-resolver cannot read it either, so the chain ends here.
    return "";
  }
}
