/** Computes a value when it is first asked for, and then remembers it. */
export function once<T>(compute: () => T): () => T {
  let known: [T] | undefined;
  return () => (known ??= [compute()])[0];
}

/** Remembers a function's result for each key. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  return memoizeIn(new Map<string, T>(), compute);
}

/** Remembers a function's result for each object, as long as that object lives. */
export function memoizeWeakly<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  return memoizeIn(new WeakMap<Key, T>(), compute);
}

function memoizeIn<Key, T>(
  known: { has(key: Key): boolean; get(key: Key): T | undefined; set(key: Key, value: T): unknown },
  compute: (key: Key) => T,
): (key: Key) => T {
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}
