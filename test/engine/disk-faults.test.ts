import { expect, test } from 'vitest';
import { modelOn, workload } from '../support/crashes.js';
import { changed, codeFrom, commitChanges, expectToHold, randomDocument, wordyDocument } from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk, systemError } from '../support/simulated-disk.js';
import { FOLDER, usedIndex, writerOn } from '../support/simulated-index.js';

/**
 * Runs each step of the workload again and again, each time with `fault(step)` set off at another of the disk's steps
 * that `chosen` picks. Nothing may be lost, and the next writer must be able to go on. Returns the number of runs.
 */
async function failEverywhere(random, chosen, fault) {
  let disk = new SimulatedDisk();
  await commitChanges(await writerOn(disk), []);
  let model = new Map();
  let runs = 0;
  for (const { changes, run } of workload(random).slice(0, 10)) {
    const next = changed(model, changes);
    const attempt = async (before) => {
      const copy = disk.afterKill();
      const index = await writerOn(copy);
      copy.before = before;
      const code = await codeFrom(async () => (await run(index, copy))?.close());
      copy.before = () => {};
      if (code !== 'no error') expect(code).toBe('IO');
      await index.close();
      expect(copy.openFiles).toBe(0);
      return { copy, acknowledged: code === 'no error' ? next : model };
    };
    const steps = [];
    const { copy: sound } = await attempt((step) => void steps.push(step));
    for (const first of [...steps.keys()].filter((i) => chosen(steps[i]))) {
      let at = 0;
      const { copy, acknowledged } = await attempt((step) => (at++ < first ? undefined : fault(step, at - 1 - first)));
      await modelOn(copy.afterPowerCut(random), acknowledged, next);
      await commitChanges(await writerOn(copy), changes);
      await modelOn(copy.afterPowerCut(random), next);
      runs++;
    }
    [disk, model] = [sound, next];
  }
  return runs;
}

test('a disk that fills up at any step loses no commit', async () => {
  const random = seeded(1);
  const needsRoom = ({ kind }) => ['create', 'write', 'resize'].includes(kind);
  const runs = await failEverywhere(
    random,
    (step) => needsRoom(step) && (!/pages|postings/.test(step.path) || random.chance(0.25)),
    (step, since) => {
      if (step.kind === 'write' && since === 0) return 1 + random.int(100);
      if (needsRoom(step)) throw systemError('ENOSPC');
    },
  );
  expect(runs).toBeGreaterThan(50);
});

test('a sync that fails, and drops its writes, loses no commit', async () => {
  const runs = await failEverywhere(
    seeded(2),
    ({ kind }) => kind.startsWith('sync'),
    (_, since) => {
      if (since === 0) throw systemError('EIO');
    },
  );
  expect(runs).toBeGreaterThan(50);
});

test('short writes and short reads change nothing', async () => {
  const random = seeded(3);
  const disk = new SimulatedDisk();
  disk.before = ({ kind }) => (kind === 'write' ? 1 + random.int(300) : undefined);
  disk.beforeRead = () => 1 + random.int(300);
  let index = await writerOn(disk);
  let model = new Map();
  for (const { changes, run } of workload(random)) {
    index = (await run(index, disk)) ?? index;
    expectToHold(index, (model = changed(model, changes)));
  }
});

test.each([
  ['pages-1.ir', 'a checkpoint', [wordyDocument('new')]],
  ['commit.ir', 'a checkpoint', [wordyDocument('new')]],
  ['commit.ir', 'the log', ['d0']],
])('after a failed sync of %s for %s the writer writes no more', async (name, _, changes) => {
  const { disk, index } = await usedIndex(seeded(4));
  disk.before = ({ kind, path }) => {
    if (kind === 'sync' && path.endsWith(name)) throw systemError('EIO');
  };
  expect(await codeFrom(() => commitChanges(index, changes))).toBe('IO');
  const steps = [];
  disk.before = (step) => void steps.push(step);
  index.rollback();
  await expect(commitChanges(index, ['d1'])).rejects.toThrow(/close the index and open it again/);
  await expect(index.compact()).rejects.toThrow(/close the index and open it again/);
  expect(steps).toEqual([]);
});

test('after a full disk the writer refuses to commit what is lost, and goes on after a rollback', async () => {
  const random = seeded(5);
  const { disk, index, model } = await usedIndex(random);
  const changes = [randomDocument(random, 'new')];
  disk.before = ({ kind }) => (kind === 'write' ? 0 : undefined);
  await expect(commitChanges(index, changes)).rejects.toThrow(/free some space/);
  disk.before = () => {};
  await expect(index.commit()).rejects.toThrow(/call rollback/);
  index.rollback();
  await commitChanges(index, changes);
  expectToHold(index, changed(model, changes));
});

test('a failure while cleaning up does not hide that changes were lost', async () => {
  const { disk, index } = await usedIndex(seeded(6));
  disk.before = () => {
    disk.list = () => {
      throw systemError('EMFILE');
    };
    throw systemError('ENOSPC');
  };
  expect(await codeFrom(() => commitChanges(index, ['d0']))).toBe('IO');
  disk.before = () => {};
  delete disk.list;
  await expect(index.commit()).rejects.toThrow(/lost the changes/);
});

test('a compaction that finds no room leaves the commit before it, and no files of its own', async () => {
  const { disk, index, model } = await usedIndex(seeded(7));
  disk.before = ({ kind, path }) => {
    if (kind === 'write' && !/-1\.ir$|commit\.ir$/.test(path)) throw systemError('ENOSPC');
  };
  const removals = [...model.keys()].slice(10);
  await commitChanges(index, removals);
  await expect(index.compact()).rejects.toThrow(/the disk is full/);
  expect(disk.list(FOLDER).filter((name) => name.startsWith('pages'))).toEqual(['pages-1.ir']);
  expectToHold(index, changed(model, removals));
});
