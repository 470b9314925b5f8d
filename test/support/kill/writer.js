// Commits until it is killed, and prints the number of each commit once that is acknowledged.
import { writeSync } from 'node:fs';
import { openIndex } from '../../../dist/lib/library.js';
import { commitSeen, writeCommit } from './states.js';

writeSync(1, '0\n');
const index = await openIndex(process.argv[2], { write: true });
for (let n = commitSeen(index, 'even', false) + 1; ; n++) {
  writeCommit(index, n);
  await index.commit();
  writeSync(1, `${n}\n`);
  if (n % 40 === 0) await index.compact();
}
