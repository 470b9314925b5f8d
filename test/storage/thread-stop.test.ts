import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { newGuard, stopThread } from '../../src/storage/thread-stop.js';
import { PROJECT } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

it('a thread is ended only outside its calls to zlib', async () => {
  const contents = `
    import { parentPort, workerData } from 'node:worker_threads';
    import { brotliCompressSync } from 'node:zlib';
    import { obeyGuard, uninterrupted } from './src/storage/thread-stop.ts';
    obeyGuard(workerData.guard);
    parentPort.postMessage('ready');
    for (;;) uninterrupted(() => (workerData.calls[0]++, brotliCompressSync('x'), workerData.calls[1]++));`;
  const outfile = join(tempFolder(), 'thread.cjs');
  buildSync({ stdin: { contents, resolveDir: PROJECT }, bundle: true, platform: 'node', outfile });
  for (let round = 0; round < 20; round++) {
    const workerData = { guard: newGuard(), calls: new Int32Array(new SharedArrayBuffer(8)) };
    const worker = new Worker(outfile, { workerData });
    await once(worker, 'message');
    await stopThread(worker, workerData.guard);
    expect(workerData.calls[0]).toBe(workerData.calls[1]);
  }
});
