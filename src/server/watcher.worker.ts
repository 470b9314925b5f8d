// Keeps an index up to date with its roots, until it gets a message.
import { setTimeout } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { Engine } from '../engine/engine.js';
import { holdsIndex, noIndex } from '../engine/folder.js';
import { messageOf } from '../errors.js';
import { realDisk } from '../storage/disk.js';
import { type Update, updatePaths } from '../update/index-paths.js';
import { watchRoots } from '../update/watch.js';
import type { WatchNews } from './watcher.js';

/** How soon a first update that failed is tried again. */
const RETRY_MS = 2000;

const folder = workerData as string;
const stop = new AbortController();
const { signal } = stop;
parentPort!.once('message', () => stop.abort());

const post = (news: WatchNews): void => parentPort!.postMessage(news);
const warn = (error: unknown): void => void (signal.aborted || post({ problem: messageOf(error) }));

async function update(): Promise<Update> {
  // Opening it for writing would bring back an index that has been deleted.
  if (!holdsIndex({ disk: realDisk, folder })) throw noIndex(folder);
  const engine = await Engine.open(folder, { write: true });
  try {
    const done = await updatePaths(engine, [], { signal, watch: true });
    const { added, updated, removed } = done.summary;
    post({ added, updated, removed });
    return done;
  } finally {
    engine.rollback();
    await engine.close();
  }
}

while (!signal.aborted) {
  try {
    await watchRoots({ first: await update(), signal, update, warn });
  } catch (error) {
    warn(error);
    await setTimeout(RETRY_MS, undefined, { signal }).catch(() => {});
  }
}
