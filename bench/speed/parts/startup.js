// `ir search` as a whole process, on indexes with default settings.
import { join } from 'node:path';
import { table } from '../../support/table.js';
import { build, queryOf } from '../engines/ir.js';
import { STARTUP_HEADINGS, startupRow } from '../processes.js';
import { drawQueries } from '../workload.js';

/** Three queries of each class: from its first mix of bands, a middle one, and the commonest words. */
export function sampleQueries(documents, seed) {
  const drawn = Object.entries(drawQueries(documents, seed)).filter(([, list]) => list.length > 0);
  return drawn.flatMap(([operator, list]) =>
    [list[0], list[list.length >> 1], list.at(-1)].map((words) => queryOf(operator, ...words)),
  );
}

export async function startup({ corpora, work, seed }) {
  const rows = [];
  for (const { name, documents } of corpora()) {
    const folder = join(work, `startup-${rows.length}`);
    await (await build(folder, documents, 'default')).close();
    rows.push(startupRow(name, folder, sampleQueries(documents, seed)));
  }
  return { text: table(STARTUP_HEADINGS, rows) };
}
