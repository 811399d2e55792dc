/** Splits items, in order, into batches within `budget`. An item that exceeds it gets its own. */
export function splitByCost<T>(items: T[], budget: number, costOf: (item: T) => number): T[][] {
  const batches: T[][] = [];
  let left = 0;
  for (const item of items) {
    const cost = costOf(item);
    const lastBatch = batches.at(-1);
    if (lastBatch && cost <= left) lastBatch.push(item);
    else {
      batches.push([item]);
      left = budget;
    }
    left -= cost;
  }
  return batches;
}

export function splitEvenly<T>(items: readonly T[], maxBatches: number): T[][] {
  const length = Math.min(maxBatches, items.length);
  const startOf = (batch: number): number => Math.ceil((items.length * batch) / length);
  return Array.from({ length }, (_, batch) => items.slice(startOf(batch), startOf(batch + 1)));
}
