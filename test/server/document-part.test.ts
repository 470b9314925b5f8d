import { expect, test } from 'vitest';
import { documentPart, PART_LENGTH } from '../../src/server/document-part.js';
import { indexOf } from '../support/indexes.js';

async function readerOf(fields, query) {
  const index = await indexOf({ doc: fields });
  return (place) => index.read((snapshot) => documentPart(snapshot, { id: 'doc', query }, place));
}

test.each([
  ['lines', 'a needle in hay\n'.repeat(20_000), 'needle', 20_000],
  ['phrases', 'needle in hay '.repeat(20_000), '"needle in hay"', 20_000],
  ['characters beyond 16 bits', `needle${'😀'.repeat(120_001)}`, 'needle', 1],
])('the parts of a long text add up to it, and cut no %s', async (_, body, query, count) => {
  const read = await readerOf({ title: 'Hay', body }, query);
  const parts = Array.from({ length: read({}).parts }, (_, i) => read({ part: i + 1 }));
  expect(parts.length).toBeGreaterThan(2);
  let text = '';
  let matches = 0;
  for (const part of parts) {
    const piece = part.fields.at(-1);
    expect([piece.offset, part.matchesBefore, piece.text.isWellFormed()]).toEqual([text.length, matches, true]);
    expect(piece.text.length).toBeLessThan(PART_LENGTH + 100);
    expect(piece.matches.every(([start, end]) => piece.text.slice(start, end) === query.replaceAll('"', ''))).toBe(
      true,
    );
    text += piece.text;
    matches += piece.matches.length;
  }
  expect(text === body).toBe(true);
  expect([matches, parts[0].totalMatches]).toEqual([count, count]);
});

test('a match, a passage or a part says where to open, and the nearest serves for one out of range', async () => {
  const hay = 'hay\n'.repeat(PART_LENGTH / 2);
  const read = await readerOf(`${hay}one needle\n${hay}another (sharp)\n  needle.\n${hay}`, 'needle');
  expect(read({})).toMatchObject({ part: 3, parts: 7, match: 1, totalMatches: 2 });
  expect(read({ match: 99 })).toMatchObject({ part: 5, match: 2, matchesBefore: 1 });
  expect(read({ passage: 'another (sharp) needle.' })).toMatchObject({ part: 5, match: 2 });
  expect(read({ passage: 'since edited' })).toMatchObject({ match: 1 });
  expect(read({ part: 99 })).toMatchObject({ part: 7, match: 0, matchesBefore: 2 });
});

test('a document without matches or without text opens at its start', async () => {
  expect((await readerOf('hay', undefined))({})).toMatchObject({ part: 1, match: 0, fields: [{ text: 'hay' }] });
  expect((await readerOf('', 'needle'))({ match: 3 })).toMatchObject({ part: 1, parts: 1, match: 0, fields: [] });
});
