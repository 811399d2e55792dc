// https://learn.microsoft.com/en-us/windows/win32/fileio/naming-a-file
// Node can create some of these names, but Explorer, git and most other programs cannot open them.
const DEVICE =
  /^(con|prn|aux|nul|conin\$|conout\$|com[1-9\u00b9\u00b2\u00b3]|lpt[0-9\u00b9\u00b2\u00b3]) *(\.|$)/i;
const FORBIDDEN_CHARACTER = /[<>:"\\|?*]|[^ -\uffff]/;

/** Explains why Windows cannot have a file or folder of this name, or returns undefined if it can. */
export function findWindowsNameProblem(name: string): string | undefined {
  const [character] = FORBIDDEN_CHARACTER.exec(name) ?? [];
  if (character !== undefined)
    return `it holds ${character < " " ? "a control character" : `the character ${character}`}`;
  if (/[. ]$/.test(name)) return `it ends in a ${name.endsWith(".") ? "dot" : "space"}`;
  const [, device] = DEVICE.exec(name) ?? [];
  return device && `${device.toUpperCase()} is the name of a device`;
}
