// test/fixtures/format-1 was written by the first release, and must never be written again. It has 300 documents in
// pages of 512 bytes, with packed and pending lists, removals, a row of a file and a text of several chunks.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { indexPaths } from '../../src/library.js';
import { PROJECT } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { idsOf, openIn } from '../support/indexes.js';

it('an index of format version 1 opens whole, answers, and takes further commits', async () => {
  const folder = tempFolder({ 'docs/rows.csv': 'id,city\n7,Oslo\n' });
  cpSync(join(PROJECT, 'test/fixtures/format-1'), join(folder, '.ir'), { recursive: true });
  const index = await openIn(folder);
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
