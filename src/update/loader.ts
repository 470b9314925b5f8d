import type { Engine } from '../engine/engine.js';
import { type FileState, STALE } from '../engine/file-states.js';
import { formatOf } from '../ingest/formats/registry.js';
import { LIMITS } from '../ingest/limits.js';
import type { FileJob } from './changes.js';
import { PackedList } from './packed-list.js';
import { ReadCounter } from './progress.js';
import type { Outcome, TaskResult } from './task.js';
import type { IndexPathsOptions } from './types.js';

/** A task is a run of files of about this many bytes. Each thread should get several. */
const TASK_BYTES = { least: 1 << 20, most: 16 << 20, ofMemory: 1 / 16 };
const TASKS_PER_THREAD = 3;
/** What opening a file and recording it costs, as bytes of text. */
const FILE_COST = 1024;
/** Less than this is done before a thread would have started. */
const MIN_THREADED_BYTES = 6 << 20;
/**
 * A long run commits this often at most, and more seldom where commits would take over a tenth of its time. With
 * little work `left` it does not, since a kill would cost little and each large commit leaves space unused.
 */
const COMMIT_MS = { least: 3000, most: 120_000, ratio: 10, left: 6000 };
/** The threads end before a commit of more text than so many memory budgets, which needs their memory, and start anew. */
const LARGE_COMMIT = 4;
const BREATH_MS = 40;
const REPORT_MS = 100;
/** What OCR of a picture costs, as bytes of text. */
const SCAN_COST = 16 << 20;

/** Markup and documents take several times as long as text. */
function costOf({ path, size, ocr }: FileJob): number {
  const { format, gzipped } = formatOf(path);
  const slow = format.kind === 'isolated' || (format.kind === 'text' && format.maxSize === LIMITS.markupSize);
  return (ocr ? SCAN_COST : FILE_COST) + size * (slow || gzipped ? 4 : 1);
}

/** Where each task ends among the jobs. The first tasks are small, so that progress shows soon. */
function taskEnds(costs: Float64Array, most: number): number[] {
  const ends: number[] = [];
  let filled = 0;
  costs.forEach((cost, i) => {
    if (i > 0 && filled + cost > Math.min(most, TASK_BYTES.least * 2 ** (ends.length + 1))) {
      ends.push(i);
      filled = 0;
    }
    filled += cost;
  });
  return [...ends, costs.length];
}

/** Reads files into an index. A commit never holds only some of a file's rows. */
export class Loader {
  /** For each job that is done. */
  readonly outcomes = new PackedList<Outcome>();
  /** The ids of documents that came from no file, and that a file's have replaced. */
  readonly displaced: string[] = [];
  /** Whether some, but not all, rows of the next job are in the draft. */
  partial = false;
  private readonly costs: Float64Array;
  private totalBytes = 0;
  private committedBytes = 0;
  private readonly read = { files: 0, bytes: 0 };
  private readonly counter = new ReadCounter();
  private readonly started = Date.now();
  private nextReport = 0;
  private nextCommit = this.started + COMMIT_MS.least;

  /** With `commits` off, nothing is committed on the way. */
  constructor(
    private readonly engine: Engine,
    private readonly jobs: PackedList<FileJob>,
    private readonly options: IndexPathsOptions & { threads: number },
    private readonly commits: boolean,
  ) {
    this.costs = new Float64Array(jobs.length);
    for (let i = 0; i < jobs.length; i++) {
      this.totalBytes += jobs.at(i).size;
      this.costs[i] = costOf(jobs.at(i));
    }
  }

  /** Ends early if the signal aborts. */
  async run(): Promise<void> {
    const cost = this.costs.reduce((sum, each) => sum + each, 0);
    this.report(0);
    await (this.options.threads > 1 && cost >= MIN_THREADED_BYTES ? this.runOnThreads(cost) : this.runHere(cost));
  }

  private async runOnThreads(cost: number): Promise<void> {
    const { jobs, costs, outcomes } = this;
    const { threads, signal } = this.options;
    const { settings, memory } = this.engine.write((writer) => writer);
    const { runTasks } = await import('./task-pool.js');
    const most = Math.min(TASK_BYTES.most, memory * TASK_BYTES.ofMemory, cost / threads / TASKS_PER_THREAD);
    const ends = taskEnds(costs, Math.max(TASK_BYTES.least, most));
    const setup = { settings, segmentBytes: memory / 2 / threads, counts: this.counter.memory };
    const isLarge = (): boolean => this.read.bytes - this.committedBytes > memory * LARGE_COMMIT;
    let next = 0;
    function* tasksUntil(stops: () => boolean): Generator<FileJob[], undefined> {
      do yield jobs.slice(ends[next - 1] ?? 0, ends[next++]);
      while (next < ends.length && !stops());
    }
    // A failure of the caller's function must end the run, as it does elsewhere, and not the process.
    let failure: { error: unknown } | undefined;
    const timer = setInterval(() => {
      try {
        this.tell();
      } catch (error) {
        failure ??= { error };
      }
    }, REPORT_MS);
    try {
      while (outcomes.length < jobs.length && !signal?.aborted) {
        const tasks = tasksUntil(() => isLarge() && this.isCommitDue);
        for await (const result of runTasks(tasks, threads, setup, signal)) {
          if (failure) throw failure.error;
          this.accept(result);
          if (!isLarge()) this.commitIfDue();
        }
        this.commitIfDue();
      }
    } finally {
      clearInterval(timer);
    }
  }

  private async runHere(cost: number): Promise<void> {
    const { jobs, costs, counter } = this;
    const { signal } = this.options;
    const { settings, analyzer, memory } = this.engine.write((writer) => writer);
    const { runTask } = await import('./task.js');
    let breath = 0;
    for (const end of cost < 2 * TASK_BYTES.most ? [jobs.length] : taskEnds(costs, 2 * TASK_BYTES.most)) {
      const before = this.outcomes.length;
      const proceed = async (done: number): Promise<boolean> => {
        this.report(before + done);
        // Signals and timers get their turn.
        if (Date.now() >= breath) await new Promise(setImmediate).then(() => (breath = Date.now() + BREATH_MS));
        return !signal?.aborted;
      };
      await runTask(
        jobs.slice(before, end),
        {
          analyzer,
          store: settings.store,
          segmentBytes: memory / 2,
          counter,
          signal,
          proceed,
          onProgress: () => this.tell(),
        },
        (result) => {
          this.accept(result);
          this.commitIfDue();
        },
      );
      if (signal?.aborted) return;
    }
  }

  private accept({ segment, outcomes, partial }: TaskResult): void {
    const first = this.outcomes.length;
    const jobs = this.jobs.slice(first, first + outcomes.length + Number(partial));
    const emptied: string[] = [];
    const states: [string, FileState][] = [];
    jobs.forEach((job, i) => {
      const outcome = outcomes.at(i);
      // A file that cannot be read just now keeps the documents that it has, and is tried again next time.
      if (outcome?.transient && outcome.documents === 0) {
        if (!job.indexed && job.skipped !== outcome.skip) states.push([job.path, { ...STALE, skip: outcome.skip }]);
        return;
      }
      if (job.indexed && !(i === 0 && this.partial)) emptied.push(job.path);
      if (outcome === undefined) return;
      const cutShort = outcome.skip !== undefined && outcome.documents > 0;
      states.push([job.path, cutShort ? STALE : { ...job, hash: outcome.hash, skip: outcome.skip }]);
    });
    for (const id of this.engine.write((writer) => writer.changeFiles({ emptied, segment, states })))
      this.displaced.push(id);
    for (const outcome of outcomes) this.outcomes.push(outcome);
    this.partial = partial;
    this.report(this.outcomes.length);
    if (partial) this.options.signal?.throwIfAborted();
  }

  private get isCommitDue(): boolean {
    const now = Date.now();
    const left = ((now - this.started) * (this.totalBytes - this.read.bytes)) / this.read.bytes;
    return this.commits && now >= this.nextCommit && left > COMMIT_MS.left;
  }

  private commitIfDue(): void {
    if (this.partial || !this.isCommitDue) return;
    const now = Date.now();
    this.engine.write((writer) => writer.commit());
    this.committedBytes = this.read.bytes;
    const pause = Math.max(COMMIT_MS.least, (Date.now() - now) * COMMIT_MS.ratio);
    this.nextCommit = Date.now() + Math.min(COMMIT_MS.most, pause);
  }

  private report(files: number): void {
    const { read, jobs } = this;
    if (files <= read.files && files > 0) return;
    while (read.files < files) read.bytes += jobs.at(read.files++).size;
    this.tell(true);
  }

  /** Within a file, it tells no more often than a person can read. */
  private tell(always = false): void {
    const { onProgress } = this.options;
    if (!onProgress || (!always && Date.now() < this.nextReport)) return;
    this.nextReport = Date.now() + REPORT_MS / 2;
    const { read, jobs, totalBytes } = this;
    const { bytes, scans } = this.counter;
    onProgress({ files: read.files, bytes, totalFiles: jobs.length, totalBytes, ...(scans > 0 && { scans }) });
  }
}
