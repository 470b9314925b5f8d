import { describe, expect, it } from 'vitest';
import { BuddyAllocator, halvesOf } from '../../src/alloc/buddy.js';
import { BUILT_IN_TABLES } from '../../src/alloc/built-in-tables.js';
import { SizeTable } from '../../src/alloc/size-table.js';
import { allocateSpan } from '../../src/alloc/spanning.js';
import { seeded } from '../support/random.js';

const control = ({ address, sizeIndex, leftBuddyCount, iField }) => [address, sizeIndex, leftBuddyCount, iField].join();

/** Splits each region down to the known blocks: they must tile it, and no two free buddies may stand apart. */
function expectInvariants(allocator, held) {
  const { table } = allocator;
  const free = new Set([...allocator.freeBlocks()].map(control));
  const unseen = new Set([...free, ...held.map(control)]);
  expect(unseen.size).toBe(free.size + held.length);
  const descend = (block) => {
    if (unseen.delete(control(block))) return;
    if (table.rows[block.sizeIndex][1] === 0) expect.fail(`nothing covers address ${block.address}`);
    const halves = halvesOf(table, block);
    if (halves.every((half) => free.has(control(half)))) expect.fail(`free buddies at ${block.address}`);
    halves.forEach(descend);
  };
  for (let address = 0; address < allocator.poolBytes; address += table.regionSize) {
    descend({ address, sizeIndex: table.rows.length - 1, leftBuddyCount: 0, iField: 0 });
  }
  expect(unseen.size).toBe(0);
}

describe.each([...BUILT_IN_TABLES])('under the %s table', (name, rows) => {
  const table = new SizeTable(rows);

  it('blocks tile each region, buddies merge, and releasing everything restores whole regions', () => {
    const random = seeded(name.length);
    let allocator = new BuddyAllocator(table);
    const held = [];
    for (let step = 0; step < 6000; step++) {
      if (held.length > 0 && random.chance(step % 2000 > 1200 ? 0.7 : 0.35)) {
        allocator.release(held.splice(random.int(held.length), 1)[0]);
      } else {
        const bytes = Math.ceil(table.regionSize ** random.next());
        held.push(allocator.allocate(bytes));
        expect(table.sizes[held.at(-1).sizeIndex]).toBeGreaterThanOrEqual(bytes);
      }
      if (step % 200 > 0) continue;
      expectInvariants(allocator, held);
      allocator = new BuddyAllocator(table, allocator.regions, allocator.freeBlocks());
    }
    for (const block of held) allocator.release(block);
    const sizes = [...allocator.freeBlocks()].map((block) => table.sizes[block.sizeIndex]);
    expect(sizes).toEqual(Array(allocator.regions).fill(table.regionSize));
  });

  it('a span holds its bytes and needs every block', () => {
    const random = seeded(7);
    const allocator = new BuddyAllocator(table);
    for (const bytes of random.many(300, () => Math.ceil(100000 ** random.next()))) {
      const sizes = allocateSpan(allocator, bytes).map((block) => table.sizes[block.sizeIndex]);
      const total = sizes.reduce((a, b) => a + b);
      expect(total).toBeGreaterThanOrEqual(bytes);
      expect(total - sizes.at(-1)).toBeLessThan(bytes);
    }
  });
});

it('addresses pass 4 GiB', () => {
  const table = new SizeTable(BUILT_IN_TABLES.get('gf-4'));
  const allocator = new BuddyAllocator(table, 2 ** 23);
  const blocks = [allocator.allocate(20), allocator.allocate(20)];
  expect(Math.min(...blocks.map((block) => block.address))).toBeGreaterThanOrEqual(2 ** 33);
  for (const block of blocks) allocator.release(block);
  expect([...allocator.freeBlocks()].map(control)).toEqual([`${2 ** 33},13,0,0`]);
});

it('a bad size table is refused with the row at fault', () => {
  expect(
    () =>
      new SizeTable([
        [16, 0],
        [32, 1],
        [70, 1],
      ]),
  ).toThrow(/Row 2 .* 32 \+ 32/);
  expect(
    () =>
      new SizeTable([
        [16, 0],
        [32, 2],
      ]),
  ).toThrow(/Row 1 .* k = 2/);
  expect(
    () =>
      new SizeTable([
        [96, 0],
        [64, 0],
      ]),
  ).toThrow(/Row 1 .* smaller/);
  expect(() => new SizeTable([[16, 0], 'x'])).toThrow(/Row 1 .* whole numbers/);
  expect(() => new SizeTable([])).toThrow(/list/);
});

it('the worked example of the docs splits and merges as told', () => {
  const allocator = new BuddyAllocator(new SizeTable(BUILT_IN_TABLES.get('burton-regular').slice(0, 5)));
  const free = () => [...allocator.freeBlocks()].map(control);
  const [a, b] = [allocator.allocate(40), allocator.allocate(20)];
  expect([control(a), control(b), ...free()]).toEqual(['80,2,0,3', '48,1,0,2', '0,2,2,0']);
  allocator.release(b);
  expect(free()).toEqual(['0,3,1,0']);
  allocator.release(a);
  expect(free()).toEqual(['0,4,0,0']);
});
