// Replacement selection beside load-and-sort, and what runs of twice the length are worth to the engine.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SegmentBuilder } from '../../../src/documents/segment.js';
import { Batch } from '../../../src/engine/batch.js';
import { Engine } from '../../../src/engine/engine.js';
import { resolveSettings } from '../../../src/engine/settings.js';
import { Analyzer } from '../../../src/text/analyzer.js';
import { loadCorpus } from '../../support/corpora.js';
import { median } from '../../support/means.js';
import { Random } from '../../support/random.js';
import { fixed, table } from '../../support/table.js';
import { checkRuns } from '../conformance.js';
import { loadAndSort, replacementSelection } from '../contenders/replacement-selection.js';
import { postingsOf } from '../corpus.js';
import { report } from '../findings.js';

/** The memory holds one posting in this many. The verdicts take the first. */
const SHARES = [100, 1000];
const METHODS = { 'Load-and-sort': loadAndSort, 'Replacement selection': replacementSelection };
/** The engine's memory budgets in MB: the default, and a tight one. */
const BUDGETS = [256, 16];
const ROUNDS = 3;

function formRuns(name, input, memory, ascending) {
  const runs = METHODS[name](input, memory);
  checkRuns(name, runs, ascending);
  const start = performance.now();
  METHODS[name](input, memory);
  return { count: runs.length, length: input.length / runs.length / memory, ms: performance.now() - start };
}

function compareMethods(postings) {
  const ascending = postings.toSorted();
  const orders = {
    "in the collection's order": postings,
    shuffled: Float64Array.from(new Random(5).shuffled(postings)),
  };
  return SHARES.flatMap((share) => {
    const memory = Math.ceil(postings.length / share);
    return Object.entries(orders).map(([order, input]) => {
      const [sorting, selection] = Object.keys(METHODS).map((name) => formRuns(name, input, memory, ascending));
      return { label: `Room for ${fixed(memory)}, ${order}`, sorting, selection };
    });
  });
}

/** The runs that the engine's writer forms, which gives half of its budget to the one that grows. */
function engineRuns(documents, megabytes) {
  const analyzer = new Analyzer(resolveSettings({}));
  const batch = new Batch(() => new SegmentBuilder(analyzer, true), (megabytes * 2 ** 20) / 2);
  const runs = { count: 0, bytes: 0 };
  const append = ({ run }) => {
    runs.count++;
    runs.bytes += run.byteLength;
  };
  documents.forEach((body, i) => batch.add({ id: String(i), fields: { body } }));
  batch.applyTo({ append, documents: { remove: () => {} } });
  return runs;
}

async function timeBuild(documents, memory) {
  const folder = mkdtempSync(join(tmpdir(), 'ir-vocabulary-'));
  try {
    const start = performance.now();
    const index = await Engine.open(folder, { write: true, memory });
    documents.forEach((body, i) => index.add({ id: String(i), body }));
    await index.commit();
    await index.close();
    return performance.now() - start;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Twice the budget gives the engine runs of twice the length for nothing. It saves no time unless they are fewer. */
async function doubleBudget(documents, megabytes) {
  const before = engineRuns(documents, megabytes);
  const after = before.count > 1 ? engineRuns(documents, 2 * megabytes) : before;
  if (after.count >= before.count) return { megabytes, before, after, saved: 0 };
  const [slow, fast] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    slow.push(await timeBuild(documents, megabytes));
    fast.push(await timeBuild(documents, 2 * megabytes));
  }
  return { megabytes, before, after, build: median(slow), saved: median(slow) - median(fast) };
}

export async function runFormation({ words }) {
  const { name, documents } = loadCorpus(words.source);
  const postings = postingsOf(documents);
  const rows = compareMethods(postings);
  const budgets = [];
  for (const megabytes of BUDGETS) budgets.push(await doubleBudget(documents, megabytes));
  const [real, shuffled] = rows;
  const twice = (claim, { selection }) => [
    claim,
    `${fixed(selection.length, 2)} times`,
    '1.8 to 2.2',
    Math.abs(selection.length - 2) <= 0.2,
  ];
  const gain = ({ megabytes, saved }) => [
    `The engine would gain from it with ${megabytes} MB`,
    `saves ${fixed(saved)} ms, costs ${fixed(real.selection.ms)} ms`,
    'saves more',
    saved > real.selection.ms,
  ];
  const byMethod = (heading, cell) =>
    table(
      [heading, ...Object.keys(METHODS)],
      rows.map(({ label, sorting, selection }) => [label, cell(sorting), cell(selection)]),
    );
  const size = ({ count, bytes }) => `${fixed(count)} (${fixed(bytes / 1e6, 1)} MB)`;
  return report({
    findings: [
      twice("Replacement selection's runs are twice the memory", real),
      twice('They are when the postings are shuffled', shuffled),
      ...budgets.map(gain),
    ],
    keep: [
      byMethod(`Runs of ${fixed(postings.length)} postings of ${name}`, ({ count }) => fixed(count)),
      table(
        ["The engine's budget", 'Runs', 'With twice the budget', 'Build (ms)'],
        budgets.map(({ megabytes, before, after, build }) => [
          `${megabytes} MB`,
          size(before),
          size(after),
          fixed(build),
        ]),
      ),
    ],
    rest: [byMethod('Time to form them (ms)', ({ ms }) => fixed(ms))],
  });
}
