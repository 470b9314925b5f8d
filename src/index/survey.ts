import { corrupt } from '../errors.js';
import { compareBytes, NO_BYTES } from '../storage/bytes.js';
import { type PageRef, refAt } from '../storage/pages.js';
import { type BTree, valueAt } from './btree.js';
import { Entries } from './entries.js';
import * as node from './node.js';

export interface LevelShape {
  pages: number;
  entries: number;
  /** Bytes in use over bytes in pages, in percent. */
  fill: number;
}

export interface TreeShape {
  height: number;
  keys: number;
  /** Nodes, and the chains of long values. */
  pages: number;
  /** Over all nodes, in percent. */
  fill: number;
  /** The mean length of a separator, in bytes. */
  separatorLength: number;
  /** From the root down. */
  levels: LevelShape[];
}

export interface Surveyor {
  page?(page: number): void;
  entry?(key: Uint8Array, value: Uint8Array): void;
  /** Takes the error for a damaged page, after which the walk goes on beside it. By default it is thrown. */
  damage?(error: unknown): void;
}

function verify(page: Uint8Array, entries: Entries, lower: Uint8Array, upper?: Uint8Array): string | undefined {
  if (node.countOf(page) === 0) return 'is empty';
  for (let i = 1; i < entries.count; i++) {
    if (entries.compareKey(i - 1, entries, i) >= 0) return 'has keys out of order';
  }
  if (compareBytes(entries.key(0), lower) < 0) return 'has a key below its separator';
  if (upper && compareBytes(entries.key(entries.count - 1), upper) >= 0) return 'has a key past the next separator';
  return undefined;
}

/** Reads a whole tree, verifies its levels, key order and separators, and measures it. */
export function surveyTree(tree: BTree, surveyor: Surveyor = {}): TreeShape {
  const totals: { pages: number; entries: number; used: number }[] = [];
  const separators = { count: 0, bytes: 0 };
  let pages = 0;
  const count = (page: number): void => {
    pages++;
    surveyor.page?.(page);
  };
  const guarded = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (surveyor.damage === undefined) throw error;
      surveyor.damage(error);
    }
  };
  const visit = (ref: PageRef, level: number | undefined, lower: Uint8Array, upper?: Uint8Array): void => {
    count(ref.page);
    const page = tree.pages.read(ref.page, ref.checksum);
    const entries = new Entries();
    node.unpackAll(page, lower, entries);
    level ??= node.levelOf(page);
    const fault = level === node.levelOf(page) ? verify(page, entries, lower, upper) : 'is at the wrong level';
    if (fault) throw corrupt(`page ${ref.page} ${fault}`);
    const total = (totals[level] ??= { pages: 0, entries: 0, used: 0 });
    total.pages++;
    total.entries += entries.count;
    total.used += node.usedBytes(page);
    for (let i = 0; i < entries.count; i++) {
      if (level === 0) {
        guarded(() => {
          const value = valueAt(tree.pages, page, i, count);
          surveyor.entry?.(entries.key(i), value);
        });
        continue;
      }
      separators.count += i > 0 ? 1 : 0;
      separators.bytes += i > 0 ? entries.keyLength(i) : 0;
      const next = i + 1 < entries.count ? entries.key(i + 1) : upper;
      guarded(() => visit(refAt(entries.value(i), 0), level - 1, entries.key(i), next));
    }
  };
  if (tree.root.page !== 0) guarded(() => visit(tree.root, undefined, NO_BYTES));

  const fillOf = (used: number, nodes: number): number => nodes && (100 * used) / (nodes * tree.pages.pageSize);
  const sum = (name: 'used' | 'pages'): number => totals.reduce((all, level) => all + level[name], 0);
  return {
    height: totals.length,
    keys: totals[0]?.entries ?? 0,
    pages,
    fill: fillOf(sum('used'), sum('pages')),
    separatorLength: separators.count && separators.bytes / separators.count,
    levels: totals.map(({ pages, entries, used }) => ({ pages, entries, fill: fillOf(used, pages) })).reverse(),
  };
}
