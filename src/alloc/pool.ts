import { type Block, BuddyAllocator } from './buddy.js';
import { RestingBlocks } from './resting.js';
import type { SizeTable } from './size-table.js';
import { allocateSpan } from './spanning.js';

/** A block that holds nothing. `freedBy` is the commit that released it, or 0 once no reader can reach it. */
export interface UnusedBlock extends Block {
  readonly freedBy: number;
}

/** An allocator across commits: a released block rests for as long as an older commit can reach it. */
export class BlockPool {
  readonly allocator: BuddyAllocator;
  /** Where the regions start that this commit has added. */
  freshFrom: number;
  /** The blocks before that which it has allocated. No reader has seen either. */
  private readonly fresh = new Set<number>();
  /** By the commit that released them. */
  private readonly resting = new Map<number, RestingBlocks>();
  private restingBytes = 0;
  private commit = 0;

  /** `onChange` is told of each address at which a block starts or stops being free, or stops resting. */
  constructor(
    private readonly table: SizeTable,
    regions = 0,
    unused: Iterable<UnusedBlock> = [],
    private readonly onChange?: (address: number) => void,
  ) {
    this.allocator = new BuddyAllocator(table, regions, this.sortOut(unused));
    this.allocator.onChange = onChange;
    this.freshFrom = this.allocator.poolBytes;
  }

  /** The bytes of free and resting blocks. */
  get unusedBytes(): number {
    return this.allocator.freeBytes + this.restingBytes;
  }

  /** The blocks that this commit has put to rest, by address. */
  released(): Iterator<Block, undefined> {
    return (this.resting.get(this.commit) ?? new RestingBlocks()).byAddress();
  }

  /** Starts the work of `commit`, reusing the blocks that were released by `reusableThrough` or before it. */
  begin(commit: number, reusableThrough: number): void {
    this.commit = commit;
    this.fresh.clear();
    this.freshFrom = this.allocator.poolBytes;
    for (const [freedBy, blocks] of this.resting) {
      if (freedBy > reusableThrough) continue;
      this.resting.delete(freedBy);
      for (const block of blocks) {
        this.restingBytes -= this.table.sizes[block.sizeIndex];
        this.free(block);
      }
    }
  }

  /** Blocks that together hold `bytes`, all but the last of them full. */
  allocate(bytes: number): Block[] {
    const blocks = allocateSpan(this.allocator, bytes);
    for (const { address } of blocks) if (address < this.freshFrom) this.fresh.add(address);
    return blocks;
  }

  release(block: Block): void {
    if (block.address >= this.freshFrom || this.fresh.delete(block.address)) this.free(block);
    else this.rest(block, this.commit);
  }

  /** Gives the free blocks, and lets the others rest. */
  private *sortOut(unused: Iterable<UnusedBlock>): Generator<Block> {
    for (const block of unused) {
      if (block.freedBy > 0) this.rest(block, block.freedBy);
      else yield block;
    }
  }

  private free(block: Block): void {
    this.onChange?.(block.address);
    this.allocator.release(block);
  }

  private rest(block: Block, freedBy: number): void {
    if (!this.resting.has(freedBy)) this.resting.set(freedBy, new RestingBlocks());
    this.resting.get(freedBy)!.add(block);
    this.restingBytes += this.table.sizes[block.sizeIndex];
  }
}
