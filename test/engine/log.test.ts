import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { storedDocuments } from '../../src/engine/rescue.js';
import { statsOf } from '../../src/engine/stats.js';
import { COMMIT_FILE_BYTES } from '../../src/storage/commit-file.js';
import { modelOn } from '../support/crashes.js';
import {
  answersFor,
  answersOf,
  changed,
  codeFrom,
  commitChanges,
  expectToHold,
  QUERIES,
  randomDocument,
} from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk, systemError } from '../support/simulated-disk.js';
import { FOLDER, readerOn, usedIndex, writerOn } from '../support/simulated-index.js';

const COMMITS = join(FOLDER, 'commit.ir');
const logOf = (index) => index.read(({ log }) => log);

function someChanges(random) {
  const id = () => `d${random.int(130)}`;
  return random.many(1 + random.int(3), () => (random.chance(0.2) ? id() : randomDocument(random, id())));
}

/** An index whose last commits lie in its log. `commit` makes one more. */
async function loggingIndex(random) {
  const used = await usedIndex(random);
  used.commit = (changes = someChanges(random)) => {
    used.model = changed(used.model, changes);
    return commitChanges(used.index, changes);
  };
  while (logOf(used.index).records.length < 4) await used.commit();
  return used;
}

test('a small commit costs one sync, and closing leaves no log', async () => {
  const used = await loggingIndex(seeded(1));
  const { disk, index } = used;
  const steps = [];
  disk.before = ({ kind, path }) => void steps.push(`${kind} ${path}`);
  await used.commit();
  expect(steps).toEqual([`write ${COMMITS}`, `write ${COMMITS}`, `sync ${COMMITS}`]);
  const { commit } = index.read(statsOf);
  await index.close();
  expect(disk.bytesOf(COMMITS).length).toBe(COMMIT_FILE_BYTES);
  const reader = await readerOn(disk);
  expectToHold(reader, used.model);
  expect(reader.read(statsOf).commit).toBe(commit);
});

test('readers that follow each commit, skip some or start late agree with a model through many logs', async () => {
  const random = seeded(2);
  const used = await loggingIndex(random);
  const [eager, lazy] = [await readerOn(used.disk), await readerOn(used.disk)];
  const checkpoints = new Set();
  for (let i = 0, last = eager.read(statsOf).commit; i < 150; i++) {
    await used.commit();
    const { commit, documents } = eager.read(statsOf);
    expect([commit > last, documents]).toEqual([true, used.model.size]);
    last = commit;
    expect(answersOf(eager)).toEqual(answersFor(used.model));
    if (random.chance(0.1)) expectToHold(random.pick([lazy, used.index, await readerOn(used.disk)]), used.model);
    checkpoints.add(logOf(eager).checkpoint);
  }
  expect(checkpoints.size).toBeGreaterThan(4);
  expect(checkpoints.size).toBeLessThan(40);
});

test('hits, scores, snippets, facets and exports are the same before and after the checkpoint', async () => {
  const used = await loggingIndex(seeded(3));
  const everything = (index) => [
    ...Object.keys(QUERIES).map((query) => index.search(query, { limit: 200, facets: ['year'] })),
    index.search('disk', { sort: { id: 'desc' }, limit: 200 }),
    index.read((snapshot) => [[...storedDocuments(snapshot)], [...snapshot.documents.ids()]]),
  ];
  const following = await readerOn(used.disk);
  everything(following);
  await used.commit([{ id: 'long', body: `disk${' '.repeat(70_000)}page`, year: 1990 }, 'd5']);
  expect(logOf(following).records.length).toBeGreaterThan(4);
  const logged = everything(following);
  await used.index.close();
  expect(everything(await readerOn(used.disk))).toEqual(logged);
  expect(everything(following)).toEqual(logged);
});

test('a reader that a checkpoint overtakes while it reads the log loses no commit', async () => {
  for (let at = 0; at < 12; at++) {
    const random = seeded(4);
    const used = await loggingIndex(random);
    const { disk, index } = used;
    let reads = 0;
    disk.beforeRead = (path) => {
      if (path !== COMMITS || reads++ !== at) return;
      // Neither waits for anything. One cuts the log off, and the other writes over it.
      if (at % 2 === 0) void index.close();
      else
        for (const { checkpoint } = logOf(index); logOf(index).checkpoint === checkpoint || logOf(index).end === 0;)
          void used.commit(['absent']);
    };
    expectToHold(await readerOn(disk), used.model);
    expect(reads).toBeGreaterThan(at);
  }
});

describe('damage to the log', () => {
  test('in any one byte or sector undoes no commit, and the check notes it', async () => {
    const random = seeded(5);
    const { disk: sound, index, model } = await loggingIndex(random);
    const { size, end } = logOf(index);
    for (let trial = 0; trial < 60; trial++) {
      const disk = sound.afterKill();
      const at = COMMIT_FILE_BYTES + random.pick([0, size]) + random.int(end);
      if (trial % 2 === 0) disk.bytesOf(COMMITS)[at] ^= 1 + random.int(255);
      else {
        disk.beforeRead = (path, position, length) => {
          if (path === COMMITS && position <= (at | 511) && position + length > (at & ~511)) throw systemError('EIO');
        };
      }
      const reader = await readerOn(disk);
      expect(answersOf(reader)).toEqual(answersFor(model));
      expect(reader.check()).toMatchObject({ ok: true, notes: [expect.stringContaining('in the log')] });
    }
  });

  test('does not hide later commits from a reader that is open', async () => {
    const used = await loggingIndex(seeded(10));
    const reader = await readerOn(used.disk);
    expect(answersOf(reader)).toEqual(answersFor(used.model));
    const { end } = logOf(used.index);
    await used.commit([{ id: 'late', body: 'disk' }]);
    used.disk.bytesOf(COMMITS).fill(0, COMMIT_FILE_BYTES + end, COMMIT_FILE_BYTES + end + 12);
    expect(reader.get('late')).toBeDefined();
  });

  test('is mended by the next writer that closes, even if it changes nothing', async () => {
    const { disk: sound, model } = await loggingIndex(seeded(11));
    const disk = sound.afterKill();
    disk.bytesOf(COMMITS)[COMMIT_FILE_BYTES] ^= 1;
    await (await writerOn(disk)).close();
    expect(disk.bytesOf(COMMITS)).toHaveLength(COMMIT_FILE_BYTES);
    expect((await readerOn(disk)).check()).toMatchObject({ ok: true, notes: [] });
    await modelOn(disk, model);
  });

  test('that cuts it short is an error', async () => {
    const { disk, index } = await loggingIndex(seeded(6));
    for (const length of [logOf(index).end - 1, 0]) {
      disk.open(COMMITS, 'write').resize(COMMIT_FILE_BYTES + length);
      expect(await codeFrom(() => readerOn(disk))).toBe('CORRUPT');
    }
  });
});

test('a writer makes sure of a logged commit whose sync failed, and goes on from it', async () => {
  const random = seeded(7);
  const used = await loggingIndex(random);
  const { disk } = used;
  const before = used.model;
  disk.before = ({ kind }) => {
    if (kind === 'sync') throw systemError('EIO');
  };
  expect(await codeFrom(() => used.commit([randomDocument(random, 'doubtful')]))).toBe('IO');
  disk.before = () => {};
  await used.index.close();
  const found = await modelOn(disk, before, used.model);
  const later = [randomDocument(random, 'later')];
  await commitChanges(await writerOn(disk), later);
  for (let i = 0; i < 10; i++) await modelOn(disk.afterPowerCut(random), changed(found, later));
});

test('a commit that readers can see is acknowledged and durable, though its second copy finds no room', async () => {
  const random = seeded(12);
  const used = await loggingIndex(random);
  let writes = 0;
  used.disk.before = ({ kind }) => {
    if (kind === 'write' && ++writes === 2) throw systemError('ENOSPC');
  };
  await used.commit([randomDocument(random, 'once')]);
  await modelOn(used.disk.afterPowerCut(random), used.model);
  await used.commit();
  await modelOn(used.disk.afterPowerCut(random), used.model);
});

test('a close that finds the disk full leaves the commits in the log', async () => {
  const random = seeded(8);
  const { disk, index, model } = await loggingIndex(random);
  disk.before = ({ kind }) => (kind === 'write' ? 0 : undefined);
  await index.close();
  expect(disk.openFiles).toBe(0);
  await modelOn(disk.afterPowerCut(random), model);
});

test('a backup has the commits of the log', async () => {
  const random = seeded(9);
  const { disk, index, model } = await loggingIndex(random);
  await index.backup(`${FOLDER}-copy`);
  const copy = new SimulatedDisk();
  copy.makeFolder(FOLDER);
  for (const name of disk.list(`${FOLDER}-copy`))
    copy.open(join(FOLDER, name), 'create').write(disk.bytesOf(join(`${FOLDER}-copy`, name)), 0);
  expect(logOf(await readerOn(copy)).records.length).toBeGreaterThan(3);
  await modelOn(copy, model);
});

test('pending entries move to a large vocabulary a range at a time, and every list stays whole', async () => {
  const random = seeded(10);
  const disk = new SimulatedDisk();
  const index = await writerOn(disk, { stem: false });
  const word = (n) => `${n.toString(36)}${'x'.repeat(60)}`;
  const counts = new Map();
  const add = (id, numbers) => {
    index.add({ id, body: `common ${numbers.map(word).join(' ')}` });
    for (const n of new Set(numbers)) counts.set(n, (counts.get(n) ?? 0) + 1);
  };
  add(
    'all',
    random.many(40_000, (i) => i),
  );
  await index.commit();
  const turns = new Set();
  const sizes = [];
  for (let commit = 0; commit < 60; commit++) {
    for (let i = 0; i < 10; i++)
      add(
        `${commit}.${i}`,
        random.many(20, () => random.int(41_000)),
      );
    await index.commit();
    const { pendingBytes, pendingTurn } = index.read(({ manifest }) => manifest);
    turns.add(String(pendingTurn));
    sizes.push(pendingBytes);
  }
  expect(turns.size).toBeGreaterThan(4);
  expect(Math.min(...sizes.slice(20))).toBeGreaterThan(48 << 10);
  expect(Math.max(...sizes)).toBeLessThan(200 << 10);
  expect(index.count('common')).toBe(601);
  const entries = index.read(({ vocabulary }) => [...vocabulary.words('')]);
  const found = entries.flatMap(({ word, literalCount }) => (literalCount > 0 ? `${word} ${literalCount}` : []));
  expect(found.sort()).toEqual(['common 601', ...[...counts].map(([n, count]) => `${word(n)} ${count}`)].sort());
  expect(index.check().problems).toEqual([]);
});
