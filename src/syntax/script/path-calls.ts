import type { Loader } from "../reference/reference.js";

const MOCK_FUNCTIONS = [
  "mock",
  "doMock",
  "unmock",
  "doUnmock",
  "dontMock",
  "deepUnmock",
  "setMock",
  "importActual",
  "importMock",
  "requireActual",
  "requireMock",
  "createMockFromModule",
  "genMockFromModule",
  "unstable_mockModule",
  "unstable_unmockModule",
];

/** The dotted names of the functions whose first argument is a module specifier. */
export const SPECIFIER_CALL = new RegExp(
  String.raw`^(?:import|(?:module\.|require\.main\.)?_*require|_*require\.resolve(?:Weak)?|` +
    String.raw`import\.meta\.resolve|mock\.module|(?:vi|vitest|jest)\.(?:${MOCK_FUNCTIONS.join("|")}))$`,
);

/** Returns how the function of this dotted name loads a module, if it is the same in every file. */
export function loaderOfCall(name: string): Loader | undefined {
  if (/require|^jest\.(?!unstable)/i.test(name)) return "require";
  return name.includes("import") ? "import" : undefined;
}

export const GLOB_CALL = /^import\.meta\.glob(?:Eager)?$/;

/** The functions whose first argument is a folder from which they load modules. */
export const FOLDER_CALL = /^(?:require\.context|import\.meta\.webpackContext)$/;
