import type { SizeTable } from '../alloc/size-table.js';
import type { Snapshot } from '../engine/snapshot.js';
import { type Replay, replay } from './replay.js';
import { traceOf } from './trace.js';

export interface Comparison {
  /** How many commits the `grown` figures take. */
  commits: number;
  /** The figures of one commit, which are those of a compaction. */
  tables: Record<string, Replay & { regionBytes: number; grown: Replay }>;
}

/** Replays a snapshot's lists under each table: loaded at once, and grown in at most `commits` equal commits. */
export function compareTables(snapshot: Snapshot, tables: ReadonlyMap<string, SizeTable>, commits: number): Comparison {
  const steps = Math.max(1, Math.min(commits, snapshot.documents.totals.count));
  const fresh = traceOf(snapshot, 1);
  const grown = steps === 1 ? fresh : traceOf(snapshot, steps);
  const results = [...tables].map(
    ([name, table]) =>
      [name, { ...replay(table, fresh), regionBytes: table.regionSize, grown: replay(table, grown) }] as const,
  );
  return { commits: steps, tables: Object.fromEntries(results) };
}
