import { groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { findLineStarts, positionAt } from "../../text/lines.js";
import type { NoticeGroup } from "../../text/messages/notices.js";

/** The topics in the order they are printed, with the words for "There are 5 more …". */
const TOPICS = {
  stuck: "references that could not follow",
  unresolved: "imports that do not resolve, and may name a moved file",
  place: "files to check in their new place",
  unparsed: "files that could not be read in full",
  package: "changes to what a package offers",
  name: "places that may use a moved file by its name",
  computed: "computed paths to check",
  own: "relative paths to check in moved files",
  mention: "files that mention an old path",
};

const SHOWN_PER_TOPIC = 10;

export interface MoveNotice {
  readonly topic: keyof typeof TOPICS;
  readonly path: string;
  readonly offset: number;
  readonly line: number;
  /** The other old paths that the file mentions. Only the JSON report lists them. */
  readonly others?: readonly MoveNotice[];
  /** The rest of the sentence that starts with `path:line`. */
  readonly message: string;
}

/** One file's line starts are cached, because its notices come together and there may be thousands. */
let lastFile = { text: "", starts: [0] };

export function noticeAt(
  topic: MoveNotice["topic"],
  path: string,
  text: string,
  offset: number,
  message: string,
): MoveNotice {
  if (lastFile.text !== text) lastFile = { text, starts: findLineStarts(text) };
  return { topic, path, offset, line: positionAt(lastFile.starts, offset).line, message };
}

/** Returns the sentences to print: a few for each topic, and one that counts the rest. */
export function groupNotices(notices: readonly MoveNotice[]): NoticeGroup[] {
  const sorted = withoutRepeats(notices).sort(
    (a, b) => compareNames(a.path, b.path) || a.line - b.line,
  );
  const byTopic = groupBy(sorted, ({ topic }): string => topic);
  return Object.entries(TOPICS).flatMap(([topic, plural]) => {
    const groups = (byTopic.get(topic) ?? []).map(toGroup);
    const shown = [...new Map(groups.map((group) => [group.summary, group])).values()];
    if (shown.length <= SHOWN_PER_TOPIC + 1) return shown;
    const hidden = shown.splice(SHOWN_PER_TOPIC);
    const summary = `There are ${hidden.length} more ${plural}.`;
    return [...shown, { summary, notices: hidden.flatMap(({ notices }) => notices) }];
  });
}

/** A place gets only its most precise notice: one about a name or a computed path, before a guess. */
function withoutRepeats(notices: readonly MoveNotice[]): MoveNotice[] {
  const linesOf = (...topics: MoveNotice["topic"][]): Set<string> =>
    new Set(
      notices
        .filter(({ topic }) => topics.includes(topic))
        .map(({ path, line }) => `${path}:${line}`),
    );
  const [known, guessed] = [linesOf("name", "computed"), linesOf("own")];
  const isNew = ({ topic, path, line }: MoveNotice): boolean =>
    !known.has(`${path}:${line}`) && (topic === "own" || !guessed.has(`${path}:${line}`));
  return notices.flatMap((notice) => {
    if (notice.topic !== "mention" && notice.topic !== "own") return notice;
    const [first, ...others] = [notice, ...(notice.others ?? [])].filter(isNew);
    return first ? { ...first, others } : [];
  });
}

function toGroup(first: MoveNotice): NoticeGroup {
  const all = [first, ...(first.others ?? [])];
  const start = ({ path, line, message }: MoveNotice): string => `${path}:${line} ${message}`;
  const more = all.length > 1 ? ` (the first of ${all.length} old paths in this file)` : "";
  return {
    summary: `${start(first)}${more}.`,
    notices: all.map((one) => ({ message: `${start(one)}.`, path: one.path, line: one.line })),
  };
}
