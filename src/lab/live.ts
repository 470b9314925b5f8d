import { SizeTable } from '../alloc/size-table.js';
import { tableName } from '../engine/settings.js';
import type { Snapshot } from '../engine/snapshot.js';
import { isList, isShortList, readList } from '../postings/entry.js';
import { readUnusedBlock } from '../postings/list-space.js';
import { NO_BYTES } from '../storage/bytes.js';
import type { BlockMap, MappedBlock } from './block-map.js';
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

/** Every block of the postings file, in no order of address. Short lists and pending ones lie wholly in leaves. */
function* liveBlocks({ trees }: Snapshot): Generator<MappedBlock> {
  for (const cursor = trees.vocabulary.seek(NO_BYTES); cursor.valid; cursor.next()) {
    const value = cursor.value();
    if (!isList(value) || isShortList(value)) continue;
    const key = cursor.key();
    for (const extent of readList(value).extents) yield { ...extent, state: 'used', key };
  }
  for (const cursor = trees.unused.seek(NO_BYTES); cursor.valid; cursor.next()) {
    const block = readUnusedBlock(cursor.keyBytes, cursor.value());
    yield { ...block, state: block.freedBy === 0 ? 'free' : 'waiting', used: 0 };
  }
}

export function liveMap(snapshot: Snapshot): BlockMap {
  const table = new SizeTable(snapshot.settings.table);
  return { table, regions: snapshot.manifest.regions, blocks: [...liveBlocks(snapshot)] };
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
