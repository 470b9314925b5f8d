import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { crashThroughout, modelOn, workload } from '../support/crashes.js';
import { changed, commitChanges, randomDocument } from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { FOLDER, usedIndex, writerOn } from '../support/simulated-index.js';

/** Cuts the power at every step, and more often at those that name or commit something. */
async function cutEverywhere(random, disk) {
  let cuts = 0;
  await crashThroughout(
    disk,
    workload(random),
    ({ path }) => random.many(/pages|postings|text/.test(path) ? 2 : 4, () => disk.afterPowerCut(random)),
    (crash, ...models) => (cuts++, modelOn(crash, ...models)),
  );
  return cuts;
}

test('a power cut at any step leaves the acknowledged commit or the next, whole', async () => {
  const cuts = await cutEverywhere(seeded(1), new SimulatedDisk());
  expect(cuts).toBeGreaterThan(500);
});

test('the workload reaches the pending tree, its folding, packed lists, the log and both kinds of compaction', async () => {
  const disk = new SimulatedDisk();
  let index = await writerOn(disk);
  const after = {};
  for (const { name, run } of workload(seeded(1))) {
    index = (await run(index, disk)) ?? index;
    after[name] = index.read(({ manifest, log }) => ({ ...manifest, logged: log.records.length }));
  }
  expect(after['a large commit'].pendingBytes).toBe(0);
  expect(after['a commit that extends lists'].regions).toBeGreaterThan(after['a large commit'].regions);
  expect(after['compaction'].generation).toBeGreaterThan(1);
  expect(after['a commit that sets off compaction'].generation).toBeGreaterThan(after['compaction'].generation);
  expect(after['logged commit 3'].logged).toBeGreaterThan(2);
  expect(after['a checkpoint of the log'].logged).toBe(0);
  expect(after['a commit over the old log'].logged).toBe(1);
  expect(after['a wordy commit'].pendingBytes).toBeGreaterThan(20_000);
  expect(after['a commit that folds the pending tree'].pendingBytes).toBe(0);
});

test.each([
  ['the page file', /^pages/],
  ['the postings file', /^postings/],
  ['the text file', /^text/],
  ['the commit file', /^commit/],
  ['the folder', /^index$/],
  ["the folder's parents", /^(home|notes)$/],
])('the power cuts expose a disk that ignores syncs of %s', async (_, name) => {
  const disk = new SimulatedDisk();
  disk.before = ({ kind, path }) => (kind.startsWith('sync') && name.test(basename(path)) ? 'skip' : undefined);
  await expect(cutEverywhere(seeded(1), disk)).rejects.toThrow(/^At \w+ .* in /);
});

test('after a kill at any step, the next writer commits safely through a power cut', async () => {
  const random = seeded(2);
  const first = new SimulatedDisk();
  let cuts = 0;
  await crashThroughout(
    first,
    workload(random).slice(0, 9),
    ({ kind }) => (kind !== 'write' || random.chance(0.1) ? [first.afterKill()] : []),
    async (disk, acknowledged, next) => {
      const found = await modelOn(disk, acknowledged, next);
      const changes = [randomDocument(random, 'd0'), randomDocument(random, 'late')];
      const later = changed(found, changes);
      const crashes = [];
      disk.before = () => void (random.chance(0.15) && crashes.push(disk.afterPowerCut(random)));
      await commitChanges(await writerOn(disk), changes);
      for (const crash of crashes) await modelOn(crash, acknowledged, found, later);
      await modelOn(disk.afterPowerCut(random), later);
      cuts += crashes.length + 1;
    },
  );
  expect(cuts).toBeGreaterThan(200);
});

test('a power cut during a commit whose runs have spilled loses nothing, and the next writer clears them away', async () => {
  const random = seeded(5);
  const disk = new SimulatedDisk();
  const changes = [0, 20].map((from) => random.many(30, (i) => randomDocument(random, `d${from + i}`, 120)));
  const tight = (index) => index.close().then(() => writerOn(disk, { memory: 0.02 }));
  let spills = 0;
  await crashThroughout(
    disk,
    [
      { name: 'reopening', changes: [], run: tight },
      ...changes.map((some) => ({ name: 'a commit', changes: some, run: (index) => commitChanges(index, some) })),
    ],
    ({ kind, path }) => {
      const ofRuns = path.endsWith('runs.ir-temp');
      if (ofRuns && kind === 'write') spills++;
      return kind !== 'write' || ofRuns || random.chance(0.1) ? [disk.afterPowerCut(random), disk.afterKill()] : [];
    },
    async (crash, ...models) => {
      const found = await modelOn(crash, ...models);
      await commitChanges(await writerOn(crash), ['d0']);
      expect(crash.list(FOLDER)).not.toContain('runs.ir-temp');
      await modelOn(crash, changed(found, ['d0']));
    },
  );
  expect(spills).toBeGreaterThan(1);
});

test('a commit with no changes makes durable what a killed writer left unsynced', async () => {
  const random = seeded(3);
  const { disk, index, model } = await usedIndex(random);
  let killed;
  disk.before = ({ kind, path }) => void (kind === 'sync' && path.endsWith('commit.ir') && (killed = disk.afterKill()));
  await commitChanges(index, ['d0']);
  await (await writerOn(killed)).commit();
  const next = changed(model, ['d0']);
  for (let i = 0; i < 10; i++) expect(await modelOn(killed.afterPowerCut(random), model, next)).toBe(next);
});

test('a power cut at any step of creation leaves a folder in which creation succeeds', async () => {
  const random = seeded(4);
  const disk = new SimulatedDisk();
  await crashThroughout(
    disk,
    [],
    () => random.many(15, () => disk.afterPowerCut(random)),
    async (crash) => {
      await (await writerOn(crash)).close();
      const names = crash.list(FOLDER).filter((name) => name !== '.gitignore');
      expect(names.sort()).toEqual(['commit.ir', 'pages-1.ir', 'postings-1.ir', 'text-1.ir']);
    },
  );
});
