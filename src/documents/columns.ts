// Arrays indexed by document number, kept in a tree in chunks: name:1 chunk number:4 -> bytes.
import { corrupt } from '../errors.js';
import type { BTree } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { DocSet } from '../postings/doc-set.js';
import { concat, grown, numberInKey, numberKey } from '../storage/bytes.js';

/** A chunk and its chain pointer fill a page of the default size. */
const CHUNK = 4088;
const REMOVED = 0x72;
export const TEXT_LENGTHS = 0x6c;
export const TITLE_LENGTHS = 0x74;

function chunkKey(column: number, chunk: number): Uint8Array {
  return concat(Uint8Array.of(column), numberKey(chunk, 4));
}

/** Lengths are exact up to 63 words, and then rise by 6% a step. Code 0 is not used. */
export const LENGTH_OF_CODE: number[] = [0, 0];
for (let code = 2; code < 256; code++)
  LENGTH_OF_CODE.push(code <= 64 ? code - 1 : Math.round(LENGTH_OF_CODE[code - 1] * 1.06));

export function lengthCode(length: number): number {
  if (length < 64) return length + 1;
  let code = 64;
  while (code < 255 && LENGTH_OF_CODE[code] + LENGTH_OF_CODE[code + 1] < 2 * length) code++;
  return code;
}

/** Each document's length code, read a chunk at a time. */
export class LengthColumn {
  /** 0 where the chunk has not been read. */
  private codes: Uint8Array;
  /** By length code: what BM25 multiplies a frequency by. Readers set it. */
  readonly factors = new Float64Array(256);

  constructor(
    private readonly tree: BTree | undefined,
    private readonly column: number,
    private count: number,
  ) {
    this.codes = new Uint8Array(count);
  }

  /** A column that lives in memory only. */
  static of(codes: Uint8Array): LengthColumn {
    return Object.assign(new LengthColumn(undefined, 0, 0), { codes, count: codes.length });
  }

  at(doc: number): number {
    return this.codes[doc] || this.load(doc);
  }

  append(codes: Uint8Array, tree: TreeWriter): void {
    const first = this.count;
    if (first % CHUNK > 0) this.at(first - 1);
    this.count += codes.length;
    if (this.count > this.codes.length) this.codes = grown(this.codes, this.count);
    this.codes.set(codes, first);
    const changes = new Entries();
    for (let from = first - (first % CHUNK); from < this.count; from += CHUNK) {
      // Documents of length 0 at the end of a chunk are left out, so an unused column takes no room.
      let to = Math.min(this.count, from + CHUNK);
      while (to > from && this.codes[to - 1] === 1) to--;
      if (to > Math.max(from, first)) changes.add(chunkKey(this.column, from / CHUNK), this.codes.subarray(from, to));
    }
    tree.apply(changes);
  }

  private load(doc: number): number {
    if (!(doc < this.count)) throw corrupt(`a list names document ${doc}, which does not exist`);
    const from = doc - (doc % CHUNK);
    const stored = this.tree?.get(chunkKey(this.column, from / CHUNK));
    this.codes.fill(1, from, Math.min(this.count, from + CHUNK));
    if (stored !== undefined) this.codes.set(stored, from);
    return this.codes[doc];
  }
}

export function readRemoved(tree: BTree, documentCount: number): DocSet {
  const removed = new DocSet(documentCount);
  const bytes = new Uint8Array(removed.words.buffer);
  for (
    const cursor = tree.seek(Uint8Array.of(REMOVED));
    cursor.valid && cursor.keyBytes[0] === REMOVED;
    cursor.next()
  ) {
    bytes.set(cursor.value(), numberInKey(cursor.keyBytes, 1, 5) * CHUNK);
  }
  return removed;
}

/** Sets the bits of removed documents. */
export function writeRemoved(tree: TreeWriter, docs: number[]): void {
  const chunks = new Map<number, Uint8Array>();
  for (const doc of Int32Array.from(docs).sort()) {
    const chunk = Math.floor(doc / (8 * CHUNK));
    let bits = chunks.get(chunk);
    if (bits === undefined) {
      chunks.set(chunk, (bits = new Uint8Array(CHUNK)));
      bits.set(tree.get(chunkKey(REMOVED, chunk)) ?? []);
    }
    bits[(doc >> 3) % CHUNK] |= 1 << (doc & 7);
  }
  const changes = new Entries();
  for (const [chunk, bits] of chunks)
    changes.add(chunkKey(REMOVED, chunk), bits.subarray(0, bits.findLastIndex(Boolean) + 1));
  tree.apply(changes);
}
