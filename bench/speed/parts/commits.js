// Durable commits of one document, and what many of them do to queries.
import { join } from 'node:path';
import { geometricMean } from '../../support/means.js';
import { fixed, table } from '../../support/table.js';
import { Peer } from '../peer.js';
import { classesOf, raceQueries, ratio, writeCorpus } from '../race.js';
import { agreedText, drawQueries } from '../workload.js';

const COMMITS = 2000;
const TURN = 100;

export async function commits({ corpora, commands, work, seed }) {
  const [{ name, documents }] = corpora();
  const texts = documents.map(agreedText);
  const file = writeCorpus(work, texts);
  const start = async (label, command, copies) => {
    const peer = new Peer(label, command, join(work, label), 'plain');
    await peer.ask('build', file, copies);
    return Object.assign(peer, { time: 0 });
  };
  const [fresh, grown, tenfold] = [
    await start('fresh', commands.ir, 1),
    await start('grown', commands.ir, 1),
    await start('tenfold', commands.ir, 10),
  ];
  const fts5 = commands.FTS5 && (await start('FTS5', commands.FTS5, 1));
  const writers = [grown, tenfold, fts5].filter(Boolean);
  for (let from = 0; from < COMMITS; from += TURN) {
    for (const peer of writers) peer.time += ((await peer.ask('commit', from, from + TURN))[0] * TURN) / COMMITS;
  }
  const classes = await raceQueries([fresh, grown], classesOf(drawQueries(texts, seed), ['count', 'top']));
  for (const peer of [fresh, ...writers]) await peer.stop();
  const slowdowns = classes.map(({ times }) => times.grown / times.fresh);
  const worst = slowdowns.indexOf(Math.max(...slowdowns));
  const rows = [
    ['One commit, as the mean of 2,000', `${fixed(grown.time)} µs`],
    [`÷ FTS5's (${fixed(fts5?.time)} µs)`, fixed(ratio(grown.time, fts5?.time), 2)],
    ['On an index ten times the size ÷ on this one', fixed(tenfold.time / grown.time, 2)],
    ['Queries after them ÷ on a fresh index, geometric mean', fixed(geometricMean(slowdowns), 2)],
    [`The same for the worst class (${classes[worst].name})`, fixed(slowdowns[worst], 2)],
  ];
  return { text: table([name, 'ir'], rows) };
}
