import { checkTime } from '../storage/deadline.js';
import { corrupt } from '../errors.js';
import type { Address } from '../kernel/exports.js';
import { visitPostings } from '../kernel/outputs.js';
import {
  BOUND_TOO_LOW,
  DOCUMENTS_OUT_OF_ORDER,
  END,
  PACK_IF_LONG,
  POSITIONS_OUT_OF_ORDER,
  SOUND,
  WRONG_COUNTS,
} from '../kernel/shared.js';
import { inWorkspace, Kept, SCRATCH_BYTES, type Workspace, workspace } from '../kernel/workspace.js';
import { ByteWriter, compareBytes, copy } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';
import type { DocSet } from './doc-set.js';
import { documentCountOf, isShortList, readList, tailStart } from './entry.js';
import type { Lengths } from './lengths.js';
import { LazyStream, streamBytes } from './stream.js';
import { appendTail, visitTail } from './tail.js';

const FAULTS: Record<number, string> = {
  [DOCUMENTS_OUT_OF_ORDER]: 'its documents are out of order',
  [BOUND_TOO_LOW]: 'a score bound is too low',
  [POSITIONS_OUT_OF_ORDER]: 'its positions are out of order',
  [WRONG_COUNTS]: 'its counts are wrong',
};

/** Which documents a rewritten list has, and under what numbers. */
export interface Rewriting {
  /** The old numbers to take, from `from` up to `to`. */
  readonly from?: number;
  readonly to?: number;
  /** In the kernel, by old number: the new one, or -1 to leave the document out. */
  readonly numbers?: Address;
  /** Subtracted from each new number. */
  readonly base?: number;
  readonly packing?: number;
}

/** A tail as a list in the kernel, for the current piece of work. */
export function placeTail(kernel: Workspace, bytes: Uint8Array, from = 0): Address {
  const list = kernel.call.newList(0, bytes.length - from, false);
  copy(bytes, from, bytes.length, kernel.bytes, kernel.call.tailOf(list));
  return list;
}

/** The value of a list in the kernel, encoded afresh with all its streams inside; no bytes if no document is left. */
export function rewrite(kernel: Workspace, list: Address, lengths: Lengths, how: Rewriting): Uint8Array {
  const { from = 0, to = END, numbers = 0, base = 0, packing = PACK_IF_LONG } = how;
  return kernel.contents(kernel.call.rewriteList(list, lengths.address, from, to, numbers, base, packing)).slice();
}

/** What the vocabulary holds of a list. */
interface StoredPart {
  readonly epoch: number;
  readonly directory: Uint8Array;
  readonly tail: Uint8Array;
  readonly lastDoc: number;
  /** The handles of the documents and the positions, which are read as the kernel asks for their parts. */
  readonly streams: number[];
}

function readStoredPart(kernel: Workspace, value: Uint8Array, file: DataFile): StoredPart {
  const list = readList(value);
  const directory = streamBytes(list.directory, file);
  const streams = (directory.length > 0 ? [list.documents, list.positions] : []).map((stream) =>
    kernel.addLoadable(new LazyStream(kernel, stream, file)),
  );
  return { epoch: kernel.epoch, directory, tail: streamBytes(list.tail, file), lastDoc: list.lastDoc, streams };
}

/** An inverted list of one commit, for reading: what the vocabulary holds, followed by its pending postings. */
export class List {
  readonly documentCount: number;
  /** A short list is cheaper to copy for each query than to keep. */
  private readonly kept: Kept | undefined;
  private stored: StoredPart | undefined;

  /** `pending` is a short list of documents after those of `value`. */
  constructor(
    private readonly value: Uint8Array,
    private readonly pending: Uint8Array | undefined,
    private readonly file: DataFile,
  ) {
    this.documentCount = documentCountOf(value) + (pending === undefined ? 0 : documentCountOf(pending));
    this.kept = isShortList(value) ? undefined : new Kept((kernel) => this.place(kernel, true));
  }

  /** The list of an entry in any commit of the same files, if that has this one's value. It reads nothing again. */
  reusedFor(value: Uint8Array, pending: Uint8Array | undefined): List | undefined {
    const isSameMemory = value.byteOffset === this.value.byteOffset && value.buffer === this.value.buffer;
    if (!isSameMemory && compareBytes(value, this.value) !== 0) return undefined;
    const isSame = pending && this.pending ? compareBytes(pending, this.pending) === 0 : pending === this.pending;
    if (isSame) return this;
    // Copied, or else the cache would keep the layers of past commits alive.
    const list = new List(this.value, pending?.slice(), this.file);
    list.stored = this.stored;
    return list;
  }

  get occurrences(): number {
    return readList(this.value).occurrences + (this.pending === undefined ? 0 : readList(this.pending).occurrences);
  }

  /** The list in the kernel, for the current piece of work. */
  get address(): Address {
    checkTime();
    if (this.kept !== undefined) return this.kept.address;
    return this.pending === undefined
      ? placeTail(workspace(), this.value, tailStart(this.value))
      : this.place(workspace(), false);
  }

  /** Gives `use` the address for that call only, so that thousands of short lists take no more memory than one. */
  lend<T>(kernel: Workspace, use: (address: Address) => T): T {
    const { address } = this;
    const result = use(address);
    if (this.kept === undefined) kernel.call.takeBack(address);
    return result;
  }

  /** Adds its documents to a set in the kernel. It may leave out those that are not in `wanted`, unless that is 0. */
  addTo(kernel: Workspace, set: Address, wanted: Address): void {
    const { value } = this;
    if (this.kept !== undefined || this.pending !== undefined || value.length > SCRATCH_BYTES)
      kernel.call.addList(set, this.address, wanted);
    else
      kernel.call.addTail(
        set,
        kernel.scratch,
        copy(value, tailStart(value), value.length, kernel.bytes, kernel.scratch),
      );
  }

  /** `visit` must not read other lists. */
  forEach(visit: (doc: number, frequency: number) => void): void {
    const { value } = this;
    if (this.kept === undefined && this.pending === undefined) visitTail(value, visit, tailStart(value));
    else inWorkspace((kernel) => visitPostings(kernel, this.address, visit));
  }

  /** Each document, followed by its frequency. */
  postings(): number[] {
    const postings: number[] = [];
    this.forEach((doc, frequency) => postings.push(doc, frequency));
    return postings;
  }

  /** Whether it has a document that is not removed. */
  isLive(removed: DocSet | undefined): boolean {
    return (
      removed === undefined ||
      inWorkspace(({ call }) => call.hasDocumentOutside(this.address, removed.kept.address) === 1)
    );
  }

  /** Decodes all of it, and throws unless its order, its counts and its score bounds are right. */
  verify(lengths: Lengths, size: number): void {
    const fault = inWorkspace(({ call }) =>
      call.faultOf(this.address, lengths.address, size, this.documentCount, this.occurrences),
    );
    if (fault !== SOUND) throw corrupt(FAULTS[fault]);
  }

  private place(kernel: Workspace, kept: boolean): Address {
    const { pending } = this;
    if (this.stored?.epoch !== kernel.epoch) this.stored = readStoredPart(kernel, this.value, this.file);
    const { directory, tail, lastDoc, streams } = this.stored;
    const more = new ByteWriter();
    if (pending !== undefined) appendTail(pending, tail.length > 0 ? -lastDoc - 1 : 0, more, tailStart(pending));
    const list = kernel.call.newList(directory.length, tail.length + more.length, kept);
    const at = kernel.call.tailOf(list);
    kernel.write(directory, at - directory.length);
    kernel.write(tail, at);
    kernel.write(more.view(), at + tail.length);
    if (directory.length > 0) kernel.call.readDirectory(list, directory.length, streams[0], streams[1]);
    return list;
  }
}
