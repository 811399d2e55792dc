import { groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { findLineStarts, positionAt } from "../../text/lines.js";

/** The topics in the order they are printed, with the words for "There are 5 more …". */
const TOPICS = {
  stuck: "references that could not follow",
  unparsed: "files that could not be read in full",
  package: "changes to what a package offers",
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

/** Returns the sentences to print: a few for each topic, and a count of the rest. */
export function formatNotices(notices: readonly MoveNotice[]): string[] {
  const sorted = notices.toSorted((a, b) => compareNames(a.path, b.path) || a.line - b.line);
  const byTopic = groupBy(sorted, ({ topic }): string => topic);
  const format = ({ path, line, message }: MoveNotice): string => `${path}:${line} ${message}.`;
  return Object.entries(TOPICS).flatMap(([topic, plural]) => {
    const sentences = [...new Set(byTopic.get(topic)?.map(format))];
    if (sentences.length <= SHOWN_PER_TOPIC + 1) return sentences;
    const hidden = sentences.length - SHOWN_PER_TOPIC;
    return [...sentences.slice(0, SHOWN_PER_TOPIC), `There are ${hidden} more ${plural}.`];
  });
}
