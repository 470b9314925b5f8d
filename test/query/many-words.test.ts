// Wildcards and fuzzy words over a vocabulary of many leaves, which searches skim, and of many lists, which they sum.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { tempFolder } from '../support/folders.js';
import { idsOf, openIn } from '../support/indexes.js';
import { seeded } from '../support/random.js';

const lettersOf = (random, count) => random.many(count, () => random.pick([...'abcdefg'])).join('');

/** A reader that has no page cached. Some documents are pending or logged, and every fiftieth is removed. */
async function withReader(use) {
  const random = seeded(1);
  const documents = random.many(1500, () =>
    random.many(1 + random.int(30), () => lettersOf(random, 3 + random.int(5))),
  );
  const having = (fits) => documents.flatMap((words, i) => (i % 50 && words.some(fits) ? [`${i}`] : [])).sort();
  const folder = tempFolder();
  const writer = await openIn(folder, { pageSize: 512, stem: false });
  for (const [i, words] of documents.entries()) {
    writer.add({ id: `${i}`, body: words.join(' ') });
    if (i > 1490) await writer.commit();
  }
  for (let i = 0; i < documents.length; i += 50) writer.remove(`${i}`);
  await writer.commit();
  const reader = await Engine.open(join(folder, '.ir'), {});
  try {
    use(reader, having, random);
  } finally {
    await reader.close();
  }
}

it('a pattern finds the words that a regular expression does, whether or not their leaves are cached', () =>
  withReader((index, having, random) => {
    for (let i = 0; i < 120; i++) {
      const [short, long] = [lettersOf(random, 1), lettersOf(random, 3 + random.int(3))];
      const pattern = random.pick([`*${long}`, `*${long}*`, `*${short}?${long}`, `${short}*${long}`]);
      const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      expect(idsOf(index, pattern), pattern).toEqual(having((word) => expression.test(word)));
    }
  }));

it('a word with thousands of lists ranks as if each match were scored by itself', () =>
  withReader((index, having) => {
    for (const query of ['a*', 'b* OR cd*', 'a* b* c*', 'ab* NOT ac*', 'a* OR b* OR c* OR defg~2', 'efg* OR a*']) {
      for (const ranking of ['bm25', 'default']) {
        const search = (more) => index.search(query, { ranking, snippets: false, suggest: false, ...more });
        const all = search({ sort: 'path', limit: Infinity }).hits;
        all.sort((a, b) => b.score - a.score || Number(a.id) - Number(b.id));
        expect(search({ total: false }).hits, query).toEqual(all.slice(0, 10));
        expect(search({ limit: 60 }), query).toMatchObject({ total: all.length, hits: all.slice(0, 60) });
      }
    }
    for (const { snippets } of index.search('a*', { limit: 40 }).hits) {
      for (const { text, matches } of snippets)
        expect(matches.map(([from, to]) => text.slice(from, to))).toEqual(text.match(/\ba\w*/g));
    }
    expect(idsOf(index, 'a*')).toEqual(having((word) => word.startsWith('a')));
  }));
