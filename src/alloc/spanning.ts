import type { Block, BuddyAllocator } from './buddy.js';

/** A further block costs a pointer and a read, so spanning must save more than this. */
const TOLERATED_BYTES = 24;
const TOLERATED_SHARE = 1 / 48;

/**
 * Blocks that together hold `bytes`, all but the last of them full. Bytes that would fit badly into one block go
 * into the largest block that they fill, and the rest into smaller ones.
 */
export function allocateSpan(allocator: BuddyAllocator, bytes: number): Block[] {
  const { table } = allocator;
  const tolerated = Math.max(TOLERATED_BYTES, bytes * TOLERATED_SHARE);
  const blocks: Block[] = [];
  for (let rest = bytes; rest > 0;) {
    const fit = table.indexFor(Math.min(rest, table.regionSize));
    const wasteful = fit > 0 && table.sizes[fit] - rest > tolerated;
    const block = allocator.allocate(wasteful ? table.sizes[fit - 1] : Math.min(rest, table.regionSize));
    blocks.push(block);
    rest -= table.sizes[block.sizeIndex];
  }
  return blocks;
}
