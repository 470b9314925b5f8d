import { MAX_TAIL_BYTES, PACK_ALWAYS } from '../kernel/shared.js';
import { inWorkspace } from '../kernel/workspace.js';
import { ByteReader, ByteWriter, concat, NO_BYTES } from '../storage/bytes.js';
import { isList, readList, readOverlap, StoredList, writeList, writeOverlap } from './entry.js';
import type { Lengths } from './lengths.js';
import { placeTail, rewrite } from './list.js';
import { type Stream, streamLength } from './stream.js';
import { appendTail } from './tail.js';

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

/** Gathers the parts of a stream, and copies them only if there are several. */
class Parts {
  private parts: Uint8Array[] = [];
  private readonly joined = new ByteWriter();

  push(part: Uint8Array): void {
    this.parts.push(part);
  }

  /** Valid until the next call. */
  take(): Uint8Array {
    const { parts, joined } = this;
    this.parts = [];
    if (parts.length === 1) return parts[0];
    joined.length = 0;
    for (const part of parts) joined.append(part);
    return joined.view();
  }
}

/** Extends the values of vocabulary entries. */
export class ListBuilder {
  private readonly out = new ByteWriter();
  // Bytes for the ends of the list's streams.
  private readonly directory = new ByteWriter();
  private readonly documents = new Parts();
  private readonly positions = new Parts();
  private readonly tail = new ByteWriter();
  private list = new StoredList();

  constructor(private readonly store: StreamStore) {}

  /**
   * The entry `old` followed by `additions`, entries of later documents whose numbers count from `bases`. It is valid
   * until the next call. Blocks are never decoded or written again; only a tail is, once it is long enough to pack.
   */
  extend(old: Uint8Array | undefined, additions: Uint8Array[], bases: number[], lengths: Lengths): Uint8Array {
    this.out.length = 0;
    if (additions[0].length === 0) return NO_BYTES;
    if (isList(additions[0])) {
      this.list = old === undefined ? new StoredList() : readList(old);
      this.directory.length = this.tail.length = 0;
      for (let i = 0; i < additions.length; i++) this.add(readList(additions[i]), bases[i], lengths);
      this.finish();
    } else
      writeOverlap(
        this.out,
        additions.reduce((sum, addition) => sum + readOverlap(addition), readOverlap(old)),
      );
    return this.out.view();
  }

  private get tailLength(): number {
    return streamLength(this.list.tail) + this.tail.length;
  }

  private add(addition: StoredList, base: number, lengths: Lengths): void {
    const { list } = this;
    if (addition.lastPackedDoc >= 0) {
      this.packTail(lengths);
      this.addBlocks(addition, base);
    }
    if (addition.tail.length > 0) {
      appendTail(IN_MEMORY.take(addition.tail), this.tailLength > 0 ? base - list.lastDoc - 1 : base, this.tail);
      if (this.tailLength > MAX_TAIL_BYTES) this.packTail(lengths);
    }
    list.documentCount += addition.documentCount;
    list.occurrences += addition.occurrences;
    list.lastDoc = base + addition.lastDoc;
  }

  /** Only the directory's first number, the gap to the first document, depends on what comes before. */
  private addBlocks({ directory, documents, positions, lastPackedDoc }: StoredList, base: number): void {
    const reader = new ByteReader(IN_MEMORY.take(directory));
    this.directory.varint(reader.varint() + base - this.list.lastPackedDoc - 1);
    this.directory.append(reader.bytes, reader.at);
    this.documents.push(IN_MEMORY.take(documents));
    this.positions.push(IN_MEMORY.take(positions));
    this.list.lastPackedDoc = base + lastPackedDoc;
  }

  private packTail(lengths: Lengths): void {
    if (this.tailLength === 0) return;
    const { list } = this;
    const tail = list.tail.length === 0 ? this.tail.view() : concat(this.store.take(list.tail), this.tail.view());
    this.addBlocks(
      readList(inWorkspace((kernel) => rewrite(kernel, placeTail(kernel, tail), lengths, { packing: PACK_ALWAYS }))),
      0,
    );
    list.tail = NO_BYTES;
    this.tail.length = 0;
  }

  private finish(): void {
    const { list, store } = this;
    if (this.directory.length > 0) {
      list.directory = store.append(list.directory, this.directory.view());
      list.documents = store.append(list.documents, this.documents.take());
      list.positions = store.append(list.positions, this.positions.take());
    }
    if (this.tail.length > 0) list.tail = store.append(list.tail, this.tail.view());
    writeList(this.out, list);
  }
}
