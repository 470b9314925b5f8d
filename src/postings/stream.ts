// A stream is a run of bytes that lies either in a leaf or in buddy blocks of the postings file:
//
//   (length * 2) bytes
//   (extents * 2 + 1) extents: address, size index:1, left-buddy count:1, I-field:1, bytes in use, checksum:4
import type { Block } from '../alloc/buddy.js';
import { type ByteReader, type ByteWriter, NO_BYTES, viewOf } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';

/** A block and what it holds. The checksum covers only the bytes in use, so an append leaves them valid. */
export interface Extent extends Block {
  readonly used: number;
  readonly checksum: number;
}

export type Stream = Uint8Array | Extent[];

export function writeControlWord(out: ByteWriter, block: Block): void {
  out.byte(block.sizeIndex);
  out.byte(block.leftBuddyCount);
  out.byte(block.iField);
}

export function readControlWord(reader: ByteReader, address: number): Block {
  return { address, sizeIndex: reader.byte(), leftBuddyCount: reader.byte(), iField: reader.byte() };
}

export function extentOf(
  { address, sizeIndex, leftBuddyCount, iField }: Block,
  used: number,
  checksum: number,
): Extent {
  return { address, sizeIndex, leftBuddyCount, iField, used, checksum };
}

export function writeStream(out: ByteWriter, stream: Stream): void {
  if (!Array.isArray(stream)) {
    out.varint(stream.length * 2);
    out.append(stream);
    return;
  }
  out.varint(stream.length * 2 + 1);
  for (const extent of stream) {
    out.varint(extent.address);
    writeControlWord(out, extent);
    out.varint(extent.used);
    out.uint32(extent.checksum);
  }
}

export function readStream(reader: ByteReader): Stream {
  const head = reader.varint();
  if (head % 2 === 0) return head === 0 ? NO_BYTES : reader.take(head / 2);
  const extents: Extent[] = [];
  for (let left = head >> 1; left > 0; left--) {
    extents.push(extentOf(readControlWord(reader, reader.varint()), reader.varint(), reader.uint32()));
  }
  return extents;
}

export function streamLength(stream: Stream): number {
  return Array.isArray(stream) ? stream.reduce((length, extent) => length + extent.used, 0) : stream.length;
}

/** All of a stream's bytes, verified. */
export function streamBytes(stream: Stream, file: DataFile): Uint8Array {
  if (!Array.isArray(stream)) return stream;
  const bytes = new Uint8Array(streamLength(stream));
  let at = 0;
  for (const { address, used, checksum } of stream)
    file.readChecked(bytes.subarray(at, (at += used)), address, checksum);
  return bytes;
}

/** Decoders load whole words, and may look this far past the end. */
const PADDING = 8;

/** A stream in contiguous memory, whose extents are read and verified when first needed. */
export class LoadedStream {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private unread: (Extent | undefined)[] = [];
  /** Where each extent starts, and where the last ends. */
  private readonly starts = [0];
  private unreadCount = 0;

  constructor(
    stream: Stream,
    private readonly file: DataFile,
  ) {
    this.bytes = new Uint8Array(streamLength(stream) + PADDING);
    this.view = viewOf(this.bytes);
    if (!Array.isArray(stream)) this.bytes.set(stream);
    else {
      for (const extent of stream) this.starts.push(this.starts[this.unreadCount++] + extent.used);
      this.unread = stream.slice();
    }
  }

  /** Makes `bytes[from, to)` valid. */
  load(from: number, to: number): void {
    if (this.unreadCount === 0) return;
    const { starts, unread } = this;
    let i = 0;
    for (let high = unread.length - 1; i < high;) {
      const middle = (i + high + 1) >> 1;
      if (starts[middle] <= from) i = middle;
      else high = middle - 1;
    }
    for (; i < unread.length && starts[i] < to; i++) {
      const extent = unread[i];
      if (extent === undefined) continue;
      this.file.readChecked(this.bytes.subarray(starts[i], starts[i + 1]), extent.address, extent.checksum);
      unread[i] = undefined;
      this.unreadCount--;
    }
  }
}
