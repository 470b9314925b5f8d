import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { FORMAT_VERSION } from '../../src/storage/commit-file.js';
import { ir } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { idsOf, indexOf, openIn } from '../support/indexes.js';
import { codeFrom, commitChanges } from '../support/model.js';

function contentsOf(folder) {
  const read = (entry) => (entry.isSocket() ? 'socket' : readFileSync(join(folder, entry.name), 'latin1'));
  return Object.fromEntries(readdirSync(folder, { withFileTypes: true }).map((entry) => [entry.name, read(entry)]));
}

test('closing with uncommitted changes is refused, and they can still be committed', async () => {
  const index = await indexOf({ a: 'disk' });
  for (const change of [() => index.add({ id: 'b', body: 'disk' }), () => index.remove('a')]) {
    change();
    expect(await codeFrom(() => index.close())).toBe('UNCOMMITTED');
    await index.commit();
  }
  expect(idsOf(index, 'disk')).toEqual(['b']);
  await index.close();
  expect(await codeFrom(() => index.search('disk'))).toBe('CLOSED');
});

test('an index of a newer format is refused and left untouched', async () => {
  const index = await indexOf({ a: 'disk' });
  await index.close();
  const path = join(index.folder, 'commit.ir');
  const bytes = readFileSync(path);
  bytes.writeUInt32LE(FORMAT_VERSION + 1, 16);
  bytes.writeUInt32LE(crc32(bytes.subarray(12, bytes.readUInt32LE(12))), 8);
  writeFileSync(path, bytes);
  const before = contentsOf(index.folder);
  for (const write of [false, true])
    expect(await codeFrom(() => Engine.open(index.folder, { write }))).toBe('NEWER_FORMAT');
  expect(ir(index.folder, 'index', '--rebuild', '--index', '.')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('upgrade ir'),
  });
  expect(contentsOf(index.folder)).toEqual(before);
});

test('a folder that holds other files is refused and left untouched', async () => {
  const files = { 'thesis.txt': 'years of work', 'pages-1.ir': 'mine too' };
  const home = tempFolder({ 'docs/a.txt': 'disk', 'all.jsonl': '{"id":"a"}' });
  writeFiles(join(home, 'mine'), files);
  for (const command of [['index', 'docs'], ['import', 'all.jsonl'], ['compact'], ['unlock'], ['search', 'disk']]) {
    expect(ir(home, ...command, '--index', 'mine')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('thesis.txt'),
    });
  }
  expect(contentsOf(join(home, 'mine'))).toEqual(files);
});

test('data files without a commit file are damage, and no new index overwrites them', async () => {
  const index = await indexOf({ a: 'disk' });
  await index.close();
  rmSync(join(index.folder, 'commit.ir'));
  const before = contentsOf(index.folder);
  expect(await codeFrom(() => Engine.open(index.folder, { write: true }))).toBe('CORRUPT');
  expect(contentsOf(index.folder)).toEqual(before);
});

test('a writer deletes what a killed one left, and nothing else', async () => {
  const home = tempFolder();
  await (await openIn(home)).close();
  writeFiles(join(home, '.ir'), { 'pages-9.ir': 'half', 'runs.ir-temp': 'half', 'README.txt': 'mine' });
  const index = await openIn(home);
  await commitChanges(index, [{ id: 'a', body: 'disk' }]);
  await index.close();
  expect(readdirSync(index.folder).sort()).toEqual([
    '.gitignore',
    'README.txt',
    'commit.ir',
    'pages-1.ir',
    'postings-1.ir',
    'text-1.ir',
  ]);
});

test.each([
  ['commit', (index) => index.commit()],
  ['compaction', (index) => index.compact()],
])(
  'a writer whose index was deleted and made anew acknowledges no %s, and leaves the new one alone',
  async (_, finish) => {
    const home = tempFolder();
    const old = await openIn(home);
    await commitChanges(old, [{ id: 'a', body: 'disk' }]);
    await old.compact();
    old.add({ id: 'b', body: 'disk' });
    old.write((writer) => writer.edit(() => {}));
    rmSync(old.folder, { recursive: true });
    const fresh = await openIn(home);
    await commitChanges(fresh, [{ id: 'c', body: 'disk' }]);
    const before = contentsOf(fresh.folder);
    // By now the old handle's searches have moved on to the new index.
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(await codeFrom(() => finish(old))).toBe('LOCKED');
    expect(contentsOf(fresh.folder)).toEqual(before);
  },
);
