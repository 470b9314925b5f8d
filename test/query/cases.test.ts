import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { indexPaths, QueryError } from '../../src/library.js';
import { tempFolder } from '../support/folders.js';
import { openIn } from '../support/indexes.js';

// The right hits in this file are model-labelled.
const groups = JSON.parse(readFileSync(new URL('../fixtures/query-cases.json', import.meta.url), 'utf8'));

describe.each(groups)('$about', ({ documents, queries }) => {
  it.each(queries)('$query $flags', async ({ query, flags = [], hits }) => {
    const rows = Object.entries(documents).map(([id, fields]) => JSON.stringify({ id, ...(fields as object) }));
    const folder = tempFolder({ 'rows.jsonl': rows.join('\n') });
    const index = await openIn(folder);
    await indexPaths(index, [folder]);
    const search = () => index.search(query, { any: flags.includes('--any'), exact: flags.includes('--exact') });
    if (hits === 'error') expect(search).toThrow(QueryError);
    else
      expect(
        search()
          .hits.map((hit) => hit.key)
          .sort(),
      ).toEqual(hits);
  });
});
