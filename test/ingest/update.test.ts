import { mkdirSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { indexPaths, openIndex } from '../../src/library.js';
import { rebuild } from '../../src/update/rebuild.js';
import { removePaths } from '../../src/update/remove-paths.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { idsOf, openIn } from '../support/indexes.js';
import { seeded } from '../support/random.js';
import { indexed } from './indexed.js';

describe('a refresh', () => {
  it('adds, replaces and drops files and rows, and counts each', async () => {
    const files = {
      'docs/a.txt': 'fox',
      'docs/b.txt': 'den',
      'docs/c.txt': 'owl',
      'docs/r.csv': 'id,v\n1,x\n2,y\n',
      'docs/p.bin': '\0\0\0\x01',
    };
    const { folder, index, at, update, summary, all } = await indexed(files);
    expect(summary).toMatchObject({ added: 4, skipped: 1, documents: 5, skips: [{ reason: 'binary' }] });
    writeFiles(folder, { 'docs/a.txt': 'wolf', 'docs/d.txt': 'new', 'docs/r.csv': 'id,v\n2,z\n3,z\n' });
    rmSync(at('docs/b.txt'));
    expect(await update()).toMatchObject({ added: 1, updated: 2, removed: 1, unchanged: 1, skipped: 1 });
    expect(all()).toEqual(['docs/a.txt', 'docs/c.txt', 'docs/d.txt', 'docs/r.csv#2', 'docs/r.csv#3']);
    expect([index.count('fox OR den OR y'), index.count('wolf')]).toEqual([0, 1]);
  });

  it('notices an edit that keeps the size and the modification time', async () => {
    const { index, at, update } = await indexed({ 'docs/a.txt': 'fox' });
    const { atime, mtime } = statSync(at('docs/a.txt'));
    writeFileSync(at('docs/a.txt'), 'owl');
    utimesSync(at('docs/a.txt'), atime, mtime);
    expect(await update()).toMatchObject({ updated: 1 });
    expect(index.count('owl')).toBe(1);
  });

  it.each([
    ['missing', (path) => renameSync(path, `${path}-away`)],
    ['suddenly empty', (path) => (renameSync(path, `${path}-away`), mkdirSync(path))],
  ])('keeps the documents of a root that is %s, and so does a rebuild', async (state, unplug) => {
    const { index, at, update, all } = await indexed({ 'docs/a.txt': 'fox' });
    unplug(at('docs'));
    expect(await update()).toMatchObject({ removed: 0, warnings: [{ message: expect.stringContaining(state) }] });
    await rebuild(index, [], {}, { stem: false });
    expect(all()).toEqual(['docs/a.txt']);
  });

  it('repeats the options of each root, and what was removed', async () => {
    const files = {
      'docs/.h.md': 'x',
      'docs/a.md': 'x',
      'docs/b.txt': 'x',
      'docs/old/c.md': 'x',
      'more/.h': 'x',
      'more/d.txt': 'x',
    };
    const { index, at, update, all } = await indexed(files, ['docs'], { hidden: true, globs: ['*.md'] });
    await update(['more']);
    expect(await removePaths(index, [at('docs/old')])).toEqual({ files: 1, documents: 1 });
    await update();
    expect(all()).toEqual(['docs/.h.md', 'docs/a.md', 'more/d.txt']);
    await update(['docs/old']);
    await update(['docs'], { hidden: false, globs: [] });
    expect(all()).toEqual(['docs/a.md', 'docs/b.txt', 'docs/old/c.md', 'more/d.txt']);
  });

  it('follows random changes to a tree of files with any names', async () => {
    const random = seeded(1);
    const names = ['a', 'a.b', 'a b', 'a#1', 'é', '語', 'Z', 'n'.repeat(150)];
    const { folder, at, update, all } = await indexed({ 'docs/keep': 'x' });
    const present = new Set(['docs/keep']);
    for (let round = 0; round < 25; round++) {
      for (const path of new Set(
        random.many(8, () =>
          ['docs', ...random.many(random.int(3), () => random.pick(names)), `${random.pick(names)}.txt`].join('/'),
        ),
      )) {
        if (present.delete(path)) rmSync(at(path));
        else writeFiles(folder, { [[...present.add(path)].at(-1)]: 'x' });
      }
      expect(await update()).toMatchObject({ updated: 0, documents: present.size });
      expect(all()).toEqual([...present].sort());
    }
  });
});

it('overlapping and linked roots are indexed once, and the index never indexes itself', async () => {
  const { at, update, all } = await indexed({ 'docs/a.txt': 'x', 'docs/sub/b.txt': 'x' }, [
    'docs/sub',
    'docs',
    'docs/a.txt',
  ]);
  symlinkSync(at('docs'), at('link'));
  await update(['link/sub']);
  await update(['.'], { hidden: true });
  expect(all()).toEqual(['docs/a.txt', 'docs/sub/b.txt']);
  rmSync(at('docs/a.txt'));
  expect(await update()).toMatchObject({ removed: 1, warnings: [] });
});

it('runs take turns, and refuse other changes meanwhile', async () => {
  const { folder, index, update } = await indexed({ 'docs/a.txt': 'x', 'b/b.txt': 'x', 'c/c.txt': 'x' });
  const runs = Promise.all([update(['b']), update(['c'])]);
  expect(() => index.add({ id: 'n' })).toThrow(expect.objectContaining({ code: 'BUSY' }));
  await runs;
  writeFiles(folder, { 'b/new.txt': 'x', 'c/new.txt': 'x' });
  expect(await update()).toMatchObject({ added: 2, unchanged: 3 });
  await expect(update([], { globs: '*.md' })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});

it('a file never takes the id of a row, and brackets in a path pattern are only brackets', async () => {
  const { index, summary } = await indexed({
    'docs/r.csv': 'id,v\n7,fox',
    'docs/r.csv#7': 'owl',
    'docs/x (1).md': 'x',
    'docs/x 1.md': 'x',
  });
  expect([index.count('fox'), summary.skips[0].reason]).toEqual([1, 'its name could be the id of a row']);
  expect(idsOf(index, 'path:"x (1).md"')).toEqual(['docs/x (1).md']);
});

it('an index moves together with its files', async () => {
  const { folder, index } = await indexed({ 'docs/a.txt': 'fox' });
  await index.close();
  const moved = join(tempFolder(), 'moved');
  renameSync(folder, moved);
  expect(await indexPaths(await openIn(moved))).toMatchObject({ unchanged: 1, warnings: [] });
});

it('a path that does not exist changes nothing', async () => {
  const { update, all } = await indexed({ 'docs/a.txt': 'x', 'more/b.txt': 'x' });
  await expect(update(['more', 'nowhere'])).rejects.toMatchObject({ code: 'NO_SUCH_PATH' });
  await update();
  expect(all()).toEqual(['docs/a.txt']);
});

it('rows have keys and lines, HTML its source lines, and filters see paths, types and dates', async () => {
  const files = {
    'docs/r.jsonl': '{"id":"k","t":"fox"}\n\n{"id":"k","t":"fox den"}\n{"t":"owl"}',
    'docs/web/p.HTML': '<html>\n<head><title>Page</title></head>\n<body>\n<p>one</p><p>two\nowl</p>',
  };
  const { index, at, update, summary } = await indexed(files);
  expect(summary.warnings).toHaveLength(1);
  expect(index.search('den').hits).toMatchObject([
    { key: 'k', id: expect.stringMatching(/^docs\/r.jsonl#k./), snippets: [{ field: 't', line: 3 }] },
  ]);
  expect(index.search('owl ext:html').hits).toMatchObject([{ title: 'Page', snippets: [{ line: 5 }] }]);
  utimesSync(at('docs/r.jsonl'), new Date('2020-05-05T12:00Z'), new Date('2020-05-05T12:00Z'));
  await update();
  const counts = [
    'path:web/**',
    'path:docs',
    'path:/web',
    'path:*.{jsonl,md}',
    'modified:2020-05',
    'modified:>2020-05-05',
    '-ext:jsonl',
  ].map((query) => index.count(query));
  expect(counts).toEqual([1, 4, 0, 3, 3, 1, 1]);
  expect(index.search('owl', { sort: 'modified' }).hits.map(({ id }) => id)).toEqual([
    'docs/web/p.HTML',
    'docs/r.jsonl#3',
  ]);
});

describe('a large folder', () => {
  function largeFolder() {
    const random = seeded(2);
    const text = (count) => random.many(count, () => `w${Math.floor(5000 ** random.next())}`).join(' ');
    const rows = random.many(9000, () => JSON.stringify({ text: text(40) })).join('\n');
    return { ...Object.fromEntries(random.many(150, (i) => [`docs/f${i}.txt`, text(8000)])), 'docs/f50.jsonl': rows };
  }

  it('gives the same hits with one thread as with three', async () => {
    const files = largeFolder();
    const [one, three] = [
      await indexed(files, ['docs'], { threads: 1 }),
      await indexed(files, ['docs'], { threads: 3 }, { memory: 12 }),
    ];
    const hits = ({ index }, query) => index.search(query, { limit: 30 }).hits.map(({ path: _path, ...rest }) => rest);
    for (const query of ['w77', '"w1 w2"', 'NOT w1', 'w49*']) expect(hits(three, query)).toEqual(hits(one, query));
    expect(three.summary).toMatchObject({ added: 151, documents: 9150 });
    expect(three.index.check().problems).toEqual([]);
  });

  it('loses no file when its threads end for a large commit, and start anew', async () => {
    const files = Array.from({ length: 40 }, (_, i) => [`docs/f${i}.txt`, `all n${i % 4} ${'filler '.repeat(70_000)}`]);
    const folder = tempFolder(Object.fromEntries(files));
    const index = await openIn(folder, { memory: 0.1 });
    const started = vi.fn();
    process.on('worker', started);
    // Time races, so that a commit is always due.
    let now = Date.now();
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 200_000));
    const committed = new Set();
    const onProgress = () => committed.add(index.count('NOT xyzzy'));
    await indexPaths(index, [join(folder, 'docs')], { threads: 2, onProgress }).finally(() => {
      clock.mockRestore();
      process.off('worker', started);
    });
    expect(started.mock.calls.length).toBeGreaterThan(2);
    expect([...committed].some((count) => count > 4 && count < 40)).toBe(true);
    expect(['all', 'n1', '"n3 filler"'].map((query) => index.count(query))).toEqual([40, 10, 10]);
    expect(index.check().problems).toEqual([]);
  });

  it.each([1, 2])('keeps what %i threads had done when they were stopped, and carries on', async (threads) => {
    const folder = tempFolder(largeFolder());
    const index = await openIn(folder);
    const stop = new AbortController();
    const onProgress = ({ files }) => files > 0 && stop.abort(new Error('stop'));
    await expect(
      indexPaths(index, [join(folder, 'docs')], { threads, onProgress, signal: stop.signal }),
    ).rejects.toThrow('stop');
    const { added, unchanged, documents } = await indexPaths(index);
    expect([added > 0, unchanged > 0, added + unchanged, documents]).toEqual([true, true, 151, 9150]);
  });
});

describe('a rebuild', () => {
  it('changes settings, and keeps documents that came through the library', async () => {
    const { folder, index, all } = await indexed({ 'docs/a.txt': 'Häuser' });
    index.add({ id: 'note', body: 'Hauses', stars: 5 });
    await index.commit();
    await rebuild(index, [], {}, { language: 'de', pageSize: 1024 });
    expect([all(), index.count('haus'), index.get('note')]).toEqual([
      ['docs/a.txt', 'note'],
      2,
      { id: 'note', body: 'Hauses', stars: 5 },
    ]);
    await expect(openIndex(join(folder, '.ir'), { language: 'en' })).rejects.toThrow(/--rebuild/);
    expect(readdirSync(join(folder, '.ir')).filter((name) => name.startsWith('pages'))).toHaveLength(1);
  });

  it('refuses if it cannot keep them', async () => {
    const { index, all } = await indexed({ 'docs/a.txt': 'fox' }, ['docs'], {}, { store: false });
    index.add({ id: 'note', body: 'den' });
    await index.commit();
    await expect(rebuild(index, [], {}, {})).rejects.toMatchObject({ code: 'NOT_STORED' });
    expect(all()).toEqual(['docs/a.txt', 'note']);
  });
});
