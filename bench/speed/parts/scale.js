// The command line, with default settings, on the Linux sources.
import { copyFileSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesUnder, linuxSources } from '../../support/corpora.js';
import { median } from '../../support/means.js';
import { fixed, table } from '../../support/table.js';
import { sizeOf } from '../peer.js';
import { BIN, indexAnew, raceProcesses, STARTUP_HEADINGS, startupRow, timeNode } from '../processes.js';
import { sampleQueries } from './startup.js';

const NAME = 'linux-source-6.1';
const HEAVY_QUERIES = ['a*', 'if NEAR/s return', '*alloc', 'schedular~2'];
const STAT_ONLY = `const { readdirSync, statSync } = require('node:fs');
  (function walk(folder) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory()) walk(folder + '/' + entry.name);
      else statSync(folder + '/' + entry.name, { throwIfNoEntry: false });
    }
  })(process.argv[1]);`;

export function scale({ work, seed }) {
  const root = linuxSources();
  const files = filesUnder(root);
  const tenth = files.filter((_, i) => i % 10 === 0);
  for (const file of tenth) {
    mkdirSync(dirname(join(work, 'tenth', file)), { recursive: true });
    copyFileSync(join(root, file), join(work, 'tenth', file));
  }
  // Reading every file once puts it in the system's cache, as the copies are.
  const bytes = files.reduce((sum, file) => sum + readFileSync(join(root, file)).length, 0);
  const tenthBytes = tenth.reduce((sum, file) => sum + statSync(join(root, file)).size, 0);
  const folder = join(work, 'scale');
  const small = median([1, 2, 3].map(() => indexAnew(join(work, 'tenth'), folder, 2).seconds));
  const [one, two] = [1, 2].map((threads) => indexAnew(root, folder, threads));
  const [stat, refresh] = raceProcesses(
    [
      ['-e', STAT_ONLY, root],
      [BIN, 'index', '--index', folder],
    ],
    7,
  );
  const waste = JSON.parse(timeNode(BIN, 'fragmentation', '--json', '--index', folder).stdout).total;
  const rows = [
    ['Two threads', `${fixed(two.seconds, 1)} s, ${fixed(bytes / 1e6 / two.seconds)} MB/s`],
    ['One thread ÷ two', fixed(one.seconds / two.seconds, 2)],
    ['Peak memory with two threads; with one', `${fixed(two.peak)} MB; ${fixed(one.peak)} MB`],
    ['Time per byte ÷ that of every tenth file', fixed(two.seconds / bytes / (small / tenthBytes), 2)],
    ['Size of the index, with the text', `${fixed(sizeOf(folder) / 1e6)} MB`],
    ['Waste in the postings file', `${fixed(waste, 1)}%`],
    [`A refresh without changes (${fixed(refresh)} ms) ÷ a script that stats the files`, fixed(refresh / stat, 2)],
  ];
  const queries = sampleQueries(
    tenth.map((file) => readFileSync(join(root, file), 'utf8').slice(0, 20000)),
    seed,
  );
  const [bare, ...heavy] = raceProcesses(
    [['-e', '0'], ...HEAVY_QUERIES.map((query) => [BIN, 'search', query, '--index', folder])],
    11,
  );
  const tables = [
    table([`${NAME}: ${fixed(files.length)} files, ${fixed(bytes / 1e6)} MB`, 'ir'], rows),
    table(STARTUP_HEADINGS, [startupRow(NAME, folder, queries)]),
    table(
      ['Query', ...HEAVY_QUERIES.map((query) => `\`${query}\``)],
      [['`ir search` ÷ `node -e 0`', ...heavy.map((time) => fixed(time / bare, 1))]],
    ),
  ];
  return { text: tables.join('\n\n') };
}
