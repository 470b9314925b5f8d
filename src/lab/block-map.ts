import { type Block, type BuddyAllocator, halvesOf } from '../alloc/buddy.js';
import type { SizeTable } from '../alloc/size-table.js';
import type { UsedBlock } from '../alloc/spanning.js';
import { corrupt } from '../errors.js';

export interface MappedBlock extends UsedBlock {
  readonly state: 'used' | 'free' | 'waiting';
  /** The vocabulary key of the list that it holds. */
  readonly key?: Uint8Array;
}

/** Every block of a pool, in no order. */
export interface BlockMap {
  readonly table: SizeTable;
  readonly regions: number;
  readonly blocks: readonly MappedBlock[];
}

/** An experiment's figures, and the pool that each table ended with. */
export interface Mapped<Report> {
  report: Report;
  maps: Map<string, BlockMap>;
}

/** A block of the pool, or one that is split in two. */
export type SplitTree = MappedBlock | (Block & { readonly state: 'split'; readonly halves: SplitTree[] });

/** A split tree of about this many blocks shows the method and can still be read. */
const READABLE_BLOCKS = 14;

export function mapOf(allocator: BuddyAllocator, held: readonly UsedBlock[]): BlockMap {
  const blocks = held.map((block): MappedBlock => ({ ...block, state: 'used' }));
  for (const block of allocator.freeBlocks()) blocks.push({ ...block, state: 'free', used: 0 });
  return { table: allocator.table, regions: allocator.regions, blocks };
}

/** The splits that lead from a region, counting from 0, to its blocks. */
export function splitTree({ table, blocks }: BlockMap, region: number): SplitTree {
  const inRegion = blocks.filter(({ address }) => Math.floor(address / table.regionSize) === region);
  const byAddress = new Map(inRegion.map((block) => [block.address, block]));
  const descend = (block: Block): SplitTree => {
    const found = byAddress.get(block.address);
    if (found?.sizeIndex === block.sizeIndex) return found;
    if (table.rows[block.sizeIndex][1] === 0) throw corrupt(`no block covers address ${block.address}`);
    return { ...block, state: 'split', halves: halvesOf(table, block).map(descend) };
  };
  return descend({
    address: region * table.regionSize,
    sizeIndex: table.rows.length - 1,
    leftBuddyCount: 0,
    iField: 0,
  });
}

/** The region whose split tree makes the best example. The pool must have one. */
export function readableRegion({ table, regions, blocks }: BlockMap): number {
  const counts = new Int32Array(regions);
  for (const { address } of blocks) counts[Math.floor(address / table.regionSize)]++;
  const distance = (region: number): number => Math.abs(Math.log(counts[region] / READABLE_BLOCKS));
  return counts.reduce((best, _, region) => (distance(region) < distance(best) ? region : best), 0);
}
