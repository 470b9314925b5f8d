import type { Snapshot } from '../engine/snapshot.js';
import { Entries } from '../index/entries.js';
import { END } from '../postings/bits.js';
import { ListCursor } from '../postings/cursor.js';
import { isList } from '../postings/entry.js';
import { lengthsFor } from '../postings/invert.js';
import { IN_MEMORY, ListBuilder, type StreamStore } from '../postings/list-builder.js';
import { MAX_INLINE_BYTES } from '../postings/list-space.js';
import type { List } from '../postings/list.js';
import { type LengthCodes, Postings } from '../postings/postings.js';
import type { Stream } from '../postings/stream.js';
import { MAX_TAIL_BYTES } from '../postings/tail.js';
import { concat, NO_BYTES } from '../storage/bytes.js';

/** In place of a number of bytes: the stream is not needed any more. */
export const RELEASE = 0;

/** What a writer asks of the postings file. It is the same under every size table. */
export interface Trace {
  streams: number;
  /** For each commit, pairs of a stream's number and the bytes that it grows by, or `RELEASE`. */
  commits: number[][];
}

/** Stands in for the postings file. A stream that leaves its leaf becomes one extent, whose address is its number. */
class Recorder implements StreamStore {
  readonly trace: Trace;
  commit = 0;
  /** Only a tail is ever read back, so longer streams need not be kept. */
  readonly tails = new Map<number, Uint8Array>();

  constructor(commits: number) {
    this.trace = { streams: 0, commits: Array.from({ length: commits }, () => []) };
  }

  append(stream: Stream, bytes: Uint8Array): Stream {
    if (bytes.length === 0) return stream;
    if (!Array.isArray(stream)) {
      const all = concat(stream, bytes);
      if (all.length <= MAX_INLINE_BYTES) return all;
      const address = this.trace.streams++;
      return this.append([{ address, sizeIndex: 0, leftBuddyCount: 0, iField: 0, used: 0, checksum: 0 }], all);
    }
    const { address } = stream[0];
    const used = stream[0].used + bytes.length;
    this.trace.commits[this.commit].push(address, bytes.length);
    if (used <= MAX_TAIL_BYTES) this.tails.set(address, concat(this.tails.get(address) ?? NO_BYTES, bytes));
    return [{ ...stream[0], used }];
  }

  take(stream: Stream): Uint8Array {
    if (!Array.isArray(stream)) return stream;
    this.trace.commits[this.commit].push(stream[0].address, RELEASE);
    return this.tails.get(stream[0].address)!;
  }
}

/** Builds lists again, as the engine would had the documents come in equal commits. */
class Tracer {
  readonly recorder: Recorder;
  private readonly encoder = new ListBuilder(IN_MEMORY);
  private readonly builder: ListBuilder;
  private readonly postings = new Postings();

  constructor(
    private readonly documents: Snapshot['documents'],
    private readonly commits: number,
  ) {
    this.recorder = new Recorder(commits);
    this.builder = new ListBuilder(this.recorder);
  }

  add(list: List, lengths: LengthCodes): void {
    const { recorder, postings } = this;
    const { count } = this.documents.totals;
    const cursor = new ListCursor(list);
    let value: Uint8Array | undefined;
    recorder.tails.clear();
    for (let doc = cursor.seek(0); doc !== END;) {
      recorder.commit = Math.floor((doc * this.commits) / count);
      const base = Math.ceil((recorder.commit * count) / this.commits);
      const end = Math.ceil(((recorder.commit + 1) * count) / this.commits);
      postings.clear();
      for (; doc !== END && doc < end; doc = cursor.seek(doc + 1)) {
        if (!this.documents.removed?.has(doc)) this.copyPosting(doc - base, cursor);
      }
      if (postings.count === 0) continue;
      const run = this.encoder.encode(postings, { at: (inRun) => lengths.at(base + inRun) });
      value = this.builder.extend(value, [run], [base], lengths).slice();
    }
  }

  private copyPosting(doc: number, cursor: ListCursor): void {
    const frequency = cursor.frequency();
    const start = this.postings.add(doc, frequency);
    cursor.startPositions();
    for (let at = start, next = 0; at < start + frequency; at++) {
      const position = cursor.nextPosition();
      this.postings.gaps[at] = position - next;
      next = position + 1;
    }
  }
}

/** The requests that build the lists of a snapshot's live documents in `commits` commits. One is a compaction. */
export function traceOf({ vocabulary, documents }: Snapshot, commits: number): Trace {
  const tracer = new Tracer(documents, commits);
  const keys = new Entries(1);
  for (const cursor = vocabulary.seek(NO_BYTES); cursor.at.valid; cursor.next()) {
    if (!isList(cursor.at.value())) continue;
    keys.count = 0;
    keys.addKey(cursor.at.keyBytes, 0, cursor.at.keyLength);
    tracer.add(cursor.list(), lengthsFor(documents.lengths, keys, 0));
  }
  return tracer.recorder.trace;
}
