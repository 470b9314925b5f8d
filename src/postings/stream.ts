// A stream is a run of bytes that lies either in a leaf or in buddy blocks of the postings file:
//
//   (length * 2) bytes
//   (extents * 2 + 1) extents: address, size index:1, left-buddy count:1, I-field:1, bytes in use, checksum:4
import type { Block } from '../alloc/buddy.js';
import type { Address } from '../kernel/exports.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Loadable } from '../kernel/workspace.js';
import { type ByteReader, type ByteWriter, NO_BYTES } from '../storage/bytes.js';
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

/** A stream in the kernel's kept memory, whose extents are read and verified when first needed. */
export class LazyStream implements Loadable {
  private address: Address = 0;
  private readonly unread: (Extent | undefined)[];
  /** Where each extent starts, and where the last ends. */
  private readonly starts = [0];

  constructor(
    private readonly kernel: Kernel,
    private readonly stream: Stream,
    private readonly file: DataFile,
  ) {
    this.unread = Array.isArray(stream) ? stream.slice() : [];
    for (const extent of this.unread) this.starts.push(this.starts[this.starts.length - 1] + extent!.used);
  }

  load(from: number, to: number): Address {
    const { kernel, stream, starts, unread } = this;
    this.address ||= kernel.call.keep(streamLength(stream));
    if (!Array.isArray(stream)) kernel.write(stream, this.address);
    let i = 0;
    for (let high = unread.length - 1; i < high;) {
      const middle = (i + high + 1) >> 1;
      if (starts[middle] <= from) i = middle;
      else high = middle - 1;
    }
    for (; i < unread.length && starts[i] < to; i++) {
      const extent = unread[i];
      if (extent === undefined) continue;
      this.file.readChecked(
        kernel.bytes.subarray(this.address + starts[i], this.address + starts[i + 1]),
        extent.address,
        extent.checksum,
      );
      unread[i] = undefined;
    }
    kernel.call.setLoadedEnd(Array.isArray(stream) ? starts[i] : stream.length);
    return this.address;
  }
}
