import { ByteWriter, NO_BYTES } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';
import { BITSET, blockBound, DOCUMENTS_AT, FIRST, FREQUENCIES_AT, LAST, readDirectory, ROW, WIDTH } from './blocks.js';
import type { DocSet } from './doc-set.js';
import { documentCountOf, isShortList, readList, type StoredList, tailOfShortList } from './entry.js';
import type { LengthCodes } from './postings.js';
import { LoadedStream, streamBytes } from './stream.js';
import { appendTail, TailReader } from './tail.js';

/** Turns a frequency into a weight that takes the document's length into account. */
export interface Norms extends LengthCodes {
  /** By length code. */
  readonly factors: Float64Array;
}

const NO_ROWS: number[] = [];

/** The packed part of a list, with its directory decoded. */
export class PackedBlocks {
  readonly rows: number[];
  readonly count: number;
  readonly documents: LoadedStream;
  private readonly directory: Uint8Array;
  private loadedPositions: LoadedStream | undefined;

  constructor(
    private readonly stored: StoredList,
    private readonly file: DataFile,
  ) {
    this.directory = streamBytes(stored.directory, file);
    this.rows = readDirectory(this.directory);
    this.count = this.rows.length / ROW - 1;
    this.documents = new LoadedStream(stored.documents, file);
  }

  get positions(): LoadedStream {
    return (this.loadedPositions ??= new LoadedStream(this.stored.positions, this.file));
  }

  bound(block: number, norms: Norms): number {
    return blockBound(this.directory, this.rows, block, norms.factors);
  }

  /** Adds the documents of each block that spans a member of `wanted`. */
  addTo({ words }: DocSet, wanted: DocSet | undefined): void {
    const { rows, documents } = this;
    const { view } = documents;
    for (let row = 0, next = -1; row < this.count * ROW; row += ROW) {
      const first = rows[row + FIRST];
      const last = rows[row + LAST];
      if (wanted !== undefined && next < first) next = wanted.next(first);
      if (next > last) continue;
      const from = rows[row + DOCUMENTS_AT];
      const to = rows[row + FREQUENCIES_AT];
      documents.load(from, to);
      if (rows[row + WIDTH] === BITSET) addBitset(view, from, to, first, words);
      else addGaps(view, from, rows[row + WIDTH], first, last, words);
    }
  }
}

function addBitset(view: DataView, from: number, to: number, first: number, words: Int32Array): void {
  const shift = first & 31;
  let i = first >> 5;
  let carry = 0;
  for (let at = from; at < to; at += 4) {
    const word = view.getInt32(at, true);
    words[i++] |= (word << shift) | carry;
    carry = (word >>> 1) >>> (31 - shift);
  }
  words[i] |= carry;
}

function addGaps(view: DataView, from: number, width: number, first: number, last: number, words: Int32Array): void {
  const mask = gapMask(width);
  words[first >> 5] |= 1 << first;
  for (let doc = first, bit = 0; doc < last; bit += width) {
    doc += ((view.getInt32(from + (bit >> 3), true) >> (bit & 7)) & mask) + 1;
    words[doc >> 5] |= 1 << doc;
  }
}

export function gapMask(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

/** An inverted list of one commit, for reading: what the vocabulary holds, followed by its pending postings. */
export class List {
  readonly documentCount: number;
  private opened = false;
  private packed: PackedBlocks | undefined;
  private tailBytes: Uint8Array = NO_BYTES;
  private blockBounds: number[] | undefined;
  private largestBound = 0;

  /** `pending` is a short list of documents after those of `value`. */
  constructor(
    private readonly value: Uint8Array,
    private readonly pending: Uint8Array | undefined,
    private readonly file: DataFile,
  ) {
    this.documentCount = documentCountOf(value) + (pending === undefined ? 0 : documentCountOf(pending));
  }

  get occurrences(): number {
    return readList(this.value).occurrences + (this.pending === undefined ? 0 : readList(this.pending).occurrences);
  }

  get blocks(): PackedBlocks | undefined {
    if (!this.opened) this.open();
    return this.packed;
  }

  get rows(): number[] {
    return this.blocks?.rows ?? NO_ROWS;
  }

  get tail(): Uint8Array {
    if (!this.opened) this.open();
    return this.tailBytes;
  }

  /** The largest `frequency * factor` in each block, and last in the tail. `norms` must be the same at every call. */
  bounds(norms: Norms): number[] {
    if (this.blockBounds !== undefined) return this.blockBounds;
    const { blocks } = this;
    const bounds: number[] = [];
    for (let block = 0; blocks !== undefined && block < blocks.count; block++) bounds.push(blocks.bound(block, norms));
    let inTail = 0;
    for (const tail = new TailReader(this.tail); tail.next();) {
      inTail = Math.max(inTail, tail.frequency * norms.factors[norms.at(tail.doc)]);
    }
    bounds.push(inTail);
    this.largestBound = bounds.reduce((a, b) => Math.max(a, b));
    return (this.blockBounds = bounds);
  }

  bound(norms: Norms): number {
    this.bounds(norms);
    return this.largestBound;
  }

  /** Adds the list's documents to `set`. It may leave out those that are not in `wanted`. */
  addTo(set: DocSet, wanted?: DocSet): void {
    this.blocks?.addTo(set, wanted);
    for (const tail = new TailReader(this.tailBytes); tail.next();) set.add(tail.doc);
  }

  private open(): void {
    if (this.pending === undefined && isShortList(this.value)) this.tailBytes = tailOfShortList(this.value);
    else {
      const stored = readList(this.value);
      if (stored.lastPackedDoc >= 0) this.packed = new PackedBlocks(stored, this.file);
      this.tailBytes = streamBytes(stored.tail, this.file);
      if (this.pending !== undefined) {
        const tail = new ByteWriter(this.tailBytes.length + this.pending.length);
        tail.append(this.tailBytes);
        appendTail(tailOfShortList(this.pending), tail.length > 0 ? -stored.lastDoc - 1 : 0, tail);
        this.tailBytes = tail.view();
      }
    }
    this.opened = true;
  }
}
