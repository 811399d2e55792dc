/** Computes a value when it is first asked for, and then remembers it. */
export function once<T>(compute: () => T): () => T {
  let known: [T] | undefined;
  return () => (known ??= [compute()])[0];
}
