// Postings packed in blocks of up to 128, across three streams so that a query reads only what it needs.
//
//   directory   gap to first document, last - first, count:1, width:1, occurrences - count, bytes of positions,
//               number of impacts:1, impacts (frequency, length code:1)
//   documents   the gaps after the first document in `width` bits each, or a bitset from the first document on;
//               then, unless all are 1, the frequencies in unary
//   positions   see positions.ts
//
// The impacts are the (frequency, length) pairs that no other pair of the block dominates. They bound its scores
// whatever the average length becomes.
import { ByteReader, ByteWriter } from '../storage/bytes.js';
import { writePositions } from './positions.js';
import type { LengthCodes, Postings } from './postings.js';

export const BLOCK_POSTINGS = 128;
/** The width of a block that is a bitset. */
export const BITSET = 255;
/** A bitset is chosen at this many bits per posting or fewer: a little more space, for seeks that decode nothing. */
const BITSET_DENSITY = 8;
/** A wider gap cannot be read with one unaligned 32-bit load, and takes 32 bits. */
const MAX_UNALIGNED_WIDTH = 24;

/** The bytes that a block's document numbers take. */
export function documentBytes(count: number, width: number, span: number): number {
  return width === BITSET ? ((span >> 5) + 1) << 2 : ((count - 1) * width + 7) >> 3;
}

/** The most frequent occurrence at each length code, all 0 between blocks. */
const frequencyByLength = new Int32Array(256);

/** Packs postings onto the ends of three streams. */
export class BlockWriter {
  readonly directory = new ByteWriter();
  readonly documents = new ByteWriter();
  readonly positions = new ByteWriter();
  /** The last document in a block, which the next one's gap counts from. */
  lastDoc = -1;

  reset(lastDoc: number): void {
    this.directory.length = this.documents.length = this.positions.length = 0;
    this.lastDoc = lastDoc;
  }

  add(postings: Postings, lengths: LengthCodes): void {
    for (let from = 0; from < postings.count; from += BLOCK_POSTINGS) {
      this.addBlock(postings, from, Math.min(postings.count, from + BLOCK_POSTINGS), lengths);
    }
  }

  /** Appends blocks that were packed elsewhere, with document numbers that count from `base`. */
  addPacked(directory: Uint8Array, documents: Uint8Array, positions: Uint8Array, base: number, lastDoc: number): void {
    const reader = new ByteReader(directory);
    this.directory.varint(reader.varint() + base - this.lastDoc - 1);
    this.directory.append(directory, reader.at);
    this.documents.append(documents);
    this.positions.append(positions);
    this.lastDoc = base + lastDoc;
  }

  private addBlock(postings: Postings, from: number, to: number, lengths: LengthCodes): void {
    const { directory } = this;
    const { docs, starts, gaps } = postings;
    const repeats = starts[to] - starts[from] - (to - from);
    const positionsBefore = this.positions.length;
    const width = this.addDocuments(docs, from, to);
    if (repeats > 0) this.addBits(starts, from + 1, to + 1, starts[from] + 1, (starts[to] - starts[from] + 7) >> 3);
    writePositions(gaps, starts[from], starts[to], this.positions);
    directory.varint(docs[from] - this.lastDoc - 1);
    directory.varint(docs[to - 1] - docs[from]);
    directory.byte(to - from);
    directory.byte(width);
    directory.varint(repeats);
    directory.varint(this.positions.length - positionsBefore);
    this.addImpacts(postings, from, to, lengths);
    this.lastDoc = docs[to - 1];
  }

  private addDocuments(docs: Int32Array, from: number, to: number): number {
    const span = docs[to - 1] - docs[from];
    let all = 0;
    for (let i = from + 1; i < to; i++) all |= docs[i] - docs[i - 1] - 1;
    if (all > 0 && span < (to - from) * BITSET_DENSITY) {
      this.addBits(docs, from, to, docs[from], documentBytes(to - from, BITSET, span));
      return BITSET;
    }
    const out = this.documents;
    const width = 32 - Math.clz32(all);
    if (width > MAX_UNALIGNED_WIDTH) {
      for (let i = from + 1; i < to; i++) out.uint32(docs[i] - docs[i - 1] - 1);
      return 32;
    }
    out.reserve(documentBytes(to - from, width, span));
    const { bytes } = out;
    let at = out.length;
    let pending = 0;
    let filled = 0;
    for (let i = from + 1; i < to; i++) {
      pending |= (docs[i] - docs[i - 1] - 1) << filled;
      for (filled += width; filled >= 8; filled -= 8, pending >>= 8) bytes[at++] = pending;
    }
    if (filled > 0) bytes[at++] = pending;
    out.length = at;
    return width;
  }

  /** Appends `size` bytes in which the bits `values[i] - origin` are set. */
  private addBits(values: Int32Array, from: number, to: number, origin: number, size: number): void {
    const out = this.documents;
    out.reserve(size);
    const { bytes, length } = out;
    bytes.fill(0, length, length + size);
    for (let i = from; i < to; i++) bytes[length + ((values[i] - origin) >> 3)] |= 1 << ((values[i] - origin) & 7);
    out.length += size;
  }

  private addImpacts({ docs, starts }: Postings, from: number, to: number, lengths: LengthCodes): void {
    const { directory } = this;
    let shortest = 255;
    let longest = 0;
    for (let i = from; i < to; i++) {
      const code = lengths.at(docs[i]);
      frequencyByLength[code] = Math.max(frequencyByLength[code], starts[i + 1] - starts[i]);
      shortest = Math.min(shortest, code);
      longest = Math.max(longest, code);
    }
    const countAt = directory.length;
    directory.byte(0);
    for (let code = shortest, best = 0; code <= longest; frequencyByLength[code++] = 0) {
      if (frequencyByLength[code] <= best) continue;
      directory.varint((best = frequencyByLength[code]));
      directory.byte(code);
      directory.bytes[countAt]++;
    }
  }
}

// The columns of a decoded directory.
export const FIRST = 0;
export const LAST = 1;
export const WIDTH = 2;
export const DOCUMENTS_AT = 3;
/** Equal to the next block's DOCUMENTS_AT when every frequency is 1. */
export const FREQUENCIES_AT = 4;
export const POSITIONS_AT = 5;
const IMPACTS_AT = 6;
export const ROW = 7;

/** One row per block, and a last one that holds only where the streams end. */
export function readDirectory(directory: Uint8Array): number[] {
  const reader = new ByteReader(directory);
  const rows: number[] = [];
  let last = -1;
  let documentsAt = 0;
  let positionsAt = 0;
  while (!reader.done) {
    const first = last + 1 + reader.varint();
    last = first + reader.varint();
    const count = reader.byte();
    const width = reader.byte();
    const repeats = reader.varint();
    const positionBytes = reader.varint();
    const frequenciesAt = documentsAt + documentBytes(count, width, last - first);
    rows.push(first, last, width, documentsAt, frequenciesAt, positionsAt, reader.at);
    documentsAt = frequenciesAt + (repeats > 0 ? (count + repeats + 7) >> 3 : 0);
    positionsAt += positionBytes;
    let at = reader.at + 1;
    for (let impacts = reader.byte(); impacts > 0; impacts--, at++) while (directory[at++] > 0x7f);
    reader.at = at;
  }
  rows.push(0, 0, 0, documentsAt, 0, positionsAt, 0);
  return rows;
}

/** The largest `frequency * factors[length code]` in a block. */
export function blockBound(directory: Uint8Array, rows: number[], block: number, factors: Float64Array): number {
  const reader = new ByteReader(directory, rows[block * ROW + IMPACTS_AT]);
  let bound = 0;
  for (let impacts = reader.byte(); impacts > 0; impacts--)
    bound = Math.max(bound, reader.varint() * factors[reader.byte()]);
  return bound;
}
