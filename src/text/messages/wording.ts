/** `1 file`, `2 files`. */
export function pluralize(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Keeps the first `max` items, and adds one that counts the rest. */
export function truncateList(items: readonly string[], max: number = 10): string[] {
  if (items.length <= max + 1) return [...items];
  return [...items.slice(0, max), `and ${items.length - max} more`];
}
