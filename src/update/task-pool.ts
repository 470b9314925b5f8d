import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { assetPath } from '../assets.js';
import { receivedSegment } from '../documents/segment.js';
import type { Settings } from '../engine/settings.js';
import { newGuard, stopThread } from '../storage/thread-stop.js';
import type { FileJob } from './changes.js';
import type { TaskResult } from './task.js';

export interface WorkerSetup {
  readonly settings: Settings;
  readonly segmentBytes: number;
  /** The memory of the run's `ReadCounter`. */
  readonly counts: SharedArrayBuffer;
  /** Counts the results that the worker has posted and the pool has not yet taken. It stops at `maxWaiting`. */
  readonly waiting: Int32Array;
  readonly maxWaiting: number;
  readonly guard: Int32Array;
}

/** Enough for the workers to go on while the main thread commits. */
const MAX_WAITING = 3;
/** The bytes of files are freed only by a collection, which a small young generation makes frequent and cheap. */
const LIMITS = { maxYoungGenerationSizeMb: 8 };

interface Lane extends WorkerSetup {
  readonly worker: Worker;
  readonly results: AsyncIterator<[TaskResult]>;
}

/**
 * Runs tasks on worker threads, which it takes from `tasks` a few ahead. Their results come in order, so that documents
 * get the same numbers however many threads there are. It ends early, and quietly, when `signal` aborts.
 */
export async function* runTasks(
  tasks: Iterator<FileJob[], undefined>,
  threads: number,
  setup: Pick<WorkerSetup, 'settings' | 'segmentBytes' | 'counts'>,
  signal: AbortSignal | undefined,
): AsyncGenerator<TaskResult> {
  const lanes: Lane[] = [];
  const newLane = (): Lane => {
    const waiting = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerSetup = { ...setup, waiting, maxWaiting: MAX_WAITING, guard: newGuard() };
    // The parent's flags, such as --input-type, may not suit a worker.
    const worker = new Worker(assetPath('workers/indexing.js'), { workerData, execArgv: [], resourceLimits: LIMITS });
    return { ...workerData, worker, results: on(worker, 'message', { signal }) as Lane['results'] };
  };
  /** How many files each posted task has. */
  const sizes: number[] = [];
  try {
    for (let i = 0; !signal?.aborted; i++) {
      for (let jobs; sizes.length < i + threads * (MAX_WAITING + 1) && (jobs = tasks.next().value);) {
        (lanes[sizes.length % threads] ??= newLane()).worker.postMessage(jobs);
        sizes.push(jobs.length);
      }
      if (i === sizes.length) return;
      const { waiting, results } = lanes[i % threads];
      for (let left = sizes[i]; left > 0 && !signal?.aborted;) {
        const [result] = (await results.next()).value as [TaskResult];
        Atomics.sub(waiting, 0, 1);
        Atomics.notify(waiting, 0);
        left -= result.outcomes.length;
        yield { ...result, segment: receivedSegment(result.segment) };
      }
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await Promise.all(lanes.map(({ worker, guard }) => stopThread(worker, guard)));
  }
}
