// The JSON forms of what settings.ts and aliases.ts read: Jest's config, and Deno's import map.
import { isRelativeSpecifier } from "../../base/relative-paths.js";
import { fieldOf, findStringNodes, membersOf, type JsonNode, type JsonString } from "../json.js";
import { createStringReference } from "../reference/reference.js";
import { mapperAliases, prefixAliases, targetOfPath, type DeclaredAlias } from "./aliases.js";
import type { ComputedPath } from "./computed-path.js";
import { readSetting } from "./settings.js";

export function readJestConfig(
  text: string,
  config: JsonNode | undefined,
): { computed: ComputedPath[]; aliases: DeclaredAlias[] } {
  const read = (string: JsonString, key: string, root?: ComputedPath): ComputedPath[] => {
    const setting = readSetting(createStringReference(text, string, "pattern"), [key], {
      jest: root,
    });
    return setting ? [setting] : [];
  };
  const [root] = findStringNodes(fieldOf(config, "rootDir")).flatMap((one) => read(one, "rootDir"));
  const byString = new Map(
    membersOf(config)
      .filter(({ key }) => key.value !== "rootDir")
      .flatMap(({ key, value }) =>
        findStringNodes(value).map((string) => [string, read(string, key.value, root)] as const),
      ),
  );
  const aliases = membersOf(fieldOf(config, "moduleNameMapper")).flatMap(({ key, value }) =>
    findStringNodes(value)
      .flatMap((string) => byString.get(string) ?? [])
      .flatMap((path) => mapperAliases(key.value, targetOfPath(path))),
  );
  const searched = findStringNodes(fieldOf(config, "modulePaths")).flatMap(
    (one) => byString.get(one) ?? [],
  );
  aliases.push(...searched.flatMap((path) => prefixAliases("*", targetOfPath(path))));
  return { computed: [...(root ? [root] : []), ...[...byString.values()].flat()], aliases };
}

/** In an import map, a key that ends in `/` is a prefix, and any other is exact. */
export function readImportMap(config: JsonNode): DeclaredAlias[] {
  return membersOf(fieldOf(config, "imports")).flatMap(({ key: { value: key }, value }) => {
    if (value.kind !== "string" || !isRelativeSpecifier(value.value)) return [];
    const target = { from: { origin: "file", up: 1 }, suffix: value.value } as const;
    return key.endsWith("/") ? prefixAliases(key, target) : [{ key, target }];
  });
}
