import { type Block, BuddyAllocator } from './buddy.js';
import type { SizeTable } from './size-table.js';
import { allocateSpan } from './spanning.js';

/** A block that holds nothing. `freedBy` is the commit that released it, or 0 once no reader can reach it. */
export interface UnusedBlock extends Block {
  readonly freedBy: number;
}

/** An allocator across commits: a released block rests for as long as an older commit can reach it. */
export class BlockPool {
  readonly allocator: BuddyAllocator;
  /** By address. */
  readonly resting = new Map<number, UnusedBlock>();
  /** Where the regions start that this commit has added. */
  freshFrom: number;
  /** The blocks before that which it has allocated. No reader has seen either. */
  private readonly fresh = new Set<number>();
  private commit = 0;

  /** `onChange` is told of each address at which a block starts or stops being free or resting. */
  constructor(
    table: SizeTable,
    regions = 0,
    unused: readonly UnusedBlock[] = [],
    private readonly onChange?: (address: number) => void,
  ) {
    for (const block of unused) if (block.freedBy > 0) this.resting.set(block.address, block);
    const free = unused.filter((block) => block.freedBy === 0);
    this.allocator = new BuddyAllocator(table, regions, free);
    this.allocator.onChange = onChange;
    this.freshFrom = this.allocator.poolBytes;
  }

  /** The bytes of free and resting blocks. */
  get unusedBytes(): number {
    let bytes = this.allocator.freeBytes;
    for (const { sizeIndex } of this.resting.values()) bytes += this.allocator.table.sizes[sizeIndex];
    return bytes;
  }

  /** Starts the work of `commit`, reusing the blocks that were released by `reusableThrough` or before it. */
  begin(commit: number, reusableThrough: number): void {
    this.commit = commit;
    this.fresh.clear();
    this.freshFrom = this.allocator.poolBytes;
    for (const block of this.resting.values()) {
      if (block.freedBy > reusableThrough) continue;
      this.resting.delete(block.address);
      this.onChange?.(block.address);
      this.allocator.release(block);
    }
  }

  /** Blocks that together hold `bytes`, all but the last of them full. */
  allocate(bytes: number): Block[] {
    const blocks = allocateSpan(this.allocator, bytes);
    for (const { address } of blocks) if (address < this.freshFrom) this.fresh.add(address);
    return blocks;
  }

  release(block: Block): void {
    this.onChange?.(block.address);
    if (block.address >= this.freshFrom || this.fresh.delete(block.address)) this.allocator.release(block);
    else {
      const { address, sizeIndex, leftBuddyCount, iField } = block;
      this.resting.set(address, { address, sizeIndex, leftBuddyCount, iField, freedBy: this.commit });
    }
  }
}
