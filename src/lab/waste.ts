/** The three kinds of fragmentation that Wung (1983) measures, in percent. */
export interface Waste {
  /** Unused bytes in allocated blocks, over allocated bytes. */
  internal: number;
  /** Bytes outside allocated blocks, over the pool. */
  external: number;
  /** (1 - external) × internal + external, which is all unused bytes over the pool. */
  total: number;
}

/** An empty pool wastes nothing. */
export function wasteOf(poolBytes: number, allocatedBytes: number, usedBytes: number): Waste {
  const percent = (part: number, whole: number): number => (whole === 0 ? 0 : (100 * part) / whole);
  return {
    internal: percent(allocatedBytes - usedBytes, allocatedBytes),
    external: percent(poolBytes - allocatedBytes, poolBytes),
    total: percent(poolBytes - usedBytes, poolBytes),
  };
}
