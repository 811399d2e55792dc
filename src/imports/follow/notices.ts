import { addTo } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { lineStarts, positionAt } from "../../text/lines.js";

/** What each topic's notices are, for the line that counts those left out. */
const TOPICS = {
  stuck: "references that could not follow",
  unparsed: "files that could not be read in full",
  package: "changes to what a package offers",
  computed: "computed paths to check",
  mention: "files that mention an old path",
};

const SHOWN_PER_TOPIC = 10;

export interface Notice {
  readonly topic: keyof typeof TOPICS;
  readonly path: string;
  readonly line: number;
  /** The sentence, after its `path:line`. */
  readonly says: string;
}

/** A file's notices come one after another, and there may be thousands. */
let lastFile = { text: "", starts: [0] };

export function lineAt(text: string, offset: number): number {
  if (lastFile.text !== text) lastFile = { text, starts: lineStarts(text) };
  return positionAt(lastFile.starts, offset).line;
}

/** The sentences to print: a few of each topic, and a count of the rest. */
export function summarise(notices: readonly Notice[]): string[] {
  const byTopic = new Map<string, string[]>();
  for (const notice of notices.toSorted(
    (a, b) => compareNames(a.path, b.path) || a.line - b.line,
  )) {
    addTo(byTopic, notice.topic, `${notice.path}:${notice.line} ${notice.says}.`);
  }
  return Object.entries(TOPICS).flatMap(([topic, what]) => {
    const all = [...new Set(byTopic.get(topic))];
    if (all.length <= SHOWN_PER_TOPIC + 1) return all;
    const more = all.length - SHOWN_PER_TOPIC;
    return [...all.slice(0, SHOWN_PER_TOPIC), `There are ${more} more ${what}.`];
  });
}
