import { type Segment, SegmentBuilder } from '../documents/segment.js';
import { codeOf, messageOf } from '../errors.js';
import { type Extracted, extractFile, SkipError } from '../ingest/extract.js';
import { discard } from '../storage/discard.js';
import type { Analyzer } from '../text/analyzer.js';
import type { FileJob } from './changes.js';
import type { ReadCounter } from './progress.js';
import { hashOf, isRecent } from './recent.js';

const LARGE_BODY_BYTES = 256 << 10;

/** What came of reading a file. */
export interface Outcome {
  documents: number;
  hash?: number;
  skip?: string;
  /** The skip has a cause outside the file, such as its permissions, and may not happen next time. */
  transient?: boolean;
  warnings: string[];
}

/** The documents of the next files of a task. */
export interface TaskResult {
  readonly segment: Segment;
  readonly outcomes: Outcome[];
  /** The segment also holds the first, or further, rows of the file after those. */
  readonly partial: boolean;
}

export interface TaskContext {
  readonly analyzer: Analyzer;
  readonly store: boolean;
  /** A segment is handed over once it needs this much memory. */
  readonly segmentBytes: number;
  readonly counter: ReadCounter;
  /** Called when the counter has moved within a file. */
  onProgress?(): void;
  readonly signal?: AbortSignal;
  /** Called before each file. The task ends early, with what it has, if this gives false. */
  proceed?(filesDone: number): boolean | Promise<boolean>;
}

/** Reads files in order, and hands over their documents as one or more segments. It runs on any thread. */
export async function runTask(
  jobs: FileJob[],
  context: TaskContext,
  deliver: (result: TaskResult) => void,
): Promise<void> {
  let builder = new SegmentBuilder(context.analyzer, context.store);
  let outcomes: Outcome[] = [];
  const flush = (partial: boolean): void => {
    const result = { segment: builder.finish(), outcomes, partial };
    builder = new SegmentBuilder(context.analyzer, context.store);
    outcomes = [];
    deliver(result);
  };
  for (const [done, job] of jobs.entries()) {
    if (context.proceed && !(await context.proceed(done))) break;
    if (builder.exceeds(context.segmentBytes)) flush(false);
    // Hashed first: an edit between this and the read then shows as a change next time.
    const outcome: Outcome = { documents: 0, hash: isRecent(job) ? hashOf(job.absolute) : undefined, warnings: [] };
    const count = context.counter.file(job.size);
    const onRead = (bytes: number): void => {
      count(bytes);
      context.onProgress?.();
    };
    const onScan = (share: number): void => {
      context.counter.addScan();
      onRead(share * job.size);
    };
    let body: unknown;
    const document = ({ fields, key, idSuffix = '', ...place }: Extracted): void => {
      if (key === undefined) body = fields.body;
      if (outcome.documents > 0 && builder.exceeds(context.segmentBytes)) flush(true);
      // What is left of a file that is one document is to tokenize it.
      if (key === undefined) onRead(job.size / 2);
      const id = key === undefined ? job.path : `${job.path}#${key}${idSuffix}`;
      try {
        builder.add({ id, fields, origin: { path: job.path, modified: job.mtimeMs, key, ...place } });
        outcome.documents++;
      } catch (error) {
        if (codeOf(error) !== 'INVALID_DOCUMENT') throw error;
        if (place.row === undefined) throw new SkipError(messageOf(error));
        outcome.warnings.push(`line ${place.row}: ${messageOf(error)}`);
      }
    };
    try {
      const { encoding, maxFileSize, jsonRows } = job;
      const ocr = job.ocr ? { language: context.analyzer.settings.language } : undefined;
      await extractFile(
        job.absolute,
        { encoding, maxFileSize, jsonRows, ocr, signal: context.signal, onRead, onScan },
        { document, warn: (message) => outcome.warnings.push(message) },
      );
    } catch (error) {
      if (!(error instanceof SkipError)) throw error;
      outcome.skip = error.message;
      outcome.transient = error.transient;
    }
    if (body instanceof Uint8Array && body.length >= LARGE_BODY_BYTES) discard(body);
    count(job.size);
    outcomes.push(outcome);
  }
  // A further builder would take this one's memory, which the next task can use, and drop it.
  deliver({ segment: builder.finish(), outcomes, partial: false });
}
