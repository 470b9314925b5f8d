// The tree of records. From format version 2 on, neighbouring records share an entry, and the start that they have in common:
//
//   last document:4 -> record | (128 + count):1 (bytes of the one before that it starts with:1, length of the rest:1, rest)...
import { corrupt } from '../errors.js';
import type { TreeCursor } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import { copy, numberInKey, numberKey } from '../storage/bytes.js';

/** No record starts with this bit. */
const GROUP = 0x80;
const MAX_RECORDS = 16;
/** This fits in the leaf of any page. */
const MAX_GROUP_BYTES = 128;
const MAX_LENGTH = 255;

const wanted = new Uint8Array(4);
const decoded = new Uint8Array(MAX_LENGTH);

/** The entries for the values of `records`, whose documents count from `base`. */
export function recordEntries({ count, bytes, offsets }: Entries, base: number, grouped: boolean): Entries {
  const entries = new Entries(count >> 2, offsets[2 * count]);
  const out = new Uint8Array(MAX_GROUP_BYTES);
  for (let first = 0, next = 0; first < count; first = next) {
    let length = 1;
    for (const last = Math.min(count, grouped ? first + MAX_RECORDS : first); next < last; next++) {
      const from = offsets[2 * next + 1];
      const to = offsets[2 * next + 2];
      let shared = from;
      if (next > first)
        for (let at = offsets[2 * next - 1]; shared < to && at < offsets[2 * next] && bytes[at++] === bytes[shared];)
          shared++;
      if (to - from > MAX_LENGTH || length + 2 + to - shared > MAX_GROUP_BYTES) break;
      out[length] = shared - from;
      out[length + 1] = to - shared;
      length = copy(bytes, shared, to, out, length + 2);
    }
    next = Math.max(next, first + 1);
    entries.addKey(numberKey(base + next - 1, 4), 0, 4);
    out[0] = GROUP | (next - first);
    if (next - first > 1) entries.extendValue(out, 0, length);
    else entries.extendValue(bytes, offsets[2 * first + 1], offsets[2 * first + 2]);
  }
  return entries;
}

/** How many records the value of an entry has. */
export function recordCount(value: Uint8Array): number {
  return value[0] & GROUP ? value[0] - GROUP : 1;
}

/** Record i of an entry. It is valid until the next call. */
export function recordIn(value: Uint8Array, i: number): Uint8Array {
  if ((value[0] & GROUP) === 0) return value;
  let length = 0;
  for (let at = 1; i >= 0; i--) {
    length = value[at];
    for (const end = (at += 2) + value[at - 1]; at < end;) decoded[length++] = value[at++];
  }
  return decoded.subarray(0, length);
}

/** It is valid until the next call. */
export function findRecord(cursor: TreeCursor, doc: number): Uint8Array {
  for (let at = 0; at < 4; at++) wanted[at] = doc >>> (24 - 8 * at);
  cursor.seek(wanted);
  const value = cursor.valid ? cursor.value() : undefined;
  const i = value === undefined ? -1 : doc - numberInKey(cursor.keyBytes, 0, 4) + recordCount(value) - 1;
  if (i < 0) throw corrupt(`document ${doc} has no record`);
  return recordIn(value!, i);
}
