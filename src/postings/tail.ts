// The newest postings of a list, and all of a short one, are varints that can be appended to byte by byte:
//
//   per posting: (document gap * 2 + (frequency is 1)) [frequency] position gaps
import { ByteReader, type ByteWriter } from '../storage/bytes.js';
import type { Postings } from './postings.js';

/** A longer tail is packed into blocks. */
export const MAX_TAIL_BYTES = 320;

export function writeTail({ count, docs, starts, gaps }: Postings, out: ByteWriter): void {
  for (let i = 0, previous = -1; i < count; previous = docs[i++]) {
    const frequency = starts[i + 1] - starts[i];
    out.varint((docs[i] - previous - 1) * 2 + (frequency === 1 ? 1 : 0));
    if (frequency > 1) out.varint(frequency);
    for (let at = starts[i]; at < starts[i + 1]; at++) out.varint(gaps[at]);
  }
}

/** Appends `tail`, with `shift` added to its first document gap. */
export function appendTail(tail: Uint8Array, shift: number, out: ByteWriter): void {
  const reader = new ByteReader(tail);
  out.varint(reader.varint() + 2 * shift);
  out.append(tail, reader.at);
}

/** Walks a tail's postings. */
export class TailReader {
  doc = -1;
  frequency = 0;
  /** Where the next unread position of this posting starts. */
  private positionAt = 0;
  private end = 0;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Moves to the next posting. Returns false when there is none. */
  next(): boolean {
    const { bytes } = this;
    if (this.end >= bytes.length) return false;
    const head = this.varint(this.end);
    this.doc += (head >>> 1) + 1;
    this.frequency = head & 1 ? 1 : this.varint(this.at);
    let at = (this.positionAt = this.at);
    for (let left = this.frequency; left > 0 && at < bytes.length;) if (bytes[at++] < 0x80) left--;
    this.end = at;
    return true;
  }

  /** Starts this posting's positions again. */
  startPositions(): void {
    this.at = this.positionAt;
  }

  nextGap(): number {
    return this.varint(this.at);
  }

  private varint(at: number): number {
    const { bytes } = this;
    let byte = bytes[at++];
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) value |= ((byte = bytes[at++]) & 0x7f) << shift;
    this.at = at;
    return value;
  }
}

export function readTail(tail: Uint8Array, into: Postings): void {
  for (const reader = new TailReader(tail); reader.next();) {
    const start = into.add(reader.doc, reader.frequency);
    for (let i = 0; i < reader.frequency; i++) into.gaps[start + i] = reader.nextGap();
  }
}
