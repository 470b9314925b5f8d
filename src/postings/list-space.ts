import { type Block, BuddyAllocator } from '../alloc/buddy.js';
import type { SizeTable } from '../alloc/size-table.js';
import { allocateSpan } from '../alloc/spanning.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { ByteReader, ByteWriter, concat, NO_BYTES, numberInKey, numberKey } from '../storage/bytes.js';
import { checksumOf, type DataFile } from '../storage/data-file.js';
import { type Extent, extentOf, readControlWord, type Stream, streamBytes, writeControlWord } from './stream.js';

/** A stream of this many bytes or fewer stays in its leaf, where it takes little more room than a pointer. */
export const MAX_INLINE_BYTES = 32;
/** When a stream outgrows its last block, a block is moved along if it holds at most this many bytes... */
const MOVE_BYTES = 96;
/** ...beyond this multiple of the bytes already moving. So a stream has few blocks, and each byte moves seldom. */
const MOVE_RATIO = 1;
const ADDRESS_BYTES = 6;

/** A block that holds nothing. `freedBy` is the commit that released it, or 0 once no reader can reach it. */
export interface UnusedBlock extends Block {
  readonly freedBy: number;
}

/** Reads an entry of the tree of unused blocks: address -> control word, freedBy. */
export function readUnusedBlock(key: Uint8Array, value: Uint8Array): UnusedBlock {
  const reader = new ByteReader(value);
  return { ...readControlWord(reader, numberInKey(key, 0, ADDRESS_BYTES)), freedBy: reader.varint() };
}

/** The postings file as a writer sees it: streams that grow in buddy blocks. */
export class ListSpace {
  private readonly allocator: BuddyAllocator;
  /** Released blocks that an older commit can still reach, by address. */
  private readonly resting = new Map<number, UnusedBlock>();
  /** Blocks allocated since the last commit. */
  private readonly fresh = new Set<number>();
  /** Addresses whose entry in the tree of unused blocks may be out of date. */
  private readonly changed = new Set<number>();
  private savedRegions: number;
  private commit = 0;

  constructor(
    readonly file: DataFile,
    private readonly table: SizeTable,
    regions: number,
    private readonly unused: TreeWriter,
  ) {
    const free: Block[] = [];
    for (const cursor = unused.seek(NO_BYTES); cursor.valid; cursor.next()) {
      const block = readUnusedBlock(cursor.keyBytes, cursor.value());
      if (block.freedBy === 0) free.push(block);
      else this.resting.set(block.address, block);
    }
    this.allocator = new BuddyAllocator(table, regions, free);
    this.allocator.onChange = (address) => this.changed.add(address);
    this.savedRegions = regions;
  }

  /** The bytes of free and resting blocks. */
  get unusedBytes(): number {
    let bytes = this.allocator.freeBytes;
    for (const { sizeIndex } of this.resting.values()) bytes += this.table.sizes[sizeIndex];
    return bytes;
  }

  /** Starts the work of `commit`, reusing the blocks that were released by `reusableThrough` or before it. */
  begin(commit: number, reusableThrough: number): void {
    this.commit = commit;
    for (const block of this.resting.values()) {
      if (block.freedBy > reusableThrough) continue;
      this.resting.delete(block.address);
      this.changed.add(block.address);
      this.allocator.release(block);
    }
  }

  /** The stream with `bytes` after it. No byte in use is overwritten. */
  append(stream: Stream, bytes: Uint8Array): Stream {
    if (bytes.length === 0) return stream;
    if (!Array.isArray(stream)) {
      const all = stream.length === 0 ? bytes : concat(stream, bytes);
      return all.length <= MAX_INLINE_BYTES ? all : this.place(all);
    }
    const last = stream[stream.length - 1];
    const room = this.table.sizes[last.sizeIndex] - last.used;
    const kept = bytes.length <= room ? stream.length : this.extentsToKeep(stream, bytes.length);
    if (kept < stream.length) {
      return stream.slice(0, kept).concat(this.place(concat(this.take(stream.slice(kept)), bytes)));
    }
    const fitting = bytes.subarray(0, room);
    this.file.write(fitting, last.address + last.used);
    const filled = extentOf(last, last.used + fitting.length, checksumOf(fitting, last.checksum));
    return stream.slice(0, -1).concat(filled, this.place(bytes.subarray(fitting.length)));
  }

  /** A stream's bytes. Its blocks are released. */
  take(stream: Stream): Uint8Array {
    const bytes = streamBytes(stream, this.file);
    for (const extent of Array.isArray(stream) ? stream : []) {
      this.changed.add(extent.address);
      if (this.fresh.delete(extent.address)) this.allocator.release(extent);
      else this.resting.set(extent.address, { ...extent, freedBy: this.commit });
    }
    return bytes;
  }

  /** Saves the unused blocks, and returns the number of regions. */
  finish(): number {
    const changes = new Entries();
    const value = new ByteWriter();
    for (const address of Float64Array.from(this.changed).sort()) {
      const key = numberKey(address, ADDRESS_BYTES);
      const resting = this.resting.get(address);
      const block = resting ?? this.allocator.freeBlockAt(address);
      if (block === undefined) {
        changes.addRemoval(key);
        continue;
      }
      value.length = 0;
      writeControlWord(value, block);
      value.varint(resting?.freedBy ?? 0);
      changes.add(key, value.view());
    }
    this.unused.apply(changes);
    this.changed.clear();
    this.fresh.clear();
    if (this.allocator.regions > this.savedRegions) this.file.resize(this.allocator.poolBytes);
    return (this.savedRegions = this.allocator.regions);
  }

  private extentsToKeep(extents: Extent[], added: number): number {
    let kept = extents.length;
    for (let moving = added; kept > 0; moving += extents[--kept].used) {
      const { used } = extents[kept - 1];
      if (used > moving * MOVE_RATIO + MOVE_BYTES || used > this.table.regionSize / 2) break;
    }
    return kept;
  }

  private place(bytes: Uint8Array): Extent[] {
    let at = 0;
    return allocateSpan(this.allocator, bytes.length).map((block) => {
      const part = bytes.subarray(at, (at += this.table.sizes[block.sizeIndex]));
      this.fresh.add(block.address);
      this.file.write(part, block.address);
      return extentOf(block, part.length, checksumOf(part));
    });
  }
}
