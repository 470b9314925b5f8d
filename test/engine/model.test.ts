import { expect, test } from 'vitest';
import { bytesOf } from '../../src/engine/stats.js';
import {
  changed,
  commitChanges,
  expectToHold,
  makeChanges,
  QUERIES,
  randomDocument,
  SMALL,
  wordyDocument,
} from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { readerOn, writerOn } from '../support/simulated-index.js';

const RANKED = [...Object.keys(QUERIES), 'walk disk trees', 'walks OR tree OR w9', 'disk NEAR/3 page', '"the disk"'];

function rankingsOf(index) {
  return RANKED.map((query) =>
    [5, Infinity].map((limit) => index.search(query, { limit, snippets: limit === 5 }).hits),
  );
}

async function freshIndex(model, options) {
  const index = await writerOn(new SimulatedDisk(), options);
  await commitChanges(index, [...model.values()]);
  return index;
}

test.each([
  [1, SMALL],
  [2, { pageSize: 1024, table: 'fibonacci' }],
  [3, {}],
  // A budget of a few kilobytes makes several segments of one commit.
  [4, { ...SMALL, memory: 0.02 }],
])('random operations with seed %i and %o agree with a model', async (seed, options) => {
  const random = seeded(seed);
  const disk = new SimulatedDisk();
  let index = await writerOn(disk, options);
  const reader = await readerOn(disk);
  let model = new Map();
  let waiting = [];
  const anyId = () => `d${random.int(250)}`;
  const change = (changes) => {
    makeChanges(index, changes);
    waiting.push(...changes);
  };
  const settle = (kept) => {
    [model, waiting] = [changed(model, kept), []];
    expectToHold(random.pick([index, reader]), model);
  };
  const operations = {
    add: () => change(random.many(1 + random.int(3), () => randomDocument(random, anyId()))),
    addMany: () => change(random.many(50, () => randomDocument(random, anyId(), random.int(200)))),
    addLong: () => change([random.chance(0.7) ? wordyDocument(anyId()) : randomDocument(random, anyId(), 9000)]),
    remove: () => change(random.many(1 + random.int(4), () => (random.chance(0.3) && waiting.at(-1)?.id) || anyId())),
    addAgain: () => change([randomDocument(random, waiting.at(-1)?.id ?? waiting.at(-1) ?? anyId())]),
    commit: () => index.commit().then(() => settle(waiting)),
    rollback: () => (index.rollback(), settle([])),
    async reopen() {
      await operations[random.pick(['commit', 'rollback'])]();
      await index.close();
      index = await writerOn(disk, options);
    },
    async compact() {
      await index.compact();
      settle(waiting);
      expect(rankingsOf(reader)).toEqual(rankingsOf(await freshIndex(model, options)));
    },
  };
  const weights = {
    add: 10,
    addMany: 1,
    addLong: 1,
    remove: 5,
    addAgain: 2,
    commit: 9,
    rollback: 2,
    reopen: 2,
    compact: 1,
  };
  const names = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name));
  for (let i = 0; i < 200; i++) await operations[random.pick(names)]();
  await operations.compact();
  expect(model.size).toBeGreaterThan(20);
});

test('compaction starts by itself and keeps the size bounded while every document is replaced again and again', async () => {
  const random = seeded(5);
  const batch = (from, count) => random.many(count, (i) => randomDocument(random, `d${(from + i) % 600}`, 150));
  const first = batch(0, 600);
  const index = await freshIndex(changed(new Map(), first), SMALL);
  const size = () => index.read(bytesOf).total;
  const fresh = size();
  let largest = 0;
  for (let from = 0; from < 3000; from += 20) {
    await commitChanges(index, batch(from, 20));
    largest = Math.max(largest, size());
  }
  await index.compact();
  expect(largest / fresh).toBeLessThan(2);
  expect(size() / fresh).toBeLessThan(1.05);
});
