/** `1 file`, `2 files`. */
export function pluralize(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** The first few items, then one that counts the rest. */
export function truncateList(items: readonly string[], most: number = 10): string[] {
  if (items.length <= most + 1) return [...items];
  return [...items.slice(0, most), `and ${items.length - most} more`];
}
