export function didYouMean(word: string, known: readonly string[]): string | undefined {
  const normalize = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const [a, b] = [normalize(word), normalize(candidate)];
    const isPrefix = Math.min(a.length, b.length) >= 4 && (a.startsWith(b) || b.startsWith(a));
    const cost = Math.min(editDistance(a, b), isPrefix ? 1.5 : Infinity);
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** Swapping two adjacent characters counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const substitution = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(substitution, at(i - 1, j) + 1, at(i, j - 1) + 1));
      if (swapped) row[j] = Math.min(at(i, j), at(i - 2, j - 2) + 1);
    }
  }
  return at(a.length, b.length);
}
