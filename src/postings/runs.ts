import { Entries } from '../index/entries.js';
import { checksumOf, type DataFile } from '../storage/data-file.js';
import { discard } from '../storage/discard.js';

/** Runs are spilled, read back and merged in slices of about this many bytes. */
const FRAME_BYTES = 1 << 15;
const MERGED_BYTES = 1 << 20;
const MERGED_KEYS = 2048;
/** The views of more values than this would outlive young collections, and pile up until a full one. */
const MERGED_VALUES = 4096;

/** Vocabulary entries in key order, a slice at a time, whose document numbers count from `base`. */
export interface Run {
  readonly base: number;
  readonly frames: Iterable<Entries>;
}

/** Where a frame lies in the spill file: its offsets, and then its bytes. */
interface Frame {
  readonly position: number;
  readonly count: number;
  readonly length: number;
  readonly checksum: number;
}

/** Writes runs to a temporary file, so that indexing stays within its memory budget. */
export class RunSpiller {
  private end = 0;

  constructor(readonly file: DataFile) {}

  /** The run cannot be read afterwards. */
  spill(run: Entries, base: number): Run {
    const frames: Frame[] = [];
    const { offsets } = run;
    for (let from = 0, to = 0; from < run.count; from = to) {
      while (++to < run.count && offsets[2 * to] - offsets[2 * from] < FRAME_BYTES);
      const table = new Uint8Array(offsets.slice(2 * from, 2 * to + 1).map((at) => at - offsets[2 * from]).buffer);
      const bytes = run.bytes.subarray(offsets[2 * from], offsets[2 * to]);
      const length = table.length + bytes.length;
      this.file.write(table, this.end);
      this.file.write(bytes, this.end + table.length);
      frames.push({ position: this.end, count: to - from, length, checksum: checksumOf(bytes, checksumOf(table)) });
      this.end += length;
    }
    discard(run.bytes, run.offsets);
    return { base, frames: readFrames(this.file, frames) };
  }
}

function* readFrames(file: DataFile, frames: Frame[]): Generator<Entries> {
  for (const { position, count, length, checksum } of frames) {
    const frame = new Uint8Array(length);
    file.readChecked(frame, position, checksum);
    const offsets = new Int32Array(frame.buffer, 0, 2 * count + 1);
    yield Entries.from({ count, offsets, bytes: frame.subarray(offsets.byteLength), flags: new Uint8Array(count) });
  }
}

class RunCursor {
  frame = new Entries(0, 0);
  index = -1;
  private readonly frames: Iterator<Entries>;

  constructor(
    readonly run: Run,
    readonly rank: number,
  ) {
    this.frames = run.frames[Symbol.iterator]();
  }

  next(): boolean {
    for (this.index++; this.index >= this.frame.count; this.index = 0) {
      const next = this.frames.next();
      if (next.done) return false;
      this.frame = next.value;
    }
    return true;
  }

  precedes(other: RunCursor): boolean {
    return (this.frame.compareKey(this.index, other.frame, other.index) || this.rank - other.rank) < 0;
  }
}

function siftDown(heap: RunCursor[], at: number): void {
  const moving = heap[at];
  for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
    if (moving.precedes(heap[child])) break;
    heap[at] = heap[child];
  }
  heap[at] = moving;
}

/** Some keys in order and, for each, its values in the runs that have it, with those runs' bases. */
export interface MergedSlice {
  readonly keys: Entries;
  readonly values: Uint8Array[][];
  readonly bases: number[][];
}

/** Merges runs of successive documents, k ways. The frames that they give must not be reused. */
export function* mergeRuns(runs: Run[]): Generator<MergedSlice> {
  const heap = runs.map((run, rank) => new RunCursor(run, rank)).filter((cursor) => cursor.next());
  for (let at = (heap.length >> 1) - 1; at >= 0; at--) siftDown(heap, at);
  while (heap.length > 0) {
    const slice: MergedSlice = { keys: new Entries(MERGED_KEYS), values: [], bases: [] };
    const { keys } = slice;
    let [bytes, count] = [0, 0];
    while (heap.length > 0 && keys.count < MERGED_KEYS && bytes < MERGED_BYTES && count < MERGED_VALUES) {
      const values: Uint8Array[] = [];
      const bases: number[] = [];
      keys.addKeyOf(heap[0].frame, heap[0].index);
      do {
        const top = heap[0];
        values.push(top.frame.value(top.index));
        bases.push(top.run.base);
        bytes += top.frame.valueLength(top.index);
        if (!top.next()) {
          heap[0] = heap[heap.length - 1];
          heap.pop();
        }
        if (heap.length > 1) siftDown(heap, 0);
      } while (heap.length > 0 && heap[0].frame.compareKey(heap[0].index, keys, keys.count - 1) === 0);
      count += values.length;
      slice.values.push(values);
      slice.bases.push(bases);
    }
    yield slice;
  }
}
