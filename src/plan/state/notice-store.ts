import { compareNames } from "../../base/paths.js";
import { plainNotice, type NoticeGroup } from "../../text/messages/notices.js";

/** The notices of one plan. Rules run in several passes, so one that is said again counts once. */
export class NoticeStore {
  readonly #bySummary = new Map<string, NoticeGroup>();

  add(...added: readonly (string | NoticeGroup)[]): void {
    for (const group of added.map((one) => (typeof one === "string" ? plainNotice(one) : one))) {
      // Two summaries that were cut short can be equal, and still stand for different notices.
      const known = this.#bySummary.get(group.summary)?.notices ?? [];
      const byMessage = new Map([...known, ...group.notices].map((one) => [one.message, one]));
      this.#bySummary.set(group.summary, { ...group, notices: [...byMessage.values()] });
    }
  }

  sorted(): NoticeGroup[] {
    return [...this.#bySummary.values()].sort((a, b) => compareNames(a.summary, b.summary));
  }
}
