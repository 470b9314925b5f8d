import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { runAtOnce } from '../../src/engine/steps.js';
import { openIndex } from '../../src/library.js';
import { isClaim } from '../../src/storage/claims.js';
import { ir, irJson, PROJECT } from '../support/cli.js';
import { modelOn } from '../support/crashes.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { idsOf, indexOf, openIn } from '../support/indexes.js';
import { changed, codeFrom, commitChanges, expectToHold, makeChanges, randomDocument } from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk, systemError } from '../support/simulated-disk.js';
import { FOLDER, readerOn, usedIndex, writerOn } from '../support/simulated-index.js';

const COPY = resolve('/backups/monday');
const copyOn = (disk, options = {}) => Engine.open(COPY, options, disk);

function someChanges(random) {
  const anyId = () => `d${random.int(110)}`;
  return random.many(1 + random.int(25), () => (random.chance(0.2) ? anyId() : randomDocument(random, anyId(), 200)));
}

/** Has the writer commit, and perhaps compact, before each data file is copied. Gives every state of the index. */
function interfere({ index, model }, random, { rounds = Infinity, compacts = true } = {}) {
  const models = [model];
  return {
    models,
    before({ kind, path }) {
      if (kind !== 'create' || !path.startsWith(COPY) || !/-\d+\.ir$/.test(path) || rounds-- <= 0) return;
      for (let commits = 3; commits > 0; commits--) {
        const changes = compacts ? someChanges(random) : [randomDocument(random, `new${models.length}`, 4200)];
        makeChanges(index, changes);
        index.write((writer) => {
          writer.commit();
          if (compacts && random.chance(0.15)) runAtOnce(writer.compaction(writer.settings));
        });
        models.push(changed(models.at(-1), changes));
      }
    },
  };
}

describe('a backup', () => {
  it('holds the commit of its start through later commits and compactions, and opens for writing', async () => {
    const random = seeded(1);
    let compactions = 0;
    for (let round = 0; round < 10; round++) {
      const used = await usedIndex(random);
      const { disk, index, model } = used;
      const { before, models } = interfere(used, random);
      disk.before = before;
      const report = await (round % 2 ? index : await readerOn(disk)).backup(COPY);
      disk.before = () => {};
      const bytes = disk.list(COPY).reduce((sum, name) => sum + disk.bytesOf(join(COPY, name)).length, 0);
      expect(report).toEqual({ documents: model.size, bytes });
      expect(models.length).toBeGreaterThan(9);
      expectToHold(index, models.at(-1));
      if (index.read(({ manifest }) => manifest.generation) > 1) compactions++;

      const copy = await copyOn(disk, { write: true });
      expectToHold(copy, model);
      const changes = someChanges(random);
      await commitChanges(copy, changes);
      expectToHold(copy, changed(model, changes));
    }
    expect(compactions).toBeGreaterThan(0);
  });

  it('that cannot hold its commit tries again, and gives up rather than keep a torn copy', async () => {
    const random = seeded(2);
    for (const [rounds, code] of [
      [2, 'no error'],
      [Infinity, 'BUSY'],
    ]) {
      const used = await usedIndex(random);
      const { disk } = used;
      const { before, models } = interfere(used, random, { rounds, compacts: false });
      disk.before = (step) => {
        if (step.kind === 'create' && step.path.startsWith(join(FOLDER, 'reader'))) throw systemError('EACCES');
        before(step);
      };
      expect(await codeFrom(async () => (await readerOn(disk)).backup(COPY))).toBe(code);
      if (code === 'BUSY') expect(disk.list(COPY)).toEqual([]);
      else expectToHold(await copyOn(disk), models.at(-1));
    }
  });

  it('is whole or absent after a power cut at any step, whole once it has resolved, and can be made again', async () => {
    const random = seeded(3);
    const first = new SimulatedDisk();
    const original = await copyOn(first, { write: true });
    const changes = someChanges(random);
    await commitChanges(original, changes);
    const model = changed(undefined, changes);
    const crashes = [];
    first.before = () => void crashes.push(...random.many(6, () => first.afterPowerCut(random)));
    await original.backup(FOLDER);
    for (let i = 0; i < 20; i++) await modelOn(first.afterPowerCut(random), model);
    expect(crashes.length).toBeGreaterThan(100);
    for (const crash of crashes) {
      const absent = (await codeFrom(() => readerOn(crash))) === 'NO_INDEX';
      if (absent) await (await copyOn(crash)).backup(FOLDER);
      await modelOn(crash, model);
    }
  });

  it('leaves nothing behind if the disk fills up, or the index is damaged', async () => {
    const { disk, index } = await usedIndex(seeded(4));
    const { openFiles } = disk;
    disk.before = ({ kind, path }) => {
      if (kind === 'write' && path.includes('text')) throw systemError('ENOSPC');
    };
    await expect(index.backup(COPY)).rejects.toMatchObject({ code: 'IO', message: expect.stringContaining(COPY) });
    expect(disk.list(COPY)).toEqual([]);
    disk.before = () => {};
    disk.bytesOf(join(FOLDER, 'text-1.ir'))[100] ^= 1;
    expect(await codeFrom(() => index.backup(COPY))).toBe('CORRUPT');
    expect([disk.list(COPY), disk.list(FOLDER).filter(isClaim).length, disk.openFiles]).toEqual([[], 1, openFiles]);
  });

  it('leaves out uncommitted changes, also those that have reached the files', async () => {
    const disk = new SimulatedDisk();
    const index = await writerOn(disk, { memory: 0.001 });
    const kept = { id: 'a', body: 'disk' };
    await commitChanges(index, [kept]);
    makeChanges(index, someChanges(seeded(5)));
    await index.backup(COPY);
    expectToHold(await copyOn(disk), changed(undefined, [kept]));
  });

  it('overwrites nothing', async () => {
    const index = await indexOf({ a: 'fox' });
    const files = { file: 'mine', 'other/notes.txt': 'mine', 'note/home.ir': 'mine', 'lost/text-1.ir': 'mine' };
    const folder = tempFolder(files);
    const twice = await Promise.all([1, 2].map(() => codeFrom(() => index.backup(join(folder, 'copy')))));
    expect(twice.sort()).toEqual(['INVALID_OPTION', 'no error']);
    const targets = ['file', 'other', 'note', 'lost', 'copy'].map((name) => join(folder, name));
    expect(await Promise.all([...targets, index.folder, ''].map((path) => codeFrom(() => index.backup(path))))).toEqual(
      [...Array(3).fill('NOT_AN_INDEX'), ...Array(4).fill('INVALID_OPTION')],
    );
    for (const name of Object.keys(files)) expect(readFileSync(join(folder, name), 'utf8')).toBe('mine');
  });

  it('of an index of format 1 answers as that does', async () => {
    const folder = tempFolder();
    const fixture = join(PROJECT, 'test/fixtures/format-1');
    const name = readdirSync(fixture, { recursive: true }).find((path) => path.endsWith('commit.ir'));
    cpSync(join(fixture, name, '..'), join(folder, 'old'), { recursive: true });
    await using old = await openIndex(join(folder, 'old'));
    await old.backup(join(folder, '.ir'));
    const copy = await openIn(folder);
    expect(copy.read(({ settings }) => settings.version)).toBe(1);
    expect(idsOf(copy, 'NOT absent')).not.toEqual([]);
    expect(copy.search('NOT absent')).toEqual(old.search('NOT absent'));
  });
});

describe("the paths of a backup's files", () => {
  function backedUp() {
    const folder = tempFolder({ 'project/a.txt': 'fox', 'backups/deep/b.txt': 'fox' });
    const [project, copy] = [join(folder, 'project'), join(folder, 'backups/deep/copy.ir')];
    ir(project, 'index', '.');
    expect(ir(project, 'backup', relative(project, copy))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Copied 1 document/),
    });
    const paths = (index) =>
      irJson(folder, 'search', 'fox', '--index', index)
        .hits.map(({ path }) => path)
        .sort();
    return { folder, project, copy, paths };
  }

  it("lead to the original's files, also in a backup of the backup and after an update", () => {
    const { folder, project, copy, paths } = backedUp();
    rmSync(join(project, '.ir'), { recursive: true });
    ir(folder, 'backup', 'second.ir', '--index', copy);
    expect([paths(copy), paths('second.ir')]).toEqual([['project/a.txt'], ['project/a.txt']]);
    writeFiles(project, { 'c.txt': 'fox' });
    expect(irJson(folder, 'index', '--index', copy)).toMatchObject({ added: 1, removed: 0, unchanged: 1 });
    expect(paths(copy)).toEqual(['project/a.txt', 'project/c.txt']);
  });

  it('count from its own parent once it has been moved, as those of any index do', () => {
    const { folder, project, copy, paths } = backedUp();
    mkdirSync(join(folder, 'restored'));
    cpSync(join(project, 'a.txt'), join(folder, 'restored/a.txt'));
    renameSync(copy, join(folder, 'restored/.ir'));
    expect(paths('restored/.ir')).toEqual(['restored/a.txt']);
  });
});
