// Searches, reopens and checks until its input ends, and then prints how often. Any error ends it.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { openIndex } from '../../../dist/lib/library.js';
import { commitSeen } from './states.js';

const input = process.stdin.resume();
let index = await openIndex(process.argv[2]);
let searches = 0;
for (let last = 0; !input.readableEnded; await setImmediate()) {
  const seen = commitSeen(index, searches % 2 === 0 ? 'even' : 'odd', searches % 5 === 0);
  assert.ok(seen >= last, `commit ${seen} came after ${last}`);
  last = seen;
  if (++searches % 200 === 0) assert.deepEqual(index.check().problems, []);
  if (searches % 30 === 0) index = await index.close().then(() => openIndex(process.argv[2]));
}
console.log(searches);
