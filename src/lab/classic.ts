// The experiment of Wung (1983), chapter IV.
import { type Block, BuddyAllocator } from '../alloc/buddy.js';
import type { SizeTable } from '../alloc/size-table.js';
import type { UsedBlock } from '../alloc/spanning.js';
import { type BlockMap, type Mapped, mapOf } from './block-map.js';
import { type Stage, type StagedResult, STAGES, THESIS } from './thesis.js';
import { wasteOf } from './waste.js';

export const CLASSIC_REGION = 1024;
/** A control word and a count. */
const HEADER_BYTES = 6;
const OCCURRENCE_BYTES = 4;
/** With its header and a 2-byte link to the next, a block of this many occurrences fills a region. */
const MAX_OCCURRENCES = 254;
const LINK_BYTES = 2;

export interface ClassicResult extends StagedResult {
  splits: number;
  merges: number;
  /** How many were stored when the last stage ended, or the documents did. */
  occurrences: number;
  /** The pool at that moment. */
  end: Stage;
  /** What the thesis reports for this table. */
  thesis?: StagedResult;
}

export interface ClassicReport {
  documents: number;
  /** Without stop words. */
  occurrences: number;
  tables: Record<string, ClassicResult>;
}

/** A document as the numbers of its words by position, with `NO_WORD` where one is left out. */
export type WordNumbers = Int32Array;
export const NO_WORD = -1;

/** Every document's first word, then every second word, and so on, which is how the thesis scrambled its input. */
function* byPosition(documents: readonly WordNumbers[]): Generator<number> {
  for (let position = 0; documents.length > 0; position++) {
    documents = documents.filter((words) => words.length > position);
    for (const words of documents) if (words[position] !== NO_WORD) yield words[position];
  }
}

function storeWords(table: SizeTable, documents: readonly WordNumbers[]): [ClassicResult, BlockMap] {
  const allocator = new BuddyAllocator(table);
  /** The block that each word's list grows in. Those before it are full, and never change. */
  const lasts = new Map<number, { block: Block; count: number }>();
  const full: UsedBlock[] = [];
  const stages: Stage[] = [];
  let usedBytes = 0;
  let occurrences = 0;
  const usedIn = (block: Block, count: number): number =>
    HEADER_BYTES + OCCURRENCE_BYTES * count + (table.sizes[block.sizeIndex] === CLASSIC_REGION ? LINK_BYTES : 0);
  const measure = (): Stage => ({
    regions: allocator.regions,
    ...wasteOf(allocator.poolBytes, allocator.poolBytes - allocator.freeBytes, usedBytes),
  });

  for (const word of byPosition(documents)) {
    const last = lasts.get(word);
    const count = (last?.count ?? 0) + 1;
    const bytes = HEADER_BYTES + OCCURRENCE_BYTES * count;
    let block = last?.block;
    if (last) usedBytes -= usedIn(last.block, last.count);
    if (block === undefined || bytes > table.sizes[block.sizeIndex]) {
      if (block) allocator.release(block);
      lasts.delete(word);
      if (allocator.regions === STAGES[stages.length] && allocator.smallestFree(bytes) < 0) stages.push(measure());
      if (stages.length === STAGES.length) break;
      block = allocator.allocate(bytes);
    }
    lasts.set(word, { block, count });
    if (count === MAX_OCCURRENCES && lasts.delete(word)) full.push({ ...block, used: usedIn(block, count) });
    usedBytes += usedIn(block, count);
    occurrences++;
  }
  const { allocations, releases, splits, merges } = allocator.counts;
  const growing = [...lasts.values()].map(({ block, count }) => ({ ...block, used: usedIn(block, count) }));
  return [
    { stages, allocated: allocations, released: releases, splits, merges, occurrences, end: measure() },
    mapOf(allocator, [...full, ...growing]),
  ];
}

/** Runs the experiment under each table, whose region must be `CLASSIC_REGION`. */
export function runClassic(
  tables: ReadonlyMap<string, SizeTable>,
  documents: readonly WordNumbers[],
): Mapped<ClassicReport> {
  const maps = new Map<string, BlockMap>();
  const results = [...tables].map(([name, table]): [string, ClassicResult] => {
    const [result, map] = storeWords(table, documents);
    maps.set(name, map);
    return [name, { ...result, thesis: THESIS.get(name) }];
  });
  const occurrences = documents.reduce((sum, words) => sum + words.filter((word) => word !== NO_WORD).length, 0);
  return { report: { documents: documents.length, occurrences, tables: Object.fromEntries(results) }, maps };
}
