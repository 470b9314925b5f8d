import { ByteWriter, concat, NO_BYTES } from '../storage/bytes.js';
import { BlockWriter } from './blocks.js';
import { isList, readList, readOverlap, startShortList, StoredList, writeList, writeOverlap } from './entry.js';
import { type LengthCodes, Postings } from './postings.js';
import { type Stream, streamLength } from './stream.js';
import { appendTail, MAX_TAIL_BYTES, readTail, writeTail } from './tail.js';

/** Where a list's bytes go. */
export interface StreamStore {
  append(stream: Stream, bytes: Uint8Array): Stream;
  /** The bytes of a stream that is not needed any more. */
  take(stream: Stream): Uint8Array;
}

/** Keeps every stream inside the list's own value, as runs do. */
export const IN_MEMORY: StreamStore = {
  append: (stream, bytes) => (stream.length === 0 ? bytes : concat(stream as Uint8Array, bytes)),
  take: (stream) => stream as Uint8Array,
};

/** Makes and extends the values of vocabulary entries. Each result is valid until the next call. */
export class ListBuilder {
  private readonly out = new ByteWriter();
  private readonly blocks = new BlockWriter();
  /** Bytes for the end of the tail. */
  private readonly tail = new ByteWriter();
  private readonly unpacked = new Postings();
  private list = new StoredList();

  /** With `packs` off, lists stay tails however long they grow. */
  constructor(
    private readonly store: StreamStore,
    private readonly packs = true,
  ) {}

  /** A new list of `postings`, of which there must be some. */
  encode(postings: Postings, lengths: LengthCodes): Uint8Array {
    const { out } = this;
    out.length = 0;
    if (!this.packs || postings.count + postings.occurrences <= MAX_TAIL_BYTES) {
      startShortList(out, postings.count);
      writeTail(postings, out);
      if (!this.packs || out.length <= MAX_TAIL_BYTES) return out.view();
    }
    this.start(undefined);
    this.blocks.add(postings, lengths);
    this.list.documentCount = postings.count;
    this.list.occurrences = postings.occurrences;
    this.list.lastDoc = this.blocks.lastDoc;
    return this.finish();
  }

  /**
   * The entry `old` followed by `additions`, entries of later documents whose numbers count from `bases`.
   * Blocks are never decoded or written again; only a tail is, when it has grown long enough to pack.
   */
  extend(old: Uint8Array | undefined, additions: Uint8Array[], bases: number[], lengths: LengthCodes): Uint8Array {
    if (isList(additions[0])) {
      this.start(old);
      for (let i = 0; i < additions.length; i++) this.add(readList(additions[i]), bases[i], lengths);
      return this.finish();
    }
    if (additions[0].length === 0) return NO_BYTES;
    this.out.length = 0;
    writeOverlap(
      this.out,
      additions.reduce((sum, addition) => sum + readOverlap(addition), readOverlap(old)),
    );
    return this.out.view();
  }

  private start(old: Uint8Array | undefined): void {
    this.list = old === undefined ? new StoredList() : readList(old);
    this.blocks.reset(this.list.lastPackedDoc);
    this.tail.length = 0;
  }

  private get tailLength(): number {
    return streamLength(this.list.tail) + this.tail.length;
  }

  private add(addition: StoredList, base: number, lengths: LengthCodes): void {
    const { list } = this;
    const bytesOf = IN_MEMORY.take;
    if (addition.lastPackedDoc >= 0) {
      this.packTail(lengths);
      const { directory, documents, positions, lastPackedDoc } = addition;
      this.blocks.addPacked(bytesOf(directory), bytesOf(documents), bytesOf(positions), base, lastPackedDoc);
    }
    if (addition.tail.length > 0) {
      appendTail(bytesOf(addition.tail), this.tailLength > 0 ? base - list.lastDoc - 1 : base, this.tail);
      if (this.packs && this.tailLength > MAX_TAIL_BYTES) this.packTail(lengths);
    }
    list.documentCount += addition.documentCount;
    list.occurrences += addition.occurrences;
    list.lastDoc = base + addition.lastDoc;
  }

  private packTail(lengths: LengthCodes): void {
    if (this.tailLength === 0) return;
    const added = this.tail.view();
    this.unpacked.clear();
    readTail(this.list.tail.length === 0 ? added : concat(this.store.take(this.list.tail), added), this.unpacked);
    this.blocks.add(this.unpacked, lengths);
    this.list.tail = NO_BYTES;
    this.tail.length = 0;
  }

  private finish(): Uint8Array {
    const { list, blocks, store, out } = this;
    if (blocks.directory.length > 0) {
      list.lastPackedDoc = blocks.lastDoc;
      list.directory = store.append(list.directory, blocks.directory.view());
      list.documents = store.append(list.documents, blocks.documents.view());
      list.positions = store.append(list.positions, blocks.positions.view());
    }
    if (this.tail.length > 0) list.tail = store.append(list.tail, this.tail.view());
    out.length = 0;
    writeList(out, list);
    return out.view();
  }
}
