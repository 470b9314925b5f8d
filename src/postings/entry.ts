// The values of the vocabulary tree, which runs and the pending tree use too. The first varint tells them apart.
//
//   (nothing)                    the key says it all
//   0 count                      an overlap
//   (documents * 4 + 0) tail     a short list, whole
//   (documents * 4 + 1) occurrences, last document, tail stream
//   (documents * 4 + 2) occurrences, last document, tail stream, last document - last packed one,
//                       directory, documents and positions streams
import { PACKED_LIST, SHORT_LIST, TAIL_LIST } from '../kernel/shared.js';
import { ByteReader, type ByteWriter, NO_BYTES } from '../storage/bytes.js';
import { type Extent, readStream, type Stream, writeStream } from './stream.js';
import { appendTail, lastInTail, visitTail } from './tail.js';

/** An inverted list: packed blocks and then a tail, either of which may be empty. */
export class StoredList {
  documentCount = 0;
  occurrences = 0;
  lastDoc = -1;
  lastPackedDoc = -1;
  directory: Stream = NO_BYTES;
  documents: Stream = NO_BYTES;
  positions: Stream = NO_BYTES;
  tail: Stream = NO_BYTES;

  get streams(): Stream[] {
    return [this.directory, this.documents, this.positions, this.tail];
  }

  get extents(): Extent[] {
    return this.streams.flatMap((stream) => (Array.isArray(stream) ? stream : []));
  }
}

export function isList(value: Uint8Array): boolean {
  return value.length > 0 && value[0] !== 0;
}

export function isShortList(value: Uint8Array, at = 0): boolean {
  return value[at] > 0 && (value[at] & 3) === SHORT_LIST;
}

export function documentCountOf(list: Uint8Array): number {
  return list[0] < 0x80 ? list[0] >> 2 : Math.floor(new ByteReader(list).varint() / 4);
}

/** Where the tail starts in a short list. */
export function tailStart(list: Uint8Array): number {
  let at = 0;
  while (list[at++] > 0x7f);
  return at;
}

export function writeList(out: ByteWriter, list: StoredList): void {
  const packed = list.lastPackedDoc >= 0;
  if (!packed && !Array.isArray(list.tail)) {
    out.varint(list.documentCount * 4 + SHORT_LIST);
    out.append(list.tail);
    return;
  }
  out.varint(list.documentCount * 4 + (packed ? PACKED_LIST : TAIL_LIST));
  out.varint(list.occurrences);
  out.varint(list.lastDoc);
  writeStream(out, list.tail);
  if (!packed) return;
  out.varint(list.lastDoc - list.lastPackedDoc);
  writeStream(out, list.directory);
  writeStream(out, list.documents);
  writeStream(out, list.positions);
}

export function readList(value: Uint8Array): StoredList {
  const reader = new ByteReader(value);
  const list = new StoredList();
  const head = reader.varint();
  list.documentCount = Math.floor(head / 4);
  if (head % 4 === SHORT_LIST) {
    visitTail((list.tail = value.subarray(reader.at)), (doc, frequency) => {
      list.lastDoc = doc;
      list.occurrences += frequency;
    });
    return list;
  }
  list.occurrences = reader.varint();
  list.lastDoc = reader.varint();
  list.tail = readStream(reader);
  if (head % 4 === TAIL_LIST) return list;
  list.lastPackedDoc = list.lastDoc - reader.varint();
  list.directory = readStream(reader);
  list.documents = readStream(reader);
  list.positions = readStream(reader);
  return list;
}

export function writeOverlap(out: ByteWriter, count: number): void {
  out.byte(0);
  out.varint(count);
}

/** 0 where there is no entry. */
export function readOverlap(value: Uint8Array | undefined): number {
  return value === undefined ? 0 : new ByteReader(value, 1).varint();
}

/**
 * The entry `old` followed by `addition`, whose documents count from `base` and come later. Lists must be short ones.
 * The result may lie in `out`.
 */
export function joinShort(
  out: ByteWriter,
  old: Uint8Array | undefined,
  addition: Uint8Array,
  base: number,
): Uint8Array {
  if (addition.length === 0) return NO_BYTES;
  out.length = 0;
  if (!isList(addition)) writeOverlap(out, readOverlap(old) + readOverlap(addition));
  else {
    out.varint(((old === undefined ? 0 : documentCountOf(old)) + documentCountOf(addition)) * 4 + SHORT_LIST);
    if (old !== undefined) out.append(old, tailStart(old));
    const shift = old === undefined ? base : base - lastInTail(old, tailStart(old)) - 1;
    appendTail(addition, shift, out, tailStart(addition));
  }
  return out.view();
}
