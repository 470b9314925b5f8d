// npm run bench -- [CORPUS...] [--part NAME]... [--skip PEER]... [--seed N] [--write]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCorpus } from '../support/corpora.js';
import { installDependencies } from '../support/install.js';
import { publish } from '../support/publish.js';
import { luceneCommand, nodeCommand } from './peer.js';

const USUAL_PARTS = ['queries', 'defaults', 'commits', 'startup'];
const PARTS = [...USUAL_PARTS, 'churn', 'scale', 'large'];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    part: { type: 'string', multiple: true, default: USUAL_PARTS },
    skip: { type: 'string', multiple: true, default: [] },
    seed: { type: 'string', default: '1' },
    write: { type: 'boolean' },
  },
});

async function availableCommands(work) {
  try {
    installDependencies();
  } catch {
    // Whichever peer is missing is named below.
  }
  const ifLoads = (engine) =>
    import(`./engines/${engine}.js`).then(
      () => nodeCommand(engine),
      () => undefined,
    );
  const all = {
    ir: nodeCommand('ir'),
    Lucene: luceneCommand(work),
    FTS5: await ifLoads('fts5'),
    MiniSearch: await ifLoads('minisearch'),
  };
  for (const name of Object.keys(all).filter((peer) => all[peer] === undefined)) {
    const remedy = name === 'Lucene' ? 'apt-get install liblucene8-java default-jdk-headless' : 'npm ci --prefix bench';
    console.error(`Skipping ${name}, which is not installed; "${remedy}" adds it.`);
  }
  const skipped = flags.skip.map((name) => name.toLowerCase());
  return Object.fromEntries(
    Object.entries(all).filter(([name, command]) => command && !skipped.includes(name.toLowerCase())),
  );
}

const work = mkdtempSync(join(tmpdir(), 'ir-bench-'));
try {
  const unknown = flags.part.find((part) => !PARTS.includes(part));
  if (unknown) throw new Error(`There is no part "${unknown}"; choose from ${PARTS.join(', ')}.`);
  let loaded;
  const corpora = () => (loaded ??= (positionals.length > 0 ? positionals : ['gcide', 'linux-doc']).map(loadCorpus));
  const context = { corpora, commands: await availableCommands(work), work, seed: Number(flags.seed) };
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
