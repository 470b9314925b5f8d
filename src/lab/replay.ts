import type { BuddyAllocator } from '../alloc/buddy.js';
import { BlockPool } from '../alloc/pool.js';
import type { SizeTable } from '../alloc/size-table.js';
import { blocksToKeep, type UsedBlock } from '../alloc/spanning.js';
import { RELEASE, type Trace } from './trace.js';
import { type Waste, wasteOf } from './waste.js';

/** The postings file at the end of a trace, and the allocator's work on the way. */
export type Replay = Waste &
  BuddyAllocator['counts'] & {
    fileBytes: number;
    usedBytes: number;
    /** Those in use. Each costs a pointer in a leaf, and a read. */
    blocks: number;
    /** Total waste after each commit. */
    history: number[];
  };

/** A postings file without its contents. It places and moves streams by the engine's own rules. */
export class ReplayedFile {
  readonly pool: BlockPool;
  usedBytes = 0;
  blocks = 0;
  private readonly history: number[] = [];
  private readonly streams: UsedBlock[][];

  constructor(
    private readonly table: SizeTable,
    trace: Trace,
  ) {
    this.pool = new BlockPool(table);
    this.streams = Array.from({ length: trace.streams }, () => []);
    trace.commits.forEach((requests, before) => {
      this.pool.begin(before + 1, before);
      for (let i = 0; i < requests.length; i += 2) {
        const stream = this.streams[requests[i]];
        if (requests[i + 1] === RELEASE) this.truncate(stream, 0);
        else this.append(stream, requests[i + 1]);
      }
      this.history.push(this.waste().total);
    });
  }

  report(): Replay {
    const { usedBytes, blocks, history } = this;
    const { poolBytes, counts } = this.pool.allocator;
    return { ...this.waste(), fileBytes: poolBytes, usedBytes, blocks, ...counts, history };
  }

  private waste(): Waste {
    const { poolBytes } = this.pool.allocator;
    return wasteOf(poolBytes, poolBytes - this.pool.unusedBytes, this.usedBytes);
  }

  private append(stream: UsedBlock[], added: number): void {
    const { sizes } = this.table;
    const moved = this.truncate(stream, blocksToKeep(this.table, stream, added));
    let rest = moved + added;
    this.usedBytes += rest;
    const last = stream.at(-1);
    if (last !== undefined && moved === 0) {
      const fitting = Math.min(rest, sizes[last.sizeIndex] - last.used);
      stream[stream.length - 1] = { ...last, used: last.used + fitting };
      rest -= fitting;
    }
    for (const { address, sizeIndex, leftBuddyCount, iField } of this.pool.allocate(rest)) {
      const used = Math.min(rest, sizes[sizeIndex]);
      stream.push({ address, sizeIndex, leftBuddyCount, iField, used });
      rest -= used;
      this.blocks++;
    }
  }

  /** Releases all but the first `kept` blocks, and returns the bytes that they held. */
  private truncate(stream: UsedBlock[], kept: number): number {
    if (kept === stream.length) return 0;
    let bytes = 0;
    for (const block of stream.splice(kept)) {
      this.pool.release(block);
      bytes += block.used;
      this.blocks--;
    }
    this.usedBytes -= bytes;
    return bytes;
  }
}

export function replay(table: SizeTable, trace: Trace): Replay {
  return new ReplayedFile(table, trace).report();
}
