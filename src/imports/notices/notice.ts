import { groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { findLineStarts, positionAt } from "../../text/lines.js";
import type { Notice, NoticeGroup } from "../../text/messages/notices.js";

/** The topics in the order they are printed, with the words for "There are 5 more …". */
const TOPICS = {
  stuck: "references that could not follow",
  unparsed: "files that could not be read in full",
  package: "changes to what a package offers",
  name: "places that may use a moved file by its name",
  computed: "computed paths to check",
  mention: "files that mention an old path",
};

const SHOWN_PER_TOPIC = 10;

export interface MoveNotice {
  readonly topic: keyof typeof TOPICS;
  readonly path: string;
  readonly line: number;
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
  return { topic, path, line: positionAt(lastFile.starts, offset).line, message };
}

/** Returns the sentences to print: a few for each topic, and one that counts the rest. */
export function groupNotices(notices: readonly MoveNotice[]): NoticeGroup[] {
  const sorted = notices.toSorted((a, b) => compareNames(a.path, b.path) || a.line - b.line);
  const byTopic = groupBy(sorted, ({ topic }): string => topic);
  const toEntry = ({ path, line, message }: MoveNotice): [string, Notice] => {
    const sentence = `${path}:${line} ${message}.`;
    return [sentence, { message: sentence, path, line }];
  };
  return Object.entries(TOPICS).flatMap(([topic, plural]) => {
    const all = [...new Map(byTopic.get(topic)?.map(toEntry)).values()];
    const hidden = all.length > SHOWN_PER_TOPIC + 1 ? all.splice(SHOWN_PER_TOPIC) : [];
    const shown = all.map((notice) => ({ summary: notice.message, notices: [notice] }));
    const rest = { summary: `There are ${hidden.length} more ${plural}.`, notices: hidden };
    return hidden.length > 0 ? [...shown, rest] : shown;
  });
}
