// The little that JavaScript does with tails. kernel/assembly/list.ts has their layout.
import { ByteReader, type ByteWriter } from '../storage/bytes.js';

/** Appends `tail`, with `shift` added to its first document gap. */
export function appendTail(tail: Uint8Array, shift: number, out: ByteWriter, from = 0): void {
  const reader = new ByteReader(tail, from);
  out.varint(reader.varint() + 2 * shift);
  out.append(tail, reader.at);
}

export function visitTail(tail: Uint8Array, visit: (doc: number, frequency: number) => void, from = 0): void {
  const reader = new ByteReader(tail, from);
  for (let doc = -1; !reader.done;) {
    const head = reader.varint();
    let left = head & 1 ? 1 : reader.varint();
    visit((doc += (head >>> 1) + 1), left);
    let { at } = reader;
    while (left > 0 && at < tail.length) if (tail[at++] < 0x80) left--;
    reader.at = at;
  }
}

export function lastInTail(tail: Uint8Array, from: number): number {
  let last = -1;
  visitTail(tail, (doc) => (last = doc), from);
  return last;
}

/** Appends a posting whose document is `gap` after the one before. */
export function appendPosting(out: ByteWriter, gap: number, positions: number[]): void {
  out.varint(2 * (gap - 1) + Number(positions.length === 1));
  if (positions.length > 1) out.varint(positions.length);
  positions.forEach((position, i) => out.varint(position - (positions[i - 1] ?? -1) - 1));
}
