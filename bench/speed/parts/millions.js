// Millions of short documents, and no query asked twice.
import { linuxSources, textFiles } from '../../support/corpora.js';
import { geometricMean } from '../../support/means.js';
import { Random } from '../../support/random.js';
import { fixed, table } from '../../support/table.js';
import { buildAll, classesOf, verifyHits, writeCorpus } from '../race.js';
import { agreedText, drawQueries } from '../workload.js';

const DOCUMENTS = 2_500_000;
const CHARACTERS = { least: 40, most: 2000 };
/** Queries are drawn from one document in so many. */
const SAMPLE = 25;
const WARM_UP_ROUNDS = 4;
const ROUNDS = 10;
const PER_MIX = 300;

function paragraphs() {
  const fits = ({ length }) => length >= CHARACTERS.least && length <= CHARACTERS.most;
  const all = textFiles(linuxSources()).flatMap((text) =>
    agreedText(text)
      .split(/\n\s*\n/)
      .filter(fits),
  );
  const count = Math.min(DOCUMENTS, all.length);
  return Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]);
}

/** Each class with its different queries, dealt out into `rounds`. */
function dealQueries(texts, seed) {
  const sample = texts.filter((_, i) => i % SAMPLE === 0);
  const random = new Random(seed);
  const rounds = WARM_UP_ROUNDS + ROUNDS;
  return ['count', 'top']
    .flatMap((mode, i) => classesOf(drawQueries(sample, seed + i, undefined, PER_MIX), [mode]))
    .map((queryClass) => {
      const different = random.shuffled([...new Map(queryClass.queries.map((words) => [`${words}`, words])).values()]);
      const dealt = Array.from({ length: rounds }, (_, round) => different.filter((_, i) => i % rounds === round));
      return { ...queryClass, rounds: dealt };
    });
}

export async function millions({ commands: { ir, Lucene }, work, seed }) {
  if (!Lucene) return { text: 'Skipped, for want of Lucene.' };
  const texts = paragraphs();
  const file = writeCorpus(work, texts);
  const [withIds] = await buildAll({ Lucene }, work, file, 'ids', 1);
  await withIds.stop();
  const peers = await buildAll({ ir, Lucene }, work, file, 'plain', 1);
  // Lucene does not score a prefix.
  const classes = dealQueries(texts, seed).filter(({ name }) => name !== 'prefix top 10');
  const times = classes.map(() => [0, 0]);
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const [i, { name, operator, mode, rounds }] of classes.entries()) {
      const queries = rounds[round];
      const hits = {};
      for (const [j, peer] of peers.entries()) {
        const run = await peer.run({ operator, mode, queries }, 0);
        hits[peer.name] = run.hits;
        if (round >= WARM_UP_ROUNDS) times[i][j] += run.time / ROUNDS;
      }
      verifyHits({ name, queries, hits });
    }
  }
  for (const peer of peers) await peer.stop();
  const row = (label, [own, other], digits) => [label, fixed(own, digits), fixed(other, digits), fixed(own / other, 2)];
  const ofPeers = (value) => peers.map(value);
  return {
    text: table(
      [`${fixed(texts.length)} paragraphs`, 'ir', 'Lucene', '÷ Lucene'],
      [
        row(
          'Build, s',
          ofPeers(({ build }) => build / 1000),
          1,
        ),
        row(
          'Size, MB',
          ofPeers(({ size }) => size / 1e6),
          1,
        ),
        row('The same, with ids in Lucene too', [peers[0].size / 1e6, withIds.size / 1e6], 1),
        ...classes.map(({ name }, i) => row(`${name}, µs`, times[i], 0)),
        ['Geometric mean of the classes', '', '', fixed(geometricMean(times.map(([own, other]) => own / other)), 2)],
      ],
    ),
  };
}
