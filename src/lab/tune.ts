// The question that Wung (1983) left open: which block sizes suit these lists?
import { MAX_ROWS, MIN_REGION, type SizeRow, SizeTable } from '../alloc/size-table.js';
import { IrError } from '../errors.js';
import { seededRandom } from './random.js';
import { type Replay, replay, ReplayedFile } from './replay.js';
import type { Trace } from './trace.js';

/** About what a block's pointer takes in a leaf. */
const POINTER_BYTES = 12;
const MAX_REGION = 128 << 10;
/** A candidate is judged on at most about this many streams. */
const SAMPLE_STREAMS = 6000;
/** Changes tried in each round of the search. */
const STEPS = 640;
const FINALISTS = 40;
/** The first round improves this many designs apart, since one alone gets stuck. Each round keeps the better half. */
const CLIMBERS = 16;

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
  const seedLists = [4, 5, 6, 7, 8, 9, 10, 12, 16].flatMap((size) => [
    [size],
    [size, Math.ceil(1.5 * size)],
    [size, 2 * size, 3 * size],
  ]);
  return seedLists.flatMap((seeds) => [3, 4, 5, 6].map((k) => ({ seeds, ks: [k], limit })));
}

/** One in `scale` of a one-commit trace's streams, evenly spread over their lengths and in their own order. */
function sampleOf({ commits: [requests] }: Trace, scale: number): Trace {
  const lengths = requests.filter((_, i) => i % 2 === 1);
  const chosen = [...lengths.keys()]
    .sort((a, b) => lengths[a] - lengths[b])
    .filter((_, rank) => rank % scale === scale >> 1)
    .sort((a, b) => a - b);
  return { streams: chosen.length, commits: [chosen.flatMap((stream, i) => [i, lengths[stream]])] };
}

/** The pointers to blocks beyond an `allowance` count as waste. Were they free, tiny regions would waste least. */
function surcharge(blocks: number, allowance: number): number {
  return POINTER_BYTES * Math.max(0, blocks - allowance);
}

/** The bytes that a table loses on a sample that stands for `scale` times as many streams. */
function costOf(table: SizeTable, sample: Trace, scale: number, allowance: number): number {
  const { pool, usedBytes, blocks } = new ReplayedFile(table, sample);
  const { poolBytes } = pool.allocator;
  // How much of the last region is left over is luck that no other index would share, so it counts as half.
  let leftOver = 0;
  for (const { address, sizeIndex } of pool.allocator.freeBlocks()) {
    if (address >= poolBytes - table.regionSize) leftOver += table.sizes[sizeIndex];
  }
  return scale * (poolBytes - leftOver - usedBytes + surcharge(blocks, allowance)) + table.regionSize / 2;
}

/** Climbs from `starts` by small random changes, and returns every table that it tried, best first. */
function search(starts: Design[], judge: (table: SizeTable) => number, seed: number, steps: number): SizeTable[] {
  const random = seededRandom(seed);
  const tried = new Map<string, Omit<Candidate, 'design'>>();
  const candidateOf = (design: Design): Candidate => {
    const table = new SizeTable(rowsOf(design));
    const name = String(table.rows);
    if (!tried.has(name)) tried.set(name, { table, cost: judge(table) });
    return { design, ...tried.get(name)! };
  };
  const byCost = (a: { cost: number }, b: { cost: number }): number => a.cost - b.cost;
  let climbers = starts.map(candidateOf);
  for (let count = CLIMBERS; count > 1; count /= 2) {
    climbers = climbers.sort(byCost).slice(0, count);
    for (let step = 0; step < steps; step++) {
      const next = candidateOf(mutated(climbers[step % count].design, random));
      if (next.cost <= climbers[step % count].cost) climbers[step % count] = next;
    }
  }
  return [...tried.values()].sort(byCost).map(({ table }) => table);
}

/**
 * Searches for the table that wastes least on a one-commit trace, where blocks beyond the fewest that any of `rivals`
 * needs are charged for their pointers. The result never wastes more than a rival, and so may be one of them.
 */
export function tune(trace: Trace, rivals: ReadonlyMap<string, SizeTable>, seed: number, steps = STEPS): Tuning {
  if (trace.streams === 0) {
    throw new IrError(
      'INVALID_INPUT',
      'No list of this index is long enough to need a block; index more text before tuning.',
    );
  }
  const tables = [...rivals.values()];
  const fewestBlocks = (replays: Replay[]): number => Math.min(...replays.map(({ blocks }) => blocks));
  const known = tables.map((table) => replay(table, trace));
  const scale = Math.ceil(trace.streams / SAMPLE_STREAMS);
  const sample = sampleOf(trace, scale);
  const allowance = fewestBlocks(tables.map((table) => replay(table, sample)));
  const judge = (table: SizeTable): number => costOf(table, sample, scale, allowance);
  const found = search(startingDesigns(known[0].usedBytes), judge, seed, steps);

  const leastWaste = Math.min(...known.map(({ total }) => total));
  const bytesOf = ({ fileBytes, blocks }: Replay): number => fileBytes + surcharge(blocks, fewestBlocks(known));
  const [best] = [...tables, ...found.slice(0, FINALISTS)]
    .map((table, i) => ({ rows: table.rows, predicted: known[i] ?? replay(table, trace) }))
    .filter(({ predicted }) => predicted.total <= leastWaste)
    .sort((a, b) => bytesOf(a.predicted) - bytesOf(b.predicted));
  return {
    ...best,
    candidates: found.length + rivals.size,
    rivals: [...rivals.keys()].map((name, i) => [name, known[i]]),
  };
}
