// Following values takes about as long as a type check. It can only find something if another member
// has the old or the new name.
import { hasWord } from "../../compiler/identifiers.js";
import type { LoadedProgram } from "../../compiler/program.js";
import type { NameUse } from "../meaning/uses.js";

const JSON_SPECIFIER = /\.json["']/;

/** `otherKeys` spell the old name in the project, and are not known to be the symbol's. */
export function mayMeetNamesake(
  { rule, files, compiler }: LoadedProgram,
  otherKeys: readonly NameUse[],
): boolean {
  if (otherKeys.length > 0) return true;
  return compiler.getSourceFiles().some(({ fileName, text }) => {
    if (rule.newName !== undefined && hasWord(text, rule.newName)) return true;
    const isLibrary = files.pathOf(fileName) === undefined;
    return isLibrary ? hasWord(text, rule.name) : JSON_SPECIFIER.test(text);
  });
}
