// Prints the tables of docs/allocator.md.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCorpus } from '../support/corpora.js';
import { fixed, percent, table } from '../support/table.js';
import { build, inScratch, irJson } from './indexes.js';

const USAGE = `Usage: npm run bench:allocator -- [waste] [tuning] [--corpus NAME|FOLDER]... [--commits N]... [--settings default|bare]...
  waste   the default table's waste, fresh and after many commits
  tuning  a table tuned on each corpus, against the best of the thesis, on every corpus`;
const SETTINGS = { default: {}, bare: { stem: false, stopwords: 'none', store: false } };
const THESIS_TABLES = ['binary', 'weighted', 'fibonacci', 'gf-1', 'gf-2', 'gf-3', 'gf-4'];

async function waste(corpora, { settings, commits }) {
  const rows = [];
  for (const { name, documents } of corpora) {
    for (const setting of settings) {
      for (const count of commits) {
        const live = await inScratch((folder) => build(folder, documents, Number(count), SETTINGS[setting]));
        const shares = [live.internal, live.external, (100 * live.waitingBytes) / live.fileBytes, live.total];
        rows.push([
          name,
          setting,
          live.compacted ? `${count}, compacted` : count,
          ...shares.map((share) => percent(share, 2)),
          fixed(live.blocks),
          ...[live.fileBytes, live.indexBytes].map((bytes) => fixed(bytes / 1e6, 1)),
        ]);
      }
    }
  }
  const shares = ['Internal', 'External', 'Waiting', 'Total'];
  return table(['Corpus', 'Settings', 'Commits', ...shares, 'Blocks', 'Postings MB', 'Index MB'], rows, 2);
}

async function tuning(corpora) {
  return inScratch(async (scratch) => {
    const pathOf = (kind, i) => join(scratch, `${kind}-${i}`);
    const tuned = [];
    for (const [i, { documents }] of corpora.entries()) {
      await build(pathOf('index', i), documents, 1);
      tuned.push(irJson('fragmentation', '--index', pathOf('index', i), '--tune', pathOf('table', i)));
    }
    const rows = [];
    for (const [i, { name, documents }] of corpora.entries()) {
      const { tables } = tuned[i];
      const [best] = THESIS_TABLES.toSorted((a, b) => tables[a].total - tables[b].total);
      const addRow = async (label, predicted, option) => {
        const real = await build(pathOf('rebuilt', rows.length), documents, 1, { table: option });
        rows.push([name, label, percent(predicted.total, 2), percent(real.total, 2), fixed(real.blocks)]);
      };
      await addRow(`${best}, the thesis's best`, tables[best], best);
      for (const [from, { file, rows: sizes }] of tuned.entries()) {
        const comparison = irJson('fragmentation', '--index', pathOf('index', i), '--commits', '1', '--compare', file);
        await addRow(`tuned on ${corpora[from].name}`, comparison.tables[file], sizes);
      }
    }
    return table(['Corpus', 'Table', 'Predicted', 'Rebuilt', 'Blocks'], rows, 2);
  });
}

const PARTS = { waste, tuning };
const list = (...usual) => ({ type: 'string', multiple: true, default: usual });
try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { corpus: list('gcide', 'linux-doc'), commits: list('1', '200'), settings: list('default', 'bare') },
  });
  const parts = positionals.length > 0 ? positionals : Object.keys(PARTS);
  const known = parts.every((part) => part in PARTS) && values.settings.every((setting) => setting in SETTINGS);
  if (!known || !values.commits.every((count) => /^[1-9]\d*$/.test(count))) throw new Error(USAGE);
  const corpora = values.corpus.map(loadCorpus);
  for (const part of parts) console.log(`${await PARTS[part](corpora, values)}\n`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
