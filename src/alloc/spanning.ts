import type { Block, BuddyAllocator } from './buddy.js';
import type { SizeTable } from './size-table.js';

/** A further block costs a pointer and a read, so spanning must save more than this. */
const TOLERATED_BYTES = 24;
const TOLERATED_SHARE = 1 / 256;
/** When a stream outgrows its last block, a block is moved along if it holds at most this many bytes... */
const MOVE_BYTES = 96;
/** ...beyond this multiple of the bytes already moving. So a stream has few blocks, and each byte moves seldom. */
const MOVE_RATIO = 1;
/** In bulk, only the smallest blocks move for as long as a stream has fewer than this. */
const FEW_BLOCKS = 16;

/** A block and how many of its bytes are in use. */
export interface UsedBlock extends Block {
  readonly used: number;
}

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

/**
 * How many of a stream's blocks stay when it grows by `added` bytes. The contents of the others move to a new span,
 * with the new bytes. If all stay, the new bytes fill the last block first. A block that moves is free only for the
 * next commit, so one that adds to most streams at once, `inBulk`, moves little.
 */
export function blocksToKeep(table: SizeTable, blocks: readonly UsedBlock[], added: number, inBulk = false): number {
  const ratio = inBulk && blocks.length < FEW_BLOCKS ? 0 : MOVE_RATIO;
  let kept = blocks.length;
  if (kept === 0 || blocks[kept - 1].used + added <= table.sizes[blocks[kept - 1].sizeIndex]) return kept;
  for (let moving = added; kept > 0; moving += blocks[--kept].used) {
    const { used } = blocks[kept - 1];
    if (used > moving * ratio + MOVE_BYTES || used > table.regionSize / 2) break;
  }
  return kept;
}
