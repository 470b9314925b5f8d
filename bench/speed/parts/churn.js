// The size of an index whose every document is replaced, again and again, in small batches.
import { join } from 'node:path';
import { openIndex } from '../../../dist/lib/library.js';
import { Random } from '../../support/random.js';
import { fixed, table } from '../../support/table.js';
import { PLAIN } from '../engines/ir.js';
import { sizeOf } from '../peer.js';

const ROUNDS = 5;
/** A commit replaces this share of the documents. */
const BATCH = 1 / 160;

export async function churn({ corpora, work, seed }) {
  const { name, documents } = corpora().at(-1);
  const random = new Random(seed);
  const rows = [];
  for (const [label, settings] of Object.entries({ Default: {}, Plain: PLAIN })) {
    const folder = join(work, `churn-${label}`);
    const index = await openIndex(folder, { write: true, ...settings });
    const all = documents.map((body, i) => ({ id: String(i), body }));
    for (const document of all) index.add(document);
    await index.commit();
    const fresh = sizeOf(folder);
    let largest = fresh;
    for (let round = 0; round < ROUNDS; round++) {
      for (const left = random.shuffled(all); left.length > 0;) {
        for (const document of left.splice(0, Math.ceil(all.length * BATCH))) index.add(document);
        await index.commit();
        largest = Math.max(largest, sizeOf(folder));
      }
    }
    const churned = sizeOf(folder);
    await index.compact();
    await index.close();
    rows.push([
      label,
      fixed(fresh / 1e6, 1),
      ...[churned, largest, sizeOf(folder)].map((size) => fixed(size / fresh, 2)),
    ]);
  }
  return {
    text: table([`${name}, settings`, 'Fresh, MB', 'At the end ÷ fresh', 'Largest ÷ fresh', 'Compacted ÷ fresh'], rows),
  };
}
