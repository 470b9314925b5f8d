// Node aborts the whole process if a thread is terminated while it sets up a zlib stream. So the two agree, through
// a shared number, on a moment outside such a call.
import type { Worker } from 'node:worker_threads';

const INSIDE = 1;
const STOPPING = 2;

let ownGuard: Int32Array | undefined;

export function newGuard(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** Called by a thread that `stopThread` may end, with the guard that it was given. */
export function obeyGuard(guard: Int32Array): void {
  ownGuard = guard;
}

/** Runs a call to zlib, during which this thread is not ended. */
export function uninterrupted<T>(call: () => T): T {
  if (ownGuard === undefined) return call();
  while (Atomics.compareExchange(ownGuard, 0, 0, INSIDE) !== 0) Atomics.wait(ownGuard, 0, STOPPING);
  try {
    return call();
  } finally {
    Atomics.and(ownGuard, 0, ~INSIDE);
  }
}

export async function stopThread(worker: Worker, guard: Int32Array): Promise<void> {
  while (Atomics.or(guard, 0, STOPPING) & INSIDE && worker.threadId >= 0) await new Promise(setImmediate);
  await worker.terminate();
}
