const MOCKING = [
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
    String.raw`import\.meta\.resolve|mock\.module|(?:vi|vitest|jest)\.(?:${MOCKING.join("|")}))$`,
);

export const GLOB_CALL = /^import\.meta\.glob(?:Eager)?$/;

/** Those whose first argument is a folder to take modules from. */
export const FOLDER_CALL = /^(?:require\.context|import\.meta\.webpackContext)$/;

/** The known parts of a glob, which match at least what the glob does. */
export function globParts(glob: string): string[] {
  return glob.split(/(?:\*\*\/|\*|\?|\{[^}]*\}|\[[^\]]*\]|[@+!]?\([^)]*\))+/);
}
