import { type Block, halvesOf } from '../alloc/buddy.js';
import { SizeTable } from '../alloc/size-table.js';
import { corrupt } from '../errors.js';
import { isList, readList } from '../postings/entry.js';
import { isWordKey, wordEnd } from '../postings/keys.js';
import { lengthsFor } from '../postings/lengths.js';
import { OverlapCounter } from '../postings/overlaps.js';
import { textOf } from '../storage/bytes.js';
import type { Snapshot } from './snapshot.js';

/** Verifies vocabulary entries one by one, and then that the blocks it was told of tile the postings file. */
export class ListChecker {
  lists = 0;
  readonly blocks = new Map<number, Block & { free: boolean }>();
  private readonly table: SizeTable;
  private readonly overlaps: OverlapCounter;

  constructor(private readonly snapshot: Snapshot) {
    this.table = new SizeTable(snapshot.settings.table);
    this.overlaps = new OverlapCounter(snapshot.vocabulary, snapshot.analyzer, snapshot.documents.totals.count);
  }

  /** What to call the entry with this key. */
  static nameOf(key: Uint8Array): string {
    return isWordKey(key)
      ? `the list of "${textOf(key, 0, wordEnd(key, 0, key.length))}"`
      : 'a list of stems, breaks or values';
  }

  entry(key: Uint8Array, value: Uint8Array): void {
    const { vocabulary, documents } = this.snapshot;
    if (value.length === 0) return;
    if (!isList(value)) {
      if (vocabulary.seek(key).overlap() !== this.overlaps.count(key))
        throw corrupt('its number of documents is wrong');
      return;
    }
    this.lists++;
    for (const extent of readList(value).extents) {
      this.block(extent, false);
      if (extent.used > this.table.sizes[extent.sizeIndex]) throw corrupt(`it overruns its block at ${extent.address}`);
    }
    vocabulary.seek(key).list().verify(lengthsFor(documents.lengths, key), documents.totals.count);
  }

  /** `free` tells that the block is on a free list, rather than in use or waiting. */
  block(block: Block, free: boolean): void {
    if (this.blocks.has(block.address)) throw corrupt(`the block at ${block.address} has two owners`);
    this.blocks.set(block.address, { ...block, free });
  }

  /** Splits each region as the allocator did. Every byte must be in one block, with the right control word. */
  tiling(): void {
    const { table, blocks } = this;
    let met = 0;
    const isFree = (expected: Block): boolean => {
      const found = blocks.get(expected.address);
      if (found?.sizeIndex === expected.sizeIndex) {
        met++;
        if (found.leftBuddyCount === expected.leftBuddyCount && found.iField === expected.iField) return found.free;
        throw corrupt(`the block at ${found.address} has a wrong control word`);
      }
      if (found === undefined || table.rows[expected.sizeIndex][1] === 0) {
        throw corrupt(`the bytes at ${expected.address} are neither in use nor free`);
      }
      if (halvesOf(table, expected).map(isFree).every(Boolean))
        throw corrupt(`two free buddies at ${expected.address} are apart`);
      return false;
    };
    for (let region = 0; region < this.snapshot.manifest.regions; region++) {
      isFree({ address: region * table.regionSize, sizeIndex: table.rows.length - 1, leftBuddyCount: 0, iField: 0 });
    }
    if (met < blocks.size) throw corrupt('some blocks overlap, or lie past its end');
  }
}
