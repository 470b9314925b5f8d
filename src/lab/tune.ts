// The question that Wung (1983) left open: which block sizes suit these lists?
import { MAX_ROWS, MIN_REGION, type SizeRow, SizeTable } from '../alloc/size-table.js';
import { IrError } from '../errors.js';
import { seededRandom } from './random.js';
import { type Replay, replay, ReplayedFile } from './replay.js';
import type { Trace } from './trace.js';

/** About what a block's pointer takes in a leaf. Were pointers free, a table of tiny blocks would waste least. */
export const POINTER_BYTES = 12;
const MAX_REGION = 128 << 10;
/** A candidate is judged on at most about this many streams. */
const SAMPLE_STREAMS = 12_000;
const STEPS = 1500;
const FINALISTS = 12;
/** The search goes on from this many of the best candidates so far. */
const PARENTS = 6;

/** A table in a form that stays valid under any small change. */
interface Design {
  /** The unsplittable sizes. */
  readonly seeds: readonly number[];
  /** The k of each later row. The last serves for all further ones. */
  readonly ks: readonly number[];
  /** The table ends with the last size that does not pass this. */
  readonly limit: number;
}

interface Candidate {
  readonly design: Design;
  readonly table: SizeTable;
  readonly cost: number;
}

export interface Tuning {
  rows: readonly SizeRow[];
  /** How many tables were replayed. */
  candidates: number;
  /** What a compaction with the table gives. */
  predicted: Replay;
  rivals: [name: string, replay: Replay][];
}

function rowsOf({ seeds, ks, limit }: Design): SizeRow[] {
  const rows = seeds.toSorted((a, b) => a - b).map((size): SizeRow => [size, 0]);
  for (let i = rows.length; i < MAX_ROWS; i++) {
    const k = Math.min(i, ks[i - seeds.length] ?? ks[ks.length - 1]);
    const size = rows[i - 1][0] + rows[i - k][0];
    if (size > limit && rows[i - 1][0] >= MIN_REGION) break;
    rows.push([size, k]);
  }
  return rows;
}

function mutated(design: Design, random: () => number): Design {
  const below = (count: number): number => Math.floor(random() * count);
  const nudged = (value: number, most: number): number => Math.max(1, value + (below(2) ? 1 : -1) * (1 + below(most)));
  const { seeds, limit } = design;
  const ks = rowsOf(design)
    .slice(seeds.length)
    .map(([, k]) => k)
    .concat(design.ks[design.ks.length - 1]);
  // Most blocks are small, so the early rows matter most.
  const row = Math.floor(random() ** 2 * ks.length);
  const seed = below(seeds.length);
  const changes: Partial<Design>[] = [
    { ks: ks.with(row, nudged(ks[row], 2)) },
    { ks: ks.with(row, nudged(ks[row], 1)) },
    { ks: ks.slice(0, row).concat(nudged(ks[row], 1)) },
    { seeds: seeds.with(seed, nudged(seeds[seed], 3)) },
    { seeds: seeds.length > 1 && below(2) ? seeds.toSpliced(seed, 1) : [...seeds, 4 + below(40)] },
    { limit: Math.min(MAX_REGION, limit * (below(2) ? 1.5 : 1 / 1.5)) },
  ];
  return { ...design, ...changes[below(changes.length)] };
}

/** Plain recurrences, with regions around the size at which a region's pointer and the file's unused end cost the same. */
function startingDesigns(bytes: number): Design[] {
  const limit = Math.min(MAX_REGION, 2 * Math.sqrt(2 * POINTER_BYTES * bytes));
  return [4, 6, 8, 10, 12, 16].flatMap((seed) => [2, 3, 4, 5, 6, 8].map((k) => ({ seeds: [seed], ks: [k], limit })));
}

/** The bytes that a table loses on a sample that stands for `scale` times as many streams. */
function costOf(table: SizeTable, sample: Trace, scale: number): number {
  const file = new ReplayedFile(table, sample);
  const { allocator } = file.pool;
  // How much of the last region is left over is luck that no other index would share, so it counts as half.
  let leftOver = 0;
  for (const { address, sizeIndex } of allocator.freeBlocks()) {
    if (address >= allocator.poolBytes - table.regionSize) leftOver += table.sizes[sizeIndex];
  }
  const lost = allocator.poolBytes - leftOver - file.usedBytes + POINTER_BYTES * file.blocks;
  return lost * scale + table.regionSize / 2;
}

/**
 * Searches for the table that loses the fewest bytes, in the file and in pointers, on a one-commit
 * trace. The result never wastes more of the file than one of `rivals`, and so may be one of them.
 */
export function tune(trace: Trace, rivals: ReadonlyMap<string, SizeTable>, seed: number, steps = STEPS): Tuning {
  if (trace.streams === 0) {
    throw new IrError(
      'INVALID_INPUT',
      'No list of this index is long enough to need a block; index more text before tuning.',
    );
  }
  const [requests] = trace.commits;
  const scale = Math.max(1, Math.ceil(trace.streams / SAMPLE_STREAMS));
  const sampled = requests.filter((_, i) => requests[i - (i % 2)] % scale === 0);
  const sample = {
    streams: Math.ceil(trace.streams / scale),
    commits: [sampled.map((value, i) => (i % 2 === 0 ? value / scale : value))],
  };
  const random = seededRandom(seed);
  const starts = startingDesigns(requests.reduce((sum, value, i) => sum + (i % 2) * value, 0));
  const seen = new Set<string>();
  const ranked: Candidate[] = [];
  for (let step = 0; step < steps; step++) {
    const design = starts[step] ?? mutated(ranked[Math.floor(random() ** 2 * PARENTS)].design, random);
    const rows = rowsOf(design);
    if (seen.has(String(rows))) continue;
    seen.add(String(rows));
    const table = new SizeTable(rows);
    ranked.push({ design, table, cost: costOf(table, sample, scale) });
    ranked.sort((a, b) => a.cost - b.cost);
  }

  const finalists = [...rivals.values(), ...ranked.slice(0, FINALISTS).map(({ table }) => table)].map((table) => ({
    rows: table.rows,
    predicted: replay(table, trace),
  }));
  const bar = Math.min(...finalists.slice(0, rivals.size).map(({ predicted }) => predicted.total));
  const bytesOf = ({ predicted }: (typeof finalists)[number]): number =>
    predicted.fileBytes + POINTER_BYTES * predicted.blocks;
  const [best] = finalists.filter(({ predicted }) => predicted.total <= bar).sort((a, b) => bytesOf(a) - bytesOf(b));
  return {
    ...best,
    candidates: seen.size + rivals.size,
    rivals: [...rivals.keys()].map((name, i) => [name, finalists[i].predicted]),
  };
}
