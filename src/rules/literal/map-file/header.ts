/** What the first two cells of a row would mean if the row were a header. */
export interface HeaderGuess {
  /** False when the row is as likely to be a pair, such as `before,after`. */
  readonly isCertain: boolean;
  /** The new text comes first. */
  readonly isReversed: boolean;
}

const stripAccents = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "");
const wordSet = (list: string): ReadonlySet<string> => new Set(stripAccents(list).split(/\s+/));

/** Labels for the old and the new column, which nobody would replace with each other. */
const OLD = wordSet(`old from find search original wrong incorrect typo misspelling misspelled
  alt alter alte von suchen suche suchbegriff falsch ancien ancienne rechercher chercher
  antiguo viejo buscar antigo localizar procurar vecchio trova cerca oud oude zoeken gammal gammel
  stary stara stare starý szukaj vanha régi eski bul lama cũ
  старый старое найти поиск 旧 旧名 查找 原文 検索 置換前 変更前 찾기`);
const NEW = wordSet(`new to replace replacement substitute substitution correct corrected correction
  neu neuer neue nach ersetzen ersatz ersetzung richtig nouveau nouvelle remplacer remplacement
  nuevo reemplazar reemplazo novo substituir nuovo sostituisci nieuw nieuwe vervangen ny
  nytt nowy nowa nowe nový zamień uusi új yeni değiştir baru mới
  новый новое заменить замена 新 新名 替换 替换为 置換 置換後 変更後 바꾸기`);

/** Labels too, but a map may also replace one of these with another. */
const MAYBE_OLD = wordSet(`before source src input in current previous existing former legacy orig
  deprecated obsolete bad avoid banned pattern match needle term key word name text british uk
  vorher quelle avant de antes origen origem prima da van было источник 前 源 이전`);
const MAYBE_NEW = wordSet(`after target dest dst destination tgt output out next updated renamed
  preferred prefer good use fix fixed right result value translation suggestion american us
  nachher ziel après cible vers à después destino depois para dopo naar стало цель 后 後 目标 이후`);

/** Words that may accompany a label, as in "Old name" and "Replace with". */
const FILLER = wordSet(`name names text string value word term phrase spelling path id identifier
  what for with by this the wert begriff durch nom texte par nombre texto nome con por имя на`);

interface ColumnLabel {
  readonly side: "old" | "new";
  readonly isCertain: boolean;
}

function guessLabel(cell: string): ColumnLabel | undefined {
  const plain = stripAccents(cell).toLowerCase();
  const words = plain.replace(/^#\s*|\s*[:*]$/g, "").split(/[\s_-]+/);
  const has = (list: ReadonlySet<string>): boolean => words.some((word) => list.has(word));
  const areAllKnown = words.every((word) =>
    [OLD, NEW, MAYBE_OLD, MAYBE_NEW, FILLER].some((list) => list.has(word)),
  );
  // "Old API name" may be a label, but `old_api` is a name from code.
  if (!areAllKnown && !(/\s/.test(cell) && (has(OLD) || has(NEW)))) return undefined;
  const isCertain = areAllKnown && !/\w[_-]\w/.test(cell);
  if (has(OLD)) return { side: "old", isCertain };
  if (/^(change|rename|map) to$/.test(words.join(" "))) return { side: "new", isCertain: false };
  // In any other phrase, such as "prior to" or "Name to change", "to" does not mean the new text.
  if (words.indexOf("to") > 0 && !words.some((word) => word !== "to" && NEW.has(word)))
    return undefined;
  if (has(NEW)) return { side: "new", isCertain };
  // In "Target term", the word that is not a filler decides.
  const decidingWord = words.find((word) => !FILLER.has(word)) ?? words[0] ?? "";
  if (MAYBE_OLD.has(decidingWord)) return { side: "old", isCertain: false };
  return MAYBE_NEW.has(decidingWord) ? { side: "new", isCertain: false } : undefined;
}

/** Returns undefined if the row does not look like a header. */
export function guessHeader(cells: readonly string[]): HeaderGuess | undefined {
  const [first = "", second = ""] = cells;
  const both = `${first},${second}`;
  if (/^(replace|change),(with|by|to)$/i.test(both)) return { isCertain: true, isReversed: false };
  if (/^(col|column|field) ?(1|a),\1 ?(2|b)$/i.test(both))
    return { isCertain: false, isReversed: false };
  const [left, right] = [guessLabel(first), guessLabel(second)];
  if (!left || !right || left.side === right.side) return undefined;
  return { isCertain: left.isCertain && right.isCertain, isReversed: left.side === "new" };
}

export function isOnlyFirstRowCapitalised(rows: readonly (readonly string[])[]): boolean {
  const [first = [], ...others] = rows;
  const isCapitalised = (cell: string): boolean => /^\p{Lu}[\p{L}\p{M} ]*$/u.test(cell);
  return (
    first.slice(0, 2).every(isCapitalised) && !others.some(([old = ""]) => /^\p{Lu}/u.test(old))
  );
}
