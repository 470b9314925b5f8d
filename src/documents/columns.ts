// Arrays indexed by document number, kept in a tree in chunks: name:1 chunk number:4 -> bytes.
import { corrupt } from '../errors.js';
import type { BTree } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import type { Address } from '../kernel/exports.js';
import { LENGTH_CODES } from '../kernel/shared.js';
import { Kept, type Workspace } from '../kernel/workspace.js';
import { DocSet } from '../postings/doc-set.js';
import type { Lengths } from '../postings/lengths.js';
import { concat, numberInKey, numberKey } from '../storage/bytes.js';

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
for (let code = 2; code < LENGTH_CODES; code++)
  LENGTH_OF_CODE.push(code <= 64 ? code - 1 : Math.round(LENGTH_OF_CODE[code - 1] * 1.06));

export function lengthCode(length: number): number {
  if (length < 64) return length + 1;
  let code = 64;
  while (code < LENGTH_CODES - 1 && LENGTH_OF_CODE[code] + LENGTH_OF_CODE[code + 1] < 2 * length) code++;
  return code;
}

/** What a frequency is multiplied by in a field of some length. */
export type LengthFactor = (length: number, average: number) => number;

/** Each document's length code, read a chunk at a time. */
export class LengthColumn implements Lengths {
  /** 0 where the chunk has not been read. */
  private codes: Uint8Array;
  /** The codes in the kernel, and its `Lengths`. */
  private keptCodes: Kept;
  private kept: Kept | undefined;

  /**
   * `logged` has both codes of the last documents, which the tree lacks. A document's length never changes, so what is
   * known in `earlier`, of an earlier commit in the same files, holds.
   */
  constructor(
    private readonly tree: BTree,
    private readonly column: number,
    private count: number,
    private readonly logged: Uint8Array,
    private readonly average: number,
    private readonly factorOf: LengthFactor,
    earlier?: LengthColumn,
  ) {
    this.codes = earlier?.codes ?? new Uint8Array(count);
    this.keptCodes = earlier?.keptCodes ?? Kept.copyOf(this.codes);
    this.makeRoom();
  }

  get address(): Address {
    return (this.kept ??= new Kept((kernel) => this.place(kernel))).address;
  }

  at(doc: number): number {
    return this.codes[doc] || this.load(doc);
  }

  append(codes: Uint8Array, tree: TreeWriter): void {
    const first = this.count;
    if (first % CHUNK > 0) this.at(first - 1);
    this.count += codes.length;
    this.kept = undefined;
    this.makeRoom();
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

  private makeRoom(): void {
    if (this.count <= this.codes.length) return;
    const codes = new Uint8Array(this.count + (this.count >> 3) + CHUNK);
    codes.set(this.codes);
    this.keptCodes = Kept.copyOf((this.codes = codes));
  }

  /** The kernel's `Lengths`: the address of the codes, which it asks for a chunk at a time, and that of the factors. */
  private place(kernel: Workspace): Address {
    const codes = this.keptCodes.address;
    const load = (doc: number): Address => {
      this.at(doc);
      const from = doc - (doc % CHUNK);
      return kernel.write(this.codes.subarray(from, Math.min(this.count, from + CHUNK)), codes + from);
    };
    const lengths = kernel.call.newLengths(codes, kernel.addLoadable({ load }));
    const factors = kernel.doublesAt(kernel.call.factorsOf(lengths), LENGTH_CODES);
    for (let code = 0; code < LENGTH_CODES; code++)
      factors[code] = this.factorOf(LENGTH_OF_CODE[code], this.average || 1);
    return lengths;
  }

  private load(doc: number): number {
    if (!(doc < this.count)) throw corrupt(`a list names document ${doc}, which does not exist`);
    const from = doc - (doc % CHUNK);
    const stored = this.tree.get(chunkKey(this.column, from / CHUNK));
    const to = Math.min(this.count, from + CHUNK);
    this.codes.fill(1, from, to);
    if (stored !== undefined) this.codes.set(stored, from);
    const base = this.count - this.logged.length / 2;
    for (let at = Math.max(from, base); at < to; at++)
      this.codes[at] = this.logged[2 * (at - base) + Number(this.column === TITLE_LENGTHS)];
    return this.codes[doc];
  }
}

export function readRemoved(tree: BTree, documentCount: number, logged: number[]): DocSet {
  const removed = DocSet.sized(documentCount);
  for (
    const cursor = tree.seek(Uint8Array.of(REMOVED));
    cursor.valid && cursor.keyBytes[0] === REMOVED;
    cursor.next()
  ) {
    removed.bytes.set(cursor.value(), numberInKey(cursor.keyBytes, 1, 5) * CHUNK);
  }
  for (const doc of logged) removed.bytes[doc >> 3] |= 1 << (doc & 7);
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
