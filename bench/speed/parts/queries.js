// Build, size and each class of query, with the same tokens and settings for all engines.
import { geometricMean } from '../../support/means.js';
import { fixed, table } from '../../support/table.js';
import { buildAll, classesOf, raceQueries, ratio, verifyHits, writeCorpus } from '../race.js';
import { agreedText, drawQueries } from '../workload.js';

async function measure({ name, documents }, { commands, work, seed }) {
  const texts = documents.map(agreedText);
  const peers = await buildAll(commands, work, writeCorpus(work, texts), 'plain');
  const classes = await raceQueries(peers, classesOf(drawQueries(texts, seed), ['count', 'top']));
  for (const peer of peers) await peer.stop();
  classes.forEach(verifyHits);
  // Lucene gives every match of a prefix the same score, so its time is not that of a ranking.
  for (const { times } of classes.filter((queryClass) => queryClass.name === 'prefix top 10')) delete times.Lucene;

  const names = peers.map((peer) => peer.name);
  const rivals = ['Lucene', 'FTS5'].filter((rival) => names.includes(rival));
  const row = (label, values, digits) => [
    label,
    ...names.map((engine) => fixed(values[engine], digits)),
    ...rivals.map((rival) => fixed(ratio(values.ir, values[rival]), 2)),
  ];
  const byEngine = (value) => Object.fromEntries(peers.map((peer) => [peer.name, value(peer)]));
  const against = (rival) =>
    classes
      .filter(({ times }) => times[rival])
      .map(({ name: label, times }) => ({ label, value: times.ir / times[rival] }));
  const rows = [
    row(
      'Build, s',
      byEngine((peer) => peer.build / 1000),
      2,
    ),
    row(
      'Size, MB',
      byEngine((peer) => peer.size / 1e6),
      1,
    ),
    ...classes.map(({ name: label, times }) => row(`${label}, µs`, times, 0)),
    [
      'Geometric mean of the classes',
      ...names.map(() => ''),
      ...rivals.map((rival) => fixed(geometricMean(against(rival).map(({ value }) => value)), 2)),
    ],
  ];
  return {
    text: table(
      [`${name}: ${fixed(documents.length)} documents`, ...names, ...rivals.map((rival) => `÷ ${rival}`)],
      rows,
    ),
    bars: against('Lucene'),
  };
}

export async function queries(context) {
  const results = [];
  for (const corpus of context.corpora()) results.push({ name: corpus.name, ...(await measure(corpus, context)) });
  const chart = {
    title: "ir's query time as a multiple of Lucene's",
    subtitle: `${results[0].name}; shorter is faster`,
    bars: results[0].bars.map((bar) => ({ ...bar, highlight: true })),
    reference: { label: 'Lucene', value: 1 },
  };
  return { text: results.map(({ text }) => text).join('\n\n'), chart: chart.bars.length > 0 ? chart : undefined };
}
