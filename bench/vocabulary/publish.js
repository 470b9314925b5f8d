import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { barChart } from '../support/chart.js';
import { BENCH_FOLDER } from '../support/install.js';

const PAGE = join(BENCH_FOLDER, '../docs/vocabulary.md');
const CHART = join(BENCH_FOLDER, '../docs/vocabulary.svg');

function replaceSection(name, text) {
  const [before, , after] = readFileSync(PAGE, 'utf8').split(new RegExp(`<!-- /?${name} -->`));
  if (after === undefined) throw new Error(`${PAGE} has no pair of "${name}" markers.`);
  writeFileSync(PAGE, `${before}<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->${after}`);
}

/** Puts a part's results between its markers in the docs. */
export function publish(part, { text, chart }) {
  replaceSection(part, text);
  replaceSection(
    'machine',
    `Measured on ${cpus().length} cores (${cpus()[0].model}) with Node ${process.versions.node}.`,
  );
  if (chart) writeFileSync(CHART, barChart(chart));
}
