// A postings file past 4 GiB. A size table whose smallest block is 64 KiB gets it there in seconds.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { openIndex } from '../../../dist/lib/library.js';
import { fixed } from '../../support/table.js';

const WORDS = 70_000;
const DOCUMENTS = 40;

export async function large({ work }) {
  const folder = join(work, 'large');
  const table = [16, 17, 18, 19, 20].map((power, i) => [2 ** power, Math.min(i, 1)]);
  const index = await openIndex(folder, { write: true, stem: false, store: false, table });
  const words = Array.from({ length: WORDS }, (_, i) => `w${i}`);
  for (let doc = 0; doc < DOCUMENTS; doc++) {
    index.add({ id: String(doc), body: words.join(' ') });
    // The last commits append to lists that already lie past 4 GiB.
    if (doc >= DOCUMENTS - 3) await index.commit();
  }
  const wrong = words.filter((word, i) => i > 0 && index.count(`"${words[i - 1]} ${word}"`) !== DOCUMENTS);
  const { ok } = index.check();
  await index.close();
  const gibibytes = statSync(join(folder, 'postings-1.ir')).size / 2 ** 30;
  if (gibibytes <= 4 || wrong.length > 0 || !ok)
    throw new Error(`At ${gibibytes} GiB, ${wrong.length} phrases are wrong.`);
  return {
    text: `With a postings file of ${fixed(gibibytes, 2)} GiB, all ${fixed(WORDS - 1)} phrase counts are right and the check passes.`,
  };
}
