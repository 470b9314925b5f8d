import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../src/server/pool.js';
import { tempFolder } from '../support/folders.js';

/** Logs each request, and then does as its route says. */
const WORKER = `
const { appendFileSync, writeFileSync } = require('node:fs');
const { parentPort, workerData } = require('node:worker_threads');
parentPort.on('message', ({ route }) => {
  if (route === 'hang') {
    parentPort.postMessage({ claim: workerData.folder + '/claim' });
    writeFileSync(workerData.folder + '/claim', '');
  }
  appendFileSync(workerData.folder + '/log', route + ' ');
  if (route === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (route === 'crash') throw new Error('out of memory');
  parentPort.postMessage({ status: 200, body: new Uint8Array() });
});`;

// The pool's clock moves only when a test moves it.
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setImmediate(resolve));
}

function poolOfOne() {
  const folder = tempFolder({ 'worker.cjs': WORKER, log: '' });
  const pool = new Pool({ script: join(folder, 'worker.cjs'), folder, threads: 1, seconds: 10 });
  onTestFinished(() => pool.close());
  return {
    run: (route, signal = new AbortController().signal) => pool.run({ route, query: '' }, signal),
    log: () => readFileSync(join(folder, 'log'), 'utf8').trim(),
    isClaimed: () => existsSync(join(folder, 'claim')),
  };
}

const failureOf = (reply) => ({ status: reply.status, ...JSON.parse(Buffer.from(reply.body).toString()) });

test('slow requests hold up no other, and are stopped at the time limit', async () => {
  const { run } = poolOfOne();
  const slow = [run('hang'), run('hang')];
  const quick = run('quick');
  vi.advanceTimersByTime(1000);
  expect(await quick).toMatchObject({ status: 200 });
  vi.advanceTimersByTime(10_000);
  for (const reply of await Promise.all(slow))
    expect(failureOf(reply)).toEqual({ status: 504, code: 'TIME_LIMIT', message: expect.stringContaining('10 s') });
  expect(await run('quick')).toMatchObject({ status: 200 });
});

test('abandoned requests never start, and a slow one is stopped and gives up its claim', async () => {
  const { run, log, isClaimed } = poolOfOne();
  const typing = new AbortController();
  const replies = ['hang', 'stale', 'stale'].map((route) => run(route, typing.signal));
  await until(() => log() === 'hang');
  expect(isClaimed()).toBe(true);
  typing.abort();
  vi.advanceTimersByTime(1000);
  expect(await Promise.all(replies)).toEqual([undefined, undefined, undefined]);
  await run('fresh');
  expect(log()).toBe('hang fresh');
  await until(() => !isClaimed());
});

test('the threads are bounded, and a request that finds none in time is told so', async () => {
  const { run } = poolOfOne();
  const replies = Array.from({ length: 10 }, () => run('hang'));
  vi.advanceTimersByTime(30_000);
  const codes = (await Promise.all(replies)).map((reply) => failureOf(reply).code);
  expect([codes[0], codes.at(-1)]).toEqual(['TIME_LIMIT', 'BUSY']);
});

test('a thread that dies fails only its own request', async () => {
  const { run } = poolOfOne();
  const [crashed, next] = await Promise.all([run('crash'), run('quick')]);
  expect(failureOf(crashed)).toMatchObject({ status: 500, code: 'INTERNAL' });
  expect(next).toMatchObject({ status: 200 });
});
