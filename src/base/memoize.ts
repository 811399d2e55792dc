/** Computes a value when it is first asked for, and then remembers it. */
export function once<T>(compute: () => T): () => T {
  let cache: [T] | undefined;
  return () => (cache ??= [compute()])[0];
}

export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  return memoizeIn(new Map<string, T>(), compute);
}

export function memoizeWeakly<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  return memoizeIn(new WeakMap<Key, T>(), compute);
}

function memoizeIn<Key, T>(
  cache: { has(key: Key): boolean; get(key: Key): T | undefined; set(key: Key, value: T): unknown },
  compute: (key: Key) => T,
): (key: Key) => T {
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as T;
  };
}
