// Random requests and lifetimes, as in the simulation that Wung (1983) cites from Peterson (1977).
import { BuddyAllocator } from '../alloc/buddy.js';
import type { SizeTable } from '../alloc/size-table.js';
import { type BlockMap, type Mapped, mapOf } from './block-map.js';
import { seededRandom } from './random.js';
import { SequentialFit } from './sequential-fit.js';
import { type Waste, wasteOf } from './waste.js';

export const DISTRIBUTIONS = ['uniform', 'exponential'] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

const REQUESTS = 20_000;
const MEAN_BYTES = 128;
/** The smallest region of a built-in table. The baselines grow by as much. */
export const MAX_REQUEST = 1024;
/** In requests, and so also the mean number of live blocks. */
const MEAN_LIFETIME = 2500;
const SAMPLES = 40;

interface Request {
  readonly bytes: number;
  /** The number of the request before which it is released. */
  readonly until: number;
}

/** The waste is the mean over the second half of the run, when as many blocks go as come. */
export type WorkloadResult = Waste &
  BuddyAllocator['counts'] & {
    poolBytes: number;
    /** Of a baseline: the free runs that it looks at, per request. */
    probes?: number;
    /** Total waste at equal steps. */
    history: number[];
  };

export interface WorkloadReport {
  workload: Distribution;
  seed: number;
  requests: number;
  meanBytes: number;
  meanLifetime: number;
  /** The size tables, and then the baselines `first-fit` and `best-fit`. */
  tables: Record<string, WorkloadResult>;
}

interface Allocator<Held> {
  readonly counts: BuddyAllocator['counts'];
  readonly poolBytes: number;
  readonly freeBytes: number;
  allocate(bytes: number): Held;
  release(held: Held): void;
}

function requestsOf(distribution: Distribution, seed: number): Request[] {
  const random = seededRandom(seed);
  const draw = (mean: number): number =>
    1 + Math.floor(mean * (distribution === 'uniform' ? 2 * random() : -Math.log(1 - random())));
  return Array.from({ length: REQUESTS }, (_, now) => ({
    bytes: Math.min(MAX_REQUEST, draw(MEAN_BYTES)),
    until: now + draw(MEAN_LIFETIME),
  }));
}

/** Also returns what is still held at the end. */
function simulate<Held>(
  allocator: Allocator<Held>,
  requests: readonly Request[],
): [WorkloadResult, (Held & { used: number })[]] {
  const due = Array.from({ length: REQUESTS + 1 }, (): (Held & { used: number })[] => []);
  const samples: { pool: number; allocated: number; used: number }[] = [];
  let used = 0;
  requests.forEach(({ bytes, until }, now) => {
    for (const ended of due[now]) {
      allocator.release(ended);
      used -= ended.used;
    }
    due[Math.min(until, REQUESTS)].push({ ...allocator.allocate(bytes), used: bytes });
    used += bytes;
    if ((now + 1) % (REQUESTS / SAMPLES) > 0) return;
    samples.push({ pool: allocator.poolBytes, allocated: allocator.poolBytes - allocator.freeBytes, used });
  });
  const steady = (key: 'pool' | 'allocated' | 'used'): number =>
    samples.slice(SAMPLES / 2).reduce((sum, sample) => sum + sample[key], 0);
  const result = {
    ...wasteOf(steady('pool'), steady('allocated'), steady('used')),
    poolBytes: allocator.poolBytes,
    ...allocator.counts,
    history: samples.map((sample) => wasteOf(sample.pool, sample.allocated, sample.used).total),
  };
  return [result, due[REQUESTS]];
}

/** Serves the same requests, one block each, from every table and both baselines. Regions must hold `MAX_REQUEST`. */
export function runWorkload(
  tables: ReadonlyMap<string, SizeTable>,
  workload: Distribution,
  seed: number,
): Mapped<WorkloadReport> {
  const requests = requestsOf(workload, seed);
  const maps = new Map<string, BlockMap>();
  const results = [...tables].map(([name, table]): [string, WorkloadResult] => {
    const allocator = new BuddyAllocator(table);
    const [result, held] = simulate(allocator, requests);
    maps.set(name, mapOf(allocator, held));
    return [name, result];
  });
  for (const policy of ['first', 'best'] as const) {
    const baseline = new SequentialFit(policy, MAX_REQUEST);
    results.push([`${policy}-fit`, { ...simulate(baseline, requests)[0], probes: baseline.probes / REQUESTS }]);
  }
  const settings = { workload, seed, requests: REQUESTS, meanBytes: MEAN_BYTES, meanLifetime: MEAN_LIFETIME };
  return { report: { ...settings, tables: Object.fromEntries(results) }, maps };
}
