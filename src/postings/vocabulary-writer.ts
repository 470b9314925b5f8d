import { Entries } from '../index/entries.js';
import { AS_GIVEN, type TreeWriter } from '../index/tree-writer.js';
import { MAX_TAIL_BYTES } from '../kernel/shared.js';
import { ByteWriter, NO_BYTES } from '../storage/bytes.js';
import { isShortList, joinShort } from './entry.js';
import { type DocumentLengths, lengthsForEntry } from './lengths.js';
import { ListBuilder } from './list-builder.js';
import { type ListSpace, MAX_INLINE_BYTES } from './list-space.js';
import { mergeRuns, type Run } from './runs.js';

/** Entries leave the pending tree only when it has grown by a step, so most commits leave the vocabulary as it is. */
const STEP_BYTES = 48 << 10;
/** It may have this share of the size of all trees, within one step and so many. */
const PENDING = { share: 1 / 16, steps: 20 };

/** What a commit records about the pending tree. */
export interface PendingState {
  /** The bytes of its keys and values. */
  pendingBytes: number;
  /** Where the last range that left it ended. */
  pendingTurn: Uint8Array;
}

export function pendingLimit(pageBytes: number): number {
  return STEP_BYTES * Math.max(1, Math.min(PENDING.steps, Math.floor((pageBytes * PENDING.share) / STEP_BYTES)));
}

/**
 * Adds runs to the vocabulary. A small commit would touch a leaf and a block for each of its words, so its entries
 * wait in a second, small tree, whose lists searches append to the vocabulary's. They move on a range of keys at a
 * time and in turn, so that each leaf takes many at once and no commit does much.
 */
export class VocabularyWriter {
  constructor(
    private readonly tree: TreeWriter,
    private readonly pending: TreeWriter,
    readonly state: PendingState,
    private readonly space: ListSpace,
    private readonly lengths: DocumentLengths,
  ) {}

  /** Adds a run of short lists to the pending tree, which then holds less than `limit`. */
  addPending(run: Entries, base: number, limit: number): void {
    const { state } = this;
    const moves = (state.pendingBytes % STEP_BYTES) + run.byteLength >= STEP_BYTES;
    const long = new Entries();
    const out = new ByteWriter();
    this.pending.apply(run, (old, _, i) => {
      const value = joinShort(out, old, run.value(i), base);
      if (old !== undefined) state.pendingBytes -= run.keyLength(i) + old.length;
      // A search would have to decode all of a long one.
      if (moves && value.length > MAX_TAIL_BYTES) return void long.add(run.key(i), value);
      state.pendingBytes += run.keyLength(i) + value.length;
      return value;
    });
    this.addOne({ base: 0, frames: [long] });
    if (state.pendingBytes < limit) return;
    while (state.pendingBytes > limit - STEP_BYTES) this.moveRange(state.pendingBytes - limit + STEP_BYTES);
  }

  /** Adds the pending tree and then `runs` to the vocabulary, touching each leaf and each list once. */
  add(runs: Run[]): void {
    const all = this.pending.root.page === 0 ? runs : [this.takePending(), ...runs];
    if (all.length === 1) return this.addOne(all[0]);
    const builder = new ListBuilder(this.space);
    for (const { keys, values, bases } of mergeRuns(all)) {
      this.tree.apply(keys, (old, _, i) =>
        builder.extend(old, values[i], bases[i], lengthsForEntry(this.lengths, keys, i)),
      );
    }
  }

  private addOne({ base, frames }: Run): void {
    const builder = new ListBuilder(this.space);
    for (const frame of frames) {
      this.tree.apply(frame, (old, changes, i) => {
        const length = changes.valueLength(i);
        const staysInLeaf = length <= MAX_INLINE_BYTES && isShortList(changes.bytes, changes.offsets[2 * i + 1]);
        if (length === 0 || (staysInLeaf && old === undefined && base === 0)) return AS_GIVEN;
        return builder.extend(old, [changes.value(i)], [base], lengthsForEntry(this.lengths, changes, i));
      });
    }
  }

  /** Moves the pending entries whose turn it is to the vocabulary: about so many bytes, or up to the last key. */
  private moveRange(bytes: number): void {
    const { pending, state } = this;
    const range = new Entries();
    const cursor = pending.seek(state.pendingTurn);
    for (; cursor.valid && range.byteLength < bytes; cursor.next()) range.add(cursor.key(), cursor.value());
    state.pendingTurn = cursor.valid ? cursor.key().slice() : NO_BYTES;
    pending.apply(range, () => undefined);
    // The first release counted a key once for each commit that had it.
    state.pendingBytes = pending.root.page === 0 ? 0 : Math.max(0, state.pendingBytes - range.byteLength);
    this.addOne({ base: 0, frames: [range] });
  }

  private takePending(): Run {
    const entries = this.pending.entries();
    this.pending.clear();
    this.state.pendingBytes = 0;
    return { base: 0, frames: [entries] };
  }
}
