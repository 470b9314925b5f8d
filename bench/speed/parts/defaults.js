// ir's default settings beside Lucene with English stemming and stored text, on the text as it is.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { geometricMean } from '../../support/means.js';
import { fixed, table } from '../../support/table.js';
import { buildAll, classesOf, raceQueries, writeCorpus } from '../race.js';
import { drawQueries } from '../workload.js';

/** Lucene does not index its stop words, which are among ir's, so queries have none. */
function stopwords() {
  const source = readFileSync(join(import.meta.dirname, '../../../src/text/languages.ts'), 'utf8');
  return new Set(/stopwords: `([^`]*)`/.exec(source)[1].split(/\s+/));
}

export async function defaults({ corpora, commands: { ir, Lucene }, work, seed }) {
  if (!Lucene) return { text: 'Skipped, for want of Lucene.' };
  const tables = [];
  for (const { name, documents } of corpora()) {
    const peers = await buildAll({ ir, Lucene }, work, writeCorpus(work, documents), 'default');
    const { prefix: _unranked, ...queries } = drawQueries(documents, seed, stopwords());
    const classes = await raceQueries(peers, classesOf(queries, ['top']));
    for (const peer of peers) await peer.stop();
    const row = (label, [own, other], digits) => [
      label,
      fixed(own, digits),
      fixed(other, digits),
      fixed(own / other, 2),
    ];
    tables.push(
      table(
        [name, 'ir', 'Lucene', '÷ Lucene'],
        [
          row(
            'Build, s',
            peers.map(({ build }) => build / 1000),
            2,
          ),
          row(
            'Size, MB',
            peers.map(({ size }) => size / 1e6),
            1,
          ),
          ...classes.map(({ name: label, times }) => row(`${label}, µs`, [times.ir, times.Lucene], 0)),
          [
            'Geometric mean of the classes',
            '',
            '',
            fixed(geometricMean(classes.map(({ times }) => times.ir / times.Lucene)), 2),
          ],
        ],
      ),
    );
  }
  return { text: tables.join('\n\n') };
}
