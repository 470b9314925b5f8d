import { expect, it } from 'vitest';
import { SizeTable } from '../../src/alloc/size-table.js';
import { bytesOf } from '../../src/engine/stats.js';
import { splitTree } from '../../src/lab/block-map.js';
import { compareTables } from '../../src/lab/compare.js';
import { liveFragmentation, liveMap } from '../../src/lab/live.js';
import { traceOf } from '../../src/lab/trace.js';
import { tune } from '../../src/lab/tune.js';
import { indexOf } from '../support/indexes.js';
import { seeded } from '../support/random.js';
import { builtIn, grownIndex, zipfText } from './fixtures.js';

const blocksOf = (live) => live.sizes.reduce((sum, row) => sum + row.blocks, 0);

it("the live bytes add up to the file's size, and waiting space counts as external", async () => {
  const { index } = await grownIndex(seeded(1), 3);
  const live = index.read(liveFragmentation);
  expect(live.waitingBytes).toBeGreaterThan(0);
  expect(live.usedBytes + live.wastedBytes + live.freeBytes + live.waitingBytes).toBe(index.read(bytesOf).postings);
  expect(live.external).toBeCloseTo((100 * (live.freeBytes + live.waitingBytes)) / live.fileBytes);
  expect(live.total).toBeCloseTo((1 - live.external / 100) * live.internal + live.external);
});

it('a commit that has spilled its runs frees far less of the file than one that has not', async () => {
  const waiting = async (memory) => {
    const { index } = await grownIndex(seeded(1), 1, { memory });
    const random = seeded(2);
    for (let i = 0; i < 1000; i++) index.add({ id: `${i}`, body: zipfText(random, 400) });
    await index.commit();
    for (let i = 1000; i < 2000; i++) index.add({ id: `${i}`, body: zipfText(random, 400) });
    await index.commit();
    expect(index.check().problems).toEqual([]);
    return index.read(liveFragmentation).waitingBytes;
  };
  expect(await waiting(0.5)).toBeLessThan((await waiting(256)) / 2);
});

it('an index without blocks wastes nothing, and cannot be tuned', async () => {
  const index = await indexOf({ a: 'one word' });
  expect(index.read(liveFragmentation)).toMatchObject({ internal: 0, external: 0, total: 0, fileBytes: 0 });
  expect(() => index.read((snapshot) => tune(traceOf(snapshot, 1), builtIn('binary'), 1))).toThrow(/index more text/);
});

it("the split trees' leaves are the file's blocks", async () => {
  const { index } = await grownIndex(seeded(2), 2);
  const map = index.read(liveMap);
  const leaves = (node) => (node.state === 'split' ? node.halves.flatMap(leaves) : [node]);
  const found = Array.from({ length: map.regions }, (_, region) => leaves(splitTree(map, region))).flat();
  expect(found).toEqual(map.blocks.toSorted((a, b) => a.address - b.address));
});

it.each(['default', 'gf-4'])('a replay under %s gives what the engine does, grown and compacted', async (table) => {
  const { index } = await grownIndex(seeded(3), 4, { table });
  const predicted = index.read((snapshot) => compareTables(snapshot, builtIn(table), 4)).tables[table];
  const expectLive = ({ internal, external, fileBytes, usedBytes, blocks }) => {
    const live = index.read(liveFragmentation);
    expect({ ...live, blocks: blocksOf(live) }).toMatchObject({ internal, external, fileBytes, usedBytes, blocks });
  };
  expect(predicted.grown.merges).toBeGreaterThan(0);
  expect(predicted.grown.allocations - predicted.grown.releases).toBeGreaterThanOrEqual(predicted.grown.blocks);
  expectLive(predicted.grown);
  await index.compact();
  expectLive(predicted);
});

it('a replay leaves out removed documents', async () => {
  const { index } = await grownIndex(seeded(4), 1);
  const usedBytes = () =>
    index.read((snapshot) => compareTables(snapshot, builtIn('binary'), 1)).tables.binary.usedBytes;
  const before = usedBytes();
  for (let i = 0; i < 15; i++) index.remove(`0.${i}`);
  await index.commit();
  expect(usedBytes()).toBeLessThan(0.9 * before);
});

it('tuning repeats for a seed, beats its rivals, and predicts a compaction', async () => {
  const { index } = await grownIndex(seeded(5), 3);
  const rivals = builtIn('default', 'binary', 'fibonacci', 'gf-4');
  const trace = index.read((snapshot) => traceOf(snapshot, 1));
  const tuned = tune(trace, rivals, 1, 32);
  expect(tune(trace, rivals, 1, 32).rows).toEqual(tuned.rows);
  for (const [, rival] of tuned.rivals) expect(tuned.predicted.total).toBeLessThan(rival.total);
  await index.compact({ table: new SizeTable(tuned.rows).rows });
  expect(index.read(liveFragmentation).total).toBe(tuned.predicted.total);
});
