import { BlockPool, type UnusedBlock } from '../alloc/pool.js';
import type { SizeTable } from '../alloc/size-table.js';
import { blocksToKeep } from '../alloc/spanning.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { ByteReader, ByteWriter, concat, NO_BYTES, numberInKey, numberKey } from '../storage/bytes.js';
import { checksumOf, type DataFile } from '../storage/data-file.js';
import { RegionWriter } from './region-writer.js';
import { type Extent, extentOf, readControlWord, type Stream, streamBytes, writeControlWord } from './stream.js';

/** A stream of this many bytes or fewer stays in its leaf, where it needs no pointer and no read of its own. */
export const MAX_INLINE_BYTES = 64;
const ADDRESS_BYTES = 6;

/** Reads an entry of the tree of unused blocks: address -> control word, freedBy. */
export function readUnusedBlock(key: Uint8Array, value: Uint8Array): UnusedBlock {
  const reader = new ByteReader(value);
  return { ...readControlWord(reader, numberInKey(key, 0, ADDRESS_BYTES)), freedBy: reader.varint() };
}

/** The postings file as a writer sees it: streams that grow in buddy blocks. */
export class ListSpace {
  /** Whether the commit is so large that the blocks it frees would be much of the file. */
  isBulk = false;
  private readonly pool: BlockPool;
  /** Addresses in older regions whose entry in the tree of unused blocks may be out of date. */
  private readonly changed = new Set<number>();
  private readonly regions: RegionWriter;

  constructor(
    private readonly file: DataFile,
    private readonly table: SizeTable,
    regions: number,
    private readonly unused: TreeWriter,
  ) {
    const blocks: UnusedBlock[] = [];
    for (const cursor = unused.seek(NO_BYTES); cursor.valid; cursor.next())
      blocks.push(readUnusedBlock(cursor.keyBytes, cursor.value()));
    this.pool = new BlockPool(table, regions, blocks, (address) => {
      if (address < this.pool.freshFrom) this.changed.add(address);
    });
    this.regions = new RegionWriter(file, table.regionSize, regions);
  }

  /** The bytes of free and resting blocks. */
  get unusedBytes(): number {
    return this.pool.unusedBytes;
  }

  /** Starts the work of `commit`, reusing the blocks that were released by `reusableThrough` or before it. */
  begin(commit: number, reusableThrough: number): void {
    this.isBulk = false;
    this.pool.begin(commit, reusableThrough);
  }

  /** The stream with `bytes` after it. No byte in use is overwritten. */
  append(stream: Stream, bytes: Uint8Array): Stream {
    if (bytes.length === 0) return stream;
    if (!Array.isArray(stream)) {
      const all = stream.length === 0 ? bytes : concat(stream, bytes);
      return all.length <= MAX_INLINE_BYTES ? all : this.place(all);
    }
    const kept = blocksToKeep(this.table, stream, bytes.length, this.isBulk);
    if (kept < stream.length) {
      return stream.slice(0, kept).concat(this.place(concat(this.take(stream.slice(kept)), bytes)));
    }
    const last = stream[stream.length - 1];
    const fitting = bytes.subarray(0, this.table.sizes[last.sizeIndex] - last.used);
    this.regions.write(fitting, last.address + last.used);
    const filled = extentOf(last, last.used + fitting.length, checksumOf(fitting, last.checksum));
    return stream.slice(0, -1).concat(filled, this.place(bytes.subarray(fitting.length)));
  }

  /** A stream's bytes. Its blocks are released. */
  take(stream: Stream): Uint8Array {
    if (Array.isArray(stream)) for (const { address } of stream) this.regions.flush(address);
    const bytes = streamBytes(stream, this.file);
    if (Array.isArray(stream)) for (const extent of stream) this.pool.release(extent);
    return bytes;
  }

  /** Saves the unused blocks, and returns the number of regions. */
  finish(): number {
    const { allocator } = this.pool;
    if (allocator.poolBytes > this.pool.freshFrom)
      for (const { address } of allocator.freeBlocks()) if (address >= this.pool.freshFrom) this.changed.add(address);
    const changes = new Entries();
    const value = new ByteWriter();
    for (const address of Float64Array.from(this.changed).sort()) {
      const key = numberKey(address, ADDRESS_BYTES);
      const resting = this.pool.resting.get(address);
      const block = resting ?? allocator.freeBlockAt(address);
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
    this.regions.flush();
    return allocator.regions;
  }

  private place(bytes: Uint8Array): Extent[] {
    let at = 0;
    return this.pool.allocate(bytes.length).map((block) => {
      const part = bytes.subarray(at, (at += this.table.sizes[block.sizeIndex]));
      this.regions.write(part, block.address);
      return extentOf(block, part.length, checksumOf(part));
    });
  }
}
