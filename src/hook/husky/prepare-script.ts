import { fieldOf, type JsonMember, membersOf, parseJsonTree } from "../../syntax/json.js";
import type { Span } from "../../text/edits.js";

/**
 * Returns the text of a valid package.json with the script `name` set, in the file's own layout.
 * Every other byte stays, whereas jsonc-parser's `modify` would reformat the lines that it touches.
 */
export function withPrepareScript(manifest: string, script: string, name = "prepare"): string {
  const spaceBefore = ({ key }: JsonMember): string =>
    manifest.slice(manifest.slice(0, key.start).trimEnd().length, key.start);
  const replace = ({ start, end }: Span, text: string): string =>
    manifest.slice(0, start) + text + manifest.slice(end);
  const insertAfter = (member: JsonMember, text: string): string =>
    replace({ start: member.value.end, end: member.value.end }, `,${spaceBefore(member)}${text}`);

  const root = parseJsonTree(manifest);
  const scripts = fieldOf(root, "scripts");
  const oldScript = fieldOf(scripts, name);
  if (oldScript) return replace(oldScript, JSON.stringify(script));

  const [firstField, lastField] = [membersOf(root)[0], membersOf(root).at(-1)];
  const space = firstField ? spaceBefore(firstField) : "\n  ";
  const colon = firstField ? manifest.slice(firstField.key.end, firstField.value.start) : ": ";
  const newMember = `"${name}"${colon}${JSON.stringify(script)}`;
  const lastScript = membersOf(scripts).at(-1);
  if (lastScript) return insertAfter(lastScript, newMember);

  const indent = /\n(.*)$/.exec(space)?.[1] ?? "";
  const newScripts = `{${space}${indent}${newMember}${space}}`;
  if (scripts) return replace(scripts, newScripts);
  const newField = `"scripts"${colon}${newScripts}`;
  return lastField ? insertAfter(lastField, newField) : replace(root, `{${space}${newField}\n}`);
}
