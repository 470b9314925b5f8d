import type { Block } from '../alloc/buddy.js';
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
/** The tree of unused blocks takes so many changes at a time. */
const SAVED_AT_ONCE = 8192;

/** Reads an entry of the tree of unused blocks: address -> control word, freedBy. */
export function readUnusedBlock(key: Uint8Array, value: Uint8Array): UnusedBlock {
  const reader = new ByteReader(value);
  return { ...readControlWord(reader, numberInKey(key, 0, ADDRESS_BYTES)), freedBy: reader.varint() };
}

function* unusedBlocks(tree: TreeWriter): Generator<UnusedBlock> {
  for (const cursor = tree.seek(NO_BYTES); cursor.valid; cursor.next())
    yield readUnusedBlock(cursor.keyBytes, cursor.value());
}

/** The postings file as a writer sees it: streams that grow in buddy blocks. */
export class ListSpace {
  /** Whether the commit is so large that the blocks it frees would be much of the file. */
  isBulk = false;
  /** A bulk commit leaves so many free blocks that they stay in their tree alone until the next one needs them. */
  private loaded: BlockPool | undefined;
  /** The pool as it was last saved. */
  private saved: { regions: number; unusedBytes: number };
  private work = { commit: 0, reusableThrough: 0 };
  /** Addresses in older regions whose entry in the tree of unused blocks may be out of date, bar newly resting ones. */
  private readonly changed = new Set<number>();
  private readonly regions: RegionWriter;

  constructor(
    private readonly file: DataFile,
    private readonly table: SizeTable,
    regions: number,
    private readonly unused: TreeWriter,
  ) {
    this.loaded = this.load(regions);
    this.saved = { regions, unusedBytes: this.loaded.unusedBytes };
    this.regions = new RegionWriter(file, table.regionSize, regions);
  }

  /** The bytes of free and resting blocks, as of the last `finish`. */
  get unusedBytes(): number {
    return this.saved.unusedBytes;
  }

  /** Starts the work of `commit`, reusing the blocks that were released by `reusableThrough` or before it. */
  begin(commit: number, reusableThrough: number): void {
    this.isBulk = false;
    this.work = { commit, reusableThrough };
    this.loaded?.begin(commit, reusableThrough);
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
    if (this.loaded === undefined) return this.saved.regions;
    const { allocator } = this.pool;
    if (allocator.poolBytes > this.pool.freshFrom)
      for (const { address } of allocator.freeBlocks()) if (address >= this.pool.freshFrom) this.changed.add(address);
    const changes = new Entries();
    const value = new ByteWriter();
    for (const [address, block, freedBy] of this.changes()) {
      const key = numberKey(address, ADDRESS_BYTES);
      if (block === undefined) changes.addRemoval(key);
      else {
        value.length = 0;
        writeControlWord(value, block);
        value.varint(freedBy);
        changes.add(key, value.view());
      }
      if (changes.count < SAVED_AT_ONCE) continue;
      this.unused.apply(changes);
      changes.count = 0;
    }
    this.unused.apply(changes);
    this.changed.clear();
    this.regions.flush();
    this.saved = { regions: allocator.regions, unusedBytes: this.pool.unusedBytes };
    if (this.isBulk) this.loaded = undefined;
    return allocator.regions;
  }

  private get pool(): BlockPool {
    if (this.loaded === undefined) {
      this.loaded = this.load(this.saved.regions);
      this.loaded.begin(this.work.commit, this.work.reusableThrough);
    }
    return this.loaded;
  }

  private load(regions: number): BlockPool {
    return new BlockPool(this.table, regions, unusedBlocks(this.unused), (address) => {
      if (address < this.pool.freshFrom) this.changed.add(address);
    });
  }

  /** What the tree of unused blocks must now have at each address that has changed, in order. */
  private *changes(): Generator<[address: number, block: Block | undefined, freedBy: number]> {
    const { pool } = this;
    const changed = Float64Array.from(this.changed).sort();
    const released = pool.released();
    let resting = released.next().value;
    for (let i = 0; i < changed.length || resting !== undefined;) {
      if (resting === undefined || changed[i] < resting.address) {
        yield [changed[i], pool.allocator.freeBlockAt(changed[i++]), 0];
      } else {
        yield [resting.address, resting, this.work.commit];
        resting = released.next().value;
      }
    }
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
