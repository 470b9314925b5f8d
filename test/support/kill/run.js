// Kills a real writer again and again while two readers search: node run.js KILLS
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { openIndex } from '../../../dist/lib/library.js';
import { commitSeen } from './states.js';

const MAX_LIFE_MS = 400;
const kills = Number(process.argv[2]);
const folder = mkdtempSync(join(tmpdir(), 'ir-kill-'));

function start(script) {
  const child = spawn(process.execPath, [fileURLToPath(new URL(script, import.meta.url)), folder], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  const ended = once(child, 'close').then(([status]) => ({ status, last: Number(output.trim().split('\n').at(-1)) }));
  return { child, ended };
}

/** Returns the commit that the index is at afterwards. */
async function killOneWriter(before) {
  const { child, ended } = start('writer.js');
  await Promise.race([once(child.stdout, 'data'), ended]);
  await setTimeout(Math.random() * MAX_LIFE_MS);
  assert.ok(child.kill('SIGKILL'), 'the writer failed before it was killed');
  const acknowledged = Math.max(before, (await ended).last);
  const index = await openIndex(folder);
  const [found] = ['even', 'odd'].map((word) => commitSeen(index, word, true));
  assert.ok(found === acknowledged || found === acknowledged + 1, `found commit ${found} after ${acknowledged}`);
  assert.deepEqual(index.check().problems, []);
  await index.close();
  return found;
}

await (await openIndex(folder, { write: true, pageSize: 512, table: 'gf-4' })).close();
const readers = [start('reader.js'), start('reader.js')];
let commits = 0;
try {
  for (let i = 0; i < kills; i++) commits = await killOneWriter(commits);
} finally {
  for (const { child } of readers) child.stdin.end();
  await Promise.all(readers.map(({ ended }) => ended));
  rmSync(folder, { recursive: true });
}
let searches = 0;
for (const { ended } of readers) {
  const { status, last } = await ended;
  assert.equal(status, 0, 'a reader failed');
  searches += last;
}
console.log(JSON.stringify({ kills, commits, searches }));
