// Where to cut a run of entries into pages (Bayer and Unterauer 1977).
import type { Entries } from './entries.js';
import { capacityOf, packedSize } from './node.js';

/**
 * The length of the separator that a cut before entry `cut` sends to the parent. It is always a prefix of that
 * entry's key: between leaves the shortest one above the key before, and between branches the whole key.
 */
export function separatorLength(entries: Entries, cut: number, level: number): number {
  return level > 0 ? entries.keyLength(cut) : entries.commonPrefix(cut - 1, cut) + 1;
}

/** The cut in `[first, last]` with the shortest separator; of several, the nearest to `ideal`. */
export function shortestCut(entries: Entries, first: number, last: number, ideal: number, level: number): number {
  let best = ideal;
  let shortest = separatorLength(entries, ideal, level);
  for (let cut = first; cut <= last; cut++) {
    const length = separatorLength(entries, cut, level);
    if (length < shortest || (length === shortest && Math.abs(cut - ideal) < Math.abs(best - ideal))) {
      best = cut;
      shortest = length;
    }
  }
  return best;
}

/** The largest n from 1 to `limit` that is `allowed`, given that 1 is and that no n above a refused one is. */
function largest(limit: number, allowed: (n: number) => boolean): number {
  let low = 1;
  for (let high = limit; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (allowed(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Cuts entries into pages. A list of cuts holds the end of each page. */
export class Splitter {
  private readonly capacity: number;

  /** `interval` is how many entries to either side of the ideal cut are tried for a shorter separator. */
  constructor(
    pageSize: number,
    private readonly interval: number,
  ) {
    this.capacity = capacityOf(pageSize);
  }

  pagesNeeded(entries: Entries, level: number): number {
    return this.earliestStarts(entries, level).length;
  }

  isUnderfull(entries: Entries, level: number): boolean {
    return packedSize(entries, 0, entries.count, level) < this.capacity / 3;
  }

  /** As few pages as possible, about equally full. */
  evenCuts(entries: Entries, level: number): number[] {
    const starts = this.earliestStarts(entries, level);
    const { offsets, count } = entries;
    const cuts: number[] = [];
    for (let from = 0, pages = starts.length; pages > 1; pages--) {
      const first = Math.max(from + 1, starts[pages - 2]);
      const last = Math.min(count - pages + 1, this.latestEnd(entries, from, level));
      const share = offsets[2 * from] + (entries.byteLength - offsets[2 * from]) / pages;
      const ideal = first - 1 + largest(last - first + 1, (n) => offsets[2 * (first - 1 + n)] <= share);
      const reach = this.reach(ideal - from);
      from = shortestCut(entries, Math.max(first, ideal - reach), Math.min(last, ideal + reach), ideal, level);
      cuts.push(from);
    }
    return [...cuts, count];
  }

  /** Full pages from left to right, for keys that arrive in order. */
  fullCuts(entries: Entries, level: number): number[] {
    const cuts: number[] = [];
    for (let from = 0; from < entries.count; cuts.push(from)) {
      const end = this.latestEnd(entries, from, level);
      from = end === entries.count ? end : shortestCut(entries, end - this.reach(end - from), end, end, level);
    }
    return cuts;
  }

  /** The interval shrinks on pages of few entries, where it would cost too much fill. */
  private reach(entriesOnPage: number): number {
    return Math.min(this.interval, entriesOnPage >> 2);
  }

  private latestEnd(entries: Entries, from: number, level: number): number {
    const most = Math.min(entries.count - from, this.capacity);
    return from + largest(most, (n) => packedSize(entries, from, from + n, level) <= this.capacity);
  }

  /** Where each page starts when they are filled from the right, the last page first. */
  private earliestStarts(entries: Entries, level: number): number[] {
    const starts: number[] = [];
    for (let to = entries.count; to > 0; starts.push(to)) {
      const end = to;
      to -= largest(Math.min(end, this.capacity), (n) => packedSize(entries, end - n, end, level) <= this.capacity);
    }
    return starts;
  }
}
