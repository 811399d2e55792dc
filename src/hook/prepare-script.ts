/** A member of a JSON object: where its key starts and ends, and where its value does. */
interface Member {
  readonly key: string;
  readonly start: number;
  readonly keyEnd: number;
  readonly valueStart: number;
  end: number;
}

const TOKEN = /"(?:\\.|[^"\\])*"|[{}[\],:]|[^\s{}[\],:"]+/g;

/** The text of a valid package.json with this script as `name`, and every other byte as it was. */
export function withPrepareScript(
  manifest: string,
  script: string,
  name: string = "prepare",
): string {
  const open = manifest.indexOf("{");
  const top = membersAt(manifest, open);
  const lead = top[0] ? leadOf(manifest, top[0]) : "\n  ";
  const colon = top[0] ? manifest.slice(top[0].keyEnd, top[0].valueStart) : ": ";
  const entry = `"${name}"${colon}${JSON.stringify(script)}`;
  const fresh = `{${lead}${lead.includes("\n") ? lead.replace(/.*\n/s, "") : ""}${entry}${lead}}`;
  const splice = (start: number, end: number, text: string): string =>
    manifest.slice(0, start) + text + manifest.slice(end);
  const after = (last: Member, text: string): string =>
    splice(last.end, last.end, `,${leadOf(manifest, last)}${text}`);

  const scripts = top.findLast((member) => member.key === "scripts");
  if (!scripts) {
    const [last, member] = [top.at(-1), `"scripts"${colon}${fresh}`];
    return last
      ? after(last, member)
      : splice(open + 1, manifest.indexOf("}"), `${lead}${member}\n`);
  }
  const inner = manifest[scripts.valueStart] === "{" ? membersAt(manifest, scripts.valueStart) : [];
  const prepare = inner.findLast((member) => member.key === name);
  if (prepare) return splice(prepare.valueStart, prepare.end, JSON.stringify(script));
  const last = inner.at(-1);
  return last ? after(last, entry) : splice(scripts.valueStart, scripts.end, fresh);
}

/** The white space before a member. */
function leadOf(json: string, member: Member): string {
  return json.slice(json.slice(0, member.start).trimEnd().length, member.start);
}

/** The members of the object whose `{` is at `open`. */
function membersAt(json: string, open: number): Member[] {
  const tokens = [...json.slice(open).matchAll(TOKEN)];
  const members: Member[] = [];
  let depth = 0;
  for (const [at, { 0: token, index }] of tokens.entries()) {
    if (token === "}" || token === "]") depth--;
    if (depth === 0 && at > 0) break;
    const [start, end, last] = [open + index, open + index + token.length, members.at(-1)];
    if (depth === 1 && tokens[at + 1]?.[0] === ":") {
      const valueStart = open + (tokens[at + 2]?.index ?? 0);
      members.push({ key: JSON.parse(token) as string, start, keyEnd: end, valueStart, end });
    } else if (last && token !== ",") last.end = end;
    if (token === "{" || token === "[") depth++;
  }
  return members;
}
