import type { SizeTable } from './size-table.js';

/** A block's address and control word. Neither changes while it is allocated, so both travel with its pointer. */
export interface Block {
  readonly address: number;
  readonly sizeIndex: number;
  /** Hinds' count: how many times in a row this block has been the left half of a split. */
  readonly leftBuddyCount: number;
  /** Burton's field: in a right half, its buddy's size index; in a left half, the parent's I-field. */
  readonly iField: number;
}

interface FreeBlock extends Block {
  previous: FreeBlock | undefined;
  next: FreeBlock | undefined;
}

/** A generalized Fibonacci buddy allocator over a pool of equal regions. It does no I/O. */
export class BuddyAllocator {
  readonly counts = { allocations: 0, releases: 0, splits: 0, merges: 0 };
  freeBytes = 0;
  /** Told of each address at which a block joins or leaves the free lists. */
  onChange: ((address: number) => void) | undefined;
  /** One last-in, first-out list per size. */
  private readonly heads: (FreeBlock | undefined)[];
  private readonly byAddress = new Map<number, FreeBlock>();

  /** Starts empty, or from the saved free blocks of a pool of `regions`. */
  constructor(
    readonly table: SizeTable,
    public regions = 0,
    free: Iterable<Block> = [],
  ) {
    this.heads = table.sizes.map(() => undefined);
    for (const block of free) this.push(block);
  }

  get poolBytes(): number {
    return this.regions * this.table.regionSize;
  }

  freeBlocks(): IterableIterator<Block> {
    return this.byAddress.values();
  }

  freeBlockAt(address: number): Block | undefined {
    return this.byAddress.get(address);
  }

  /** The size index of the smallest free block that holds `bytes`, or -1 if the pool would have to grow. */
  smallestFree(bytes: number): number {
    for (let i = this.table.indexFor(bytes); i < this.heads.length; i++) if (this.heads[i] !== undefined) return i;
    return -1;
  }

  /** A block of at least `bytes`, at most a region. The pool grows by a region if no free block will do. */
  allocate(bytes: number): Block {
    const { rows, sizes, regionSize } = this.table;
    if (!(bytes > 0 && bytes <= regionSize))
      throw new RangeError(`A block holds 1 to ${regionSize} bytes, not ${bytes}`);
    this.counts.allocations++;
    const free = this.heads[this.smallestFree(bytes)];
    let block = free === undefined ? this.newRegion() : this.take(free);
    while (rows[block.sizeIndex][1] > 0 && sizes[block.sizeIndex - 1] >= bytes) {
      const [left, right] = this.split(block);
      const takeRight = sizes[right.sizeIndex] >= bytes && right.sizeIndex < left.sizeIndex;
      this.push(takeRight ? left : right);
      block = takeRight ? right : left;
    }
    return block;
  }

  /** Frees an allocated block, and merges it with its buddy for as long as that is free and whole. */
  release(block: Block): void {
    this.counts.releases++;
    for (let buddy = this.freeBuddyOf(block); buddy !== undefined; buddy = this.freeBuddyOf(block)) {
      this.counts.merges++;
      this.take(buddy);
      const { address, sizeIndex, leftBuddyCount, iField } = block.leftBuddyCount > 0 ? block : buddy;
      block = { address, sizeIndex: sizeIndex + 1, leftBuddyCount: leftBuddyCount - 1, iField };
    }
    this.push(block);
  }

  private newRegion(): Block {
    const address = this.poolBytes;
    this.regions++;
    return { address, sizeIndex: this.heads.length - 1, leftBuddyCount: 0, iField: 0 };
  }

  private split(block: Block): [left: Block, right: Block] {
    this.counts.splits++;
    return halvesOf(this.table, block);
  }

  private freeBuddyOf({ address, sizeIndex, leftBuddyCount, iField }: Block): FreeBlock | undefined {
    if (sizeIndex === this.heads.length - 1) return undefined;
    if (leftBuddyCount > 0) {
      const right = this.byAddress.get(address + this.table.sizes[sizeIndex]);
      // A split right buddy starts with a left child, whose count is above zero.
      return right?.leftBuddyCount === 0 ? right : undefined;
    }
    const left = this.byAddress.get(address - this.table.sizes[iField]);
    return left?.sizeIndex === iField ? left : undefined;
  }

  private push({ address, sizeIndex, leftBuddyCount, iField }: Block): void {
    const next = this.heads[sizeIndex];
    const free: FreeBlock = { address, sizeIndex, leftBuddyCount, iField, previous: undefined, next };
    if (next !== undefined) next.previous = free;
    this.heads[sizeIndex] = free;
    this.byAddress.set(address, free);
    this.freeBytes += this.table.sizes[sizeIndex];
    this.onChange?.(address);
  }

  private take({ address, sizeIndex, leftBuddyCount, iField, previous, next }: FreeBlock): Block {
    if (previous === undefined) this.heads[sizeIndex] = next;
    else previous.next = next;
    if (next !== undefined) next.previous = previous;
    this.byAddress.delete(address);
    this.freeBytes -= this.table.sizes[sizeIndex];
    this.onChange?.(address);
    return { address, sizeIndex, leftBuddyCount, iField };
  }
}

/** The two blocks that `parent`, whose row must have k above zero, splits into. */
export function halvesOf(table: SizeTable, parent: Block): [left: Block, right: Block] {
  const { address, sizeIndex, leftBuddyCount, iField } = parent;
  return [
    { address, sizeIndex: sizeIndex - 1, leftBuddyCount: leftBuddyCount + 1, iField },
    {
      address: address + table.sizes[sizeIndex - 1],
      sizeIndex: sizeIndex - table.rows[sizeIndex][1],
      leftBuddyCount: 0,
      iField: sizeIndex - 1,
    },
  ];
}
