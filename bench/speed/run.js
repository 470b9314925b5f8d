// npm run bench -- [CORPUS...] [--part NAME]... [--skip PEER]... [--seed N] [--write]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCorpus } from '../support/corpora.js';
import { installDependencies } from '../support/install.js';
import { publish } from '../support/publish.js';
import { installedCommands, luceneCommand, nodeCommand } from './peer.js';

const USUAL_PARTS = ['queries', 'defaults', 'commits', 'startup'];
const PARTS = [...USUAL_PARTS, 'records', 'live', 'churn', 'millions', 'scale', 'tenfold', 'large'];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    part: { type: 'string', multiple: true, default: USUAL_PARTS },
    skip: { type: 'string', multiple: true, default: [] },
    seed: { type: 'string', default: '1' },
    write: { type: 'boolean' },
  },
});

const skipped = flags.skip.map((name) => name.toLowerCase());

async function availableCommands(work) {
  try {
    installDependencies();
  } catch {
    // Whichever peer is missing is named below.
  }
  const wantsLucene = !skipped.includes('lucene') && flags.part.some((part) => part !== 'records' && part !== 'live');
  const Lucene = wantsLucene && luceneCommand(work);
  if (wantsLucene && !Lucene)
    console.error(
      'Skipping Lucene, which is not installed; "apt-get install liblucene8-java default-jdk-headless" adds it.',
    );
  return {
    ir: nodeCommand('engines', 'ir'),
    ...(Lucene && { Lucene }),
    ...(await installedCommands('engines', { FTS5: 'fts5', MiniSearch: 'minisearch' }, skipped)),
  };
}

const work = mkdtempSync(join(tmpdir(), 'ir-bench-'));
try {
  const unknown = flags.part.find((part) => !PARTS.includes(part));
  if (unknown) throw new Error(`There is no part "${unknown}"; choose from ${PARTS.join(', ')}.`);
  let loaded;
  const corpora = () => (loaded ??= (positionals.length > 0 ? positionals : ['gcide', 'linux-doc']).map(loadCorpus));
  const context = { corpora, commands: await availableCommands(work), skipped, work, seed: Number(flags.seed) };
  for (const part of flags.part) {
    console.log(`## ${part}\n`);
    const result = await (await import(`./parts/${part}.js`))[part](context);
    console.log(`${result.text}\n`);
    if (flags.write) publish('performance', part, result);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(work, { recursive: true, force: true });
}
// A peer that was left running by a failure ends when its input closes.
process.exit();
