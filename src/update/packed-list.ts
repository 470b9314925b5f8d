import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { load } from '../assets.js';
import { Cache } from '../storage/cache.js';
import { uninterrupted } from '../storage/thread-stop.js';

const BLOCK_ITEMS = 2048;
/** So many blocks stay as they are, since a short list is not worth packing. */
const PLAIN_BLOCKS = 8;
const UNPACKED_BLOCKS = 6;

const v8 = (): typeof import('node:v8') => load('node:v8') as typeof import('node:v8');

/** A list of plain data that is read nearly in order. Compressed, an item for each of a million files takes a tenth of the memory. */
export class PackedList<T> implements Iterable<T> {
  length = 0;
  private readonly blocks: (T[] | Uint8Array)[] = [];
  private readonly unpacked = new Cache<number, T[]>(UNPACKED_BLOCKS);

  push(item: T): void {
    const { blocks } = this;
    if (this.length++ % BLOCK_ITEMS === 0) {
      if (blocks.length > PLAIN_BLOCKS) blocks[blocks.length - 1] = packed(blocks[blocks.length - 1]);
      blocks.push([]);
    }
    (blocks[blocks.length - 1] as T[]).push(item);
  }

  /** The item, or a copy of it. */
  at(i: number): T {
    const number = Math.floor(i / BLOCK_ITEMS);
    const block = this.blocks[number];
    let items = Array.isArray(block) ? block : this.unpacked.get(number);
    if (items === undefined) {
      items = v8().deserialize(uninterrupted(() => inflateRawSync(block as Uint8Array))) as T[];
      this.unpacked.set(number, items, 1);
    }
    return items[i % BLOCK_ITEMS];
  }

  slice(from: number, to: number): T[] {
    return Array.from({ length: Math.min(to, this.length) - from }, (_, i) => this.at(from + i));
  }

  *[Symbol.iterator](): Generator<T> {
    for (let i = 0; i < this.length; i++) yield this.at(i);
  }
}

function packed(items: unknown): Uint8Array {
  // Copied, because the result is a view of a larger buffer.
  return new Uint8Array(uninterrupted(() => deflateRawSync(v8().serialize(items), { level: 1 })));
}
