// The indexes in test/fixtures were written by the releases of their formats, and must never be written again. Each has
// about 300 documents in pages of 512 bytes, with packed and pending lists, removals, a row of a file and a text of several
// chunks. That of version 2 also has variants, headings, values, groups of records, and commits in its log.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { indexPaths } from '../../src/library.js';
import { PROJECT } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { idsOf, openIn } from '../support/indexes.js';

function openFixture(name) {
  const folder = tempFolder({ 'docs/rows.csv': 'id,city\n7,Oslo\n' });
  cpSync(join(PROJECT, 'test/fixtures', name), join(folder, '.ir'), { recursive: true });
  return openIn(folder);
}

it('an index of format version 1 opens whole, answers, and takes further commits', async () => {
  const index = await openFixture('format-1');
  const expectAnswers = () => {
    expect(index.check().problems).toEqual([]);
    expect(['every', 'third', '"every page"', 'number:10..19', 'NOT every'].map((query) => index.count(query))).toEqual(
      [295, 99, 295, 10, 4],
    );
    expect(idsOf(index, 'running NEAR/s "disk storage" title:theatre author.family_name:dvorak')).toEqual(['story']);
    expect(idsOf(index, 'running NEAR/s tape')).toEqual([]);
    expect(idsOf(index, 'day:2024-01-31..2024-01-31 数据')).toEqual(['story']);
    expect(index.search('needle').hits).toMatchObject([
      { id: `long-${'x'.repeat(300)}`, snippets: [{ line: 9001, text: 'hay hay hay hay hay hay hay hay needle' }] },
    ]);
    expect(index.get('pending')).toEqual({ id: 'pending', body: 'runs late', tags: ['a', 1] });
  };
  expectAnswers();
  expect(index.search('bergen ext:csv').hits).toMatchObject([{ id: 'docs/rows.csv#7', key: '7' }]);
  expect(await indexPaths(index)).toMatchObject({ updated: 1, documents: 299 });
  expectAnswers();
  await index.compact();
  expectAnswers();
});

it('an index of format version 2 opens whole, answers, and takes further commits', async () => {
  const index = await openFixture('format-2');
  const expectAnswers = () => {
    expect(index.check().problems).toEqual([]);
    const counts = ['every', 'third', '"every page"', 'number:10..19', 'unsearched'].map((query) => index.count(query));
    expect(counts).toEqual([295, 99, 295, 11, 0]);
    expect(idsOf(index, 'running NEAR/s "disk storage" title:theatre author.family_name:dvorak')).toEqual(['story']);
    expect(idsOf(index, 'running NEAR/s tape')).toEqual([]);
    expect(idsOf(index, 'day:2024-01-31..2024-01-31 数据 🎉')).toEqual(['story']);
    expect(idsOf(index, 'run OR replaced')).toEqual(['logged', 'n299', 'pending', 'story']);
    expect(index.search('needle').hits).toMatchObject([{ id: `long-${'x'.repeat(300)}`, snippets: [{ line: 9001 }] }]);
    expect(
      index.search('', { where: { open: false }, facets: ['kind'], sort: { number: 'desc' }, limit: 1 }),
    ).toMatchObject({
      hits: [{ id: 'n298' }],
      facets: {
        kind: [
          { value: 'odd', count: 147 },
          { value: 'even', count: 118 },
        ],
      },
    });
    expect(['pending', 'logged', 'second'].map((id) => index.get(id))).toEqual([
      { id: 'pending', body: 'runs late', tags: ['a', 1] },
      { id: 'logged', body: 'runs last', number: 15, kind: 'odd' },
      undefined,
    ]);
    expect(index.get('story').poster).toBe('unsearched');
  };
  expectAnswers();
  expect(index.search('bergen ext:csv').hits).toMatchObject([{ id: 'docs/rows.csv#7', key: '7' }]);
  expect(idsOf(index, 'http wifi filename:field modified:2024-05')).toEqual(['docs/field-notes.md']);
  expect(JSON.stringify(index.search('buddy blocks', { explain: true }).explanation)).toContain('heading is the query');
  expect(await indexPaths(index)).toMatchObject({ updated: 1, removed: 1, documents: 301 });
  expectAnswers();
  await index.compact();
  expectAnswers();
});
