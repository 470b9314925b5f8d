import type { Block } from '../alloc/buddy.js';
import { SizeTable } from '../alloc/size-table.js';
import { tableName } from '../engine/settings.js';
import type { Snapshot } from '../engine/snapshot.js';
import { isList, isShortList, readList, type StoredList } from '../postings/entry.js';
import { readUnusedBlock } from '../postings/list-space.js';
import { NO_BYTES } from '../storage/bytes.js';
import { type Waste, wasteOf } from './waste.js';

export interface SizeUse {
  size: number;
  /** Those that hold lists. */
  blocks: number;
  usedBytes: number;
  wastedBytes: number;
  freeBlocks: number;
  waitingBlocks: number;
}

/** The postings file of one commit. Used, wasted, free and waiting bytes add up to `fileBytes`. */
export interface LiveFragmentation extends Waste {
  /** The name of a built-in size table, or `custom`. */
  table: string;
  regions: number;
  regionBytes: number;
  fileBytes: number;
  usedBytes: number;
  /** Unused bytes inside the blocks of lists. */
  wastedBytes: number;
  freeBytes: number;
  /** Released, but still within reach of an older commit. It counts as external. */
  waitingBytes: number;
  largestFreeBlock: number;
  /** One for each row of the size table. */
  sizes: SizeUse[];
}

export interface LiveBlock extends Block {
  readonly state: 'used' | 'free' | 'waiting';
  readonly used: number;
  /** The vocabulary key of the list that it holds. */
  readonly key?: Uint8Array;
}

/** The lists that may have blocks, in key order. Short lists and pending ones lie wholly in leaves. */
export function* storedLists({ trees }: Snapshot): Generator<{ key: Uint8Array; list: StoredList }> {
  for (const cursor = trees.vocabulary.seek(NO_BYTES); cursor.valid; cursor.next()) {
    const value = cursor.value();
    if (isList(value) && !isShortList(value)) yield { key: cursor.key(), list: readList(value) };
  }
}

/** Every block of the postings file, in no order of address. */
export function* liveBlocks(snapshot: Snapshot): Generator<LiveBlock> {
  for (const { key, list } of storedLists(snapshot)) {
    for (const extent of list.extents) yield { ...extent, state: 'used', key };
  }
  for (const cursor = snapshot.trees.unused.seek(NO_BYTES); cursor.valid; cursor.next()) {
    const block = readUnusedBlock(cursor.keyBytes, cursor.value());
    yield { ...block, state: block.freedBy === 0 ? 'free' : 'waiting', used: 0 };
  }
}

/** Accounts for every byte of the postings file. It reads the vocabulary's leaves, but no list. */
export function liveFragmentation(snapshot: Snapshot): LiveFragmentation {
  const table = new SizeTable(snapshot.settings.table);
  const sizes = table.sizes.map((size) => ({
    size,
    blocks: 0,
    usedBytes: 0,
    wastedBytes: 0,
    freeBlocks: 0,
    waitingBlocks: 0,
  }));
  for (const { sizeIndex, state, used } of liveBlocks(snapshot)) {
    const row = sizes[sizeIndex];
    if (state === 'free') row.freeBlocks++;
    else if (state === 'waiting') row.waitingBlocks++;
    else {
      row.blocks++;
      row.usedBytes += used;
      row.wastedBytes += row.size - used;
    }
  }
  const sum = (bytesOf: (row: SizeUse) => number): number => sizes.reduce((bytes, row) => bytes + bytesOf(row), 0);
  const { regions } = snapshot.manifest;
  const fileBytes = regions * table.regionSize;
  const usedBytes = sum((row) => row.usedBytes);
  const wastedBytes = sum((row) => row.wastedBytes);
  return {
    ...wasteOf(fileBytes, usedBytes + wastedBytes, usedBytes),
    table: tableName(table.rows),
    regions,
    regionBytes: table.regionSize,
    fileBytes,
    usedBytes,
    wastedBytes,
    freeBytes: sum((row) => row.size * row.freeBlocks),
    waitingBytes: sum((row) => row.size * row.waitingBlocks),
    largestFreeBlock: sizes.findLast((row) => row.freeBlocks > 0)?.size ?? 0,
    sizes,
  };
}
