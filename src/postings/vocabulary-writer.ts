import type { Entries } from '../index/entries.js';
import { AS_GIVEN, type TreeWriter } from '../index/tree-writer.js';
import { isShortList } from './entry.js';
import { type DocumentLengths, lengthsForEntry } from './lengths.js';
import { IN_MEMORY, ListBuilder } from './list-builder.js';
import { type ListSpace, MAX_INLINE_BYTES } from './list-space.js';
import { mergeRuns, type Run } from './runs.js';

/** The pending tree is folded into the vocabulary before it holds more than this. */
const MAX_PENDING_BYTES = 48 << 10;

/**
 * Adds runs to the vocabulary. A small commit would touch a leaf and a block for each of its words, so its entries
 * wait in a second, small tree, whose lists searches append to the vocabulary's.
 */
export class VocabularyWriter {
  constructor(
    private readonly tree: TreeWriter,
    private readonly pending: TreeWriter,
    /** The bytes of the runs in the pending tree. */
    public pendingBytes: number,
    private readonly space: ListSpace,
    private readonly lengths: DocumentLengths,
  ) {}

  /** Adds a run of short lists to the pending tree, if there is room. */
  addPending(run: Entries, base: number): boolean {
    if (this.pendingBytes + run.byteLength > MAX_PENDING_BYTES) return false;
    const builder = new ListBuilder(IN_MEMORY, false);
    this.pending.apply(run, (old, changes, i) => builder.extend(old, [changes.value(i)], [base], this.lengths.text));
    this.pendingBytes += run.byteLength;
    return true;
  }

  /** Adds the pending tree and then `runs` to the vocabulary, touching each leaf and each list once. */
  add(runs: Run[]): void {
    const all = this.pendingBytes > 0 ? [this.takePending(), ...runs] : runs;
    const builder = new ListBuilder(this.space);
    if (all.length === 1) return this.addOne(all[0], builder);
    for (const { keys, values, bases } of mergeRuns(all)) {
      this.tree.apply(keys, (old, _, i) =>
        builder.extend(old, values[i], bases[i], lengthsForEntry(this.lengths, keys, i)),
      );
    }
  }

  private addOne({ base, frames }: Run, builder: ListBuilder): void {
    for (const frame of frames) {
      this.tree.apply(frame, (old, changes, i) => {
        const length = changes.valueLength(i);
        const staysInLeaf = length <= MAX_INLINE_BYTES && isShortList(changes.bytes, changes.offsets[2 * i + 1]);
        if (length === 0 || (staysInLeaf && old === undefined && base === 0)) return AS_GIVEN;
        return builder.extend(old, [changes.value(i)], [base], lengthsForEntry(this.lengths, changes, i));
      });
    }
  }

  private takePending(): Run {
    const entries = this.pending.entries();
    this.pending.clear();
    this.pendingBytes = 0;
    return { base: 0, frames: [entries] };
  }
}
