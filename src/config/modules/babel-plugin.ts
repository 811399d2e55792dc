/** The names under which the loader gives a module what the rewritten code needs. */
export const NOTE_DATA_FILE = "__repomendNoteDataFile";
export const IMPORT_META = "__repomendImportMeta";

/** A module that does not match this has nothing for the plugin to note. */
export const MAY_NAME_DATA_FILE = /\b(?:URL|readFile|readFileSync)\s*\(/;

/** As much of Babel's syntax tree as the plugin reads. */
interface BabelNode {
  readonly type: string;
  readonly name?: string;
  readonly value?: unknown;
  readonly callee?: BabelNode;
  readonly property?: BabelNode;
  readonly arguments?: BabelNode[];
  readonly quasis?: readonly { readonly value: { readonly cooked?: string } }[];
}

interface BabelPath {
  readonly node: BabelNode;
  replaceWith(node: BabelNode): void;
}

/**
 * Wraps the path in `readFileSync("./x")`, `readFile("./x")` and `new URL("./x", …)` in a call, so
 * that the loader hears of it only if that code runs. Also replaces the uses of `import.meta` that
 * jiti leaves, which are a syntax error in the function that the module becomes.
 */
export function loaderPlugin(): object {
  return {
    visitor: {
      "CallExpression|NewExpression": ({ node }: BabelPath): void => {
        const name = node.callee?.property?.name ?? node.callee?.name ?? "";
        const [first] = node.arguments ?? [];
        if (!/^(URL|readFile|readFileSync)$/.test(name) || !first || !isRelativePath(first)) return;
        node.arguments?.splice(0, 1, {
          type: "CallExpression",
          callee: { type: "Identifier", name: NOTE_DATA_FILE },
          arguments: [first, { type: "BooleanLiteral", value: name === "URL" }],
        });
      },
      MetaProperty: (path: BabelPath): void => {
        if (path.node.property?.name === "meta")
          path.replaceWith({ type: "Identifier", name: IMPORT_META });
      },
    },
  };
}

function isRelativePath({ value, quasis }: BabelNode): boolean {
  const text = quasis?.length === 1 ? quasis[0]?.value.cooked : value;
  return typeof text === "string" && /^\.\.?\//.test(text);
}
