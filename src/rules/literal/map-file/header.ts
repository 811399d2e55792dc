/** What the first two cells of a table's row would say as a header. */
export interface HeaderReading {
  /** False when the row is as likely to be a pair, such as `before,after`. */
  readonly certain: boolean;
  /** The new text comes first. */
  readonly reversed: boolean;
}

const words = (list: string): ReadonlySet<string> =>
  new Set(list.normalize("NFKD").replace(/\p{M}/gu, "").split(/\s+/));

/** Words that head a column of old texts or of new texts, and that nobody replaces with each other. */
const OLD = words(`old from find search original wrong incorrect typo misspelling misspelled
  alt alter alte von suchen suche suchbegriff falsch ancien ancienne rechercher chercher
  antiguo viejo buscar antigo localizar procurar vecchio trova cerca oud oude zoeken gammal gammel
  stary stara stare starý szukaj vanha régi eski bul lama cũ
  старый старое найти поиск 旧 旧名 查找 原文 検索 置換前 変更前 찾기`);
const NEW = words(`new to replace replacement substitute substitution correct corrected correction
  neu neuer neue nach ersetzen ersatz ersetzung richtig nouveau nouvelle remplacer remplacement
  nuevo reemplazar reemplazo novo substituir nuovo sostituisci nieuw nieuwe vervangen ny
  nytt nowy nowa nowe nový zamień uusi új yeni değiştir baru mới
  новый новое заменить замена 新 新名 替换 替换为 置換 置換後 変更後 바꾸기`);

/** Words that head such columns too, but that a map may also replace. */
const MAYBE_OLD = words(`before source src input in current previous existing former legacy orig
  deprecated obsolete bad avoid banned pattern match needle term key word name text british uk
  vorher quelle avant de antes origen origem prima da van было источник 前 源 이전`);
const MAYBE_NEW = words(`after target dest dst destination tgt output out next updated renamed
  preferred prefer good use fix fixed right result value translation suggestion american us
  nachher ziel après cible vers à después destino depois para dopo naar стало цель 后 後 目标 이후`);

/** Words that go with the others, as in "Old name" and "Replace with". */
const FILLER = words(`name names text string value word term phrase spelling path id identifier
  what for with by this the wert begriff durch nom texte par nombre texto nome con por имя на`);

function wordsIn(cell: string): string[] {
  const plain = cell.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.replace(/^#\s*|\s*[:*]$/g, "").split(/[\s_-]+/);
}

interface Label {
  readonly side: "old" | "new";
  readonly certain: boolean;
}

function readLabel(cell: string): Label | undefined {
  const all = wordsIn(cell);
  const has = (list: ReadonlySet<string>): boolean => all.some((word) => list.has(word));
  const known = all.every((word) =>
    [OLD, NEW, MAYBE_OLD, MAYBE_NEW, FILLER].some((list) => list.has(word)),
  );
  // "Old API name" may be a label, but `old_api` is a name from code.
  if (!known && !(/\s/.test(cell) && (has(OLD) || has(NEW)))) return undefined;
  const certain = known && !/\w[_-]\w/.test(cell);
  if (has(OLD)) return { side: "old", certain };
  // In a phrase such as "prior to" or "Name to change", the word is no label.
  if (all.indexOf("to") > 0 && !all.some((word) => word !== "to" && NEW.has(word)))
    return /^(change|rename|map) to$/.test(all.join(" "))
      ? { side: "new", certain: false }
      : undefined;
  if (has(NEW)) return { side: "new", certain };
  // In "Target term", the word that is not a filler decides.
  const telling = all.find((word) => !FILLER.has(word)) ?? all[0] ?? "";
  if (MAYBE_OLD.has(telling)) return { side: "old", certain: false };
  return MAYBE_NEW.has(telling) ? { side: "new", certain: false } : undefined;
}

/** Nothing for a row that does not look like a header. */
export function readHeader([first = "", second = ""]: readonly string[]):
  HeaderReading | undefined {
  const both = `${first},${second}`;
  if (/^(replace|change),(with|by|to)$/i.test(both)) return { certain: true, reversed: false };
  if (/^(col|column|field) ?(1|a),\1 ?(2|b)$/i.test(both))
    return { certain: false, reversed: false };
  const [left, right] = [readLabel(first), readLabel(second)];
  if (!left || !right || left.side === right.side) return undefined;
  const certain = left.certain && right.certain;
  return { certain, reversed: left.side === "new" };
}

/** Whether the first row alone is written in words with capitals, as a header in any language may be. */
export function isCapitalisedAlone([
  first = [],
  ...others
]: readonly (readonly string[])[]): boolean {
  const isCapitalised = (cell: string): boolean => /^\p{Lu}[\p{L}\p{M} ]*$/u.test(cell);
  return (
    first.slice(0, 2).every(isCapitalised) && !others.some(([old = ""]) => /^\p{Lu}/u.test(old))
  );
}
