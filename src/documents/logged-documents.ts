import { Entries, REMOVE } from '../index/entries.js';
import { layerWith } from '../index/layer.js';
import { sorted } from '../index/sort.js';
import { ByteWriter, concat, NO_BYTES } from '../storage/bytes.js';
import type { Chunk } from './chunks.js';
import { addLengths, type DocumentTotals } from './totals.js';

/** Successive documents, numbered from 0. */
export interface DocumentBatch {
  /** Each one's id key and record. */
  readonly records: Entries;
  /** Two length codes for each: of its text, and of its title. */
  readonly lengths: Uint8Array;
  readonly chunks: Chunk[];
}

/** What a commit in the log does to the documents. */
export interface LoggedChange extends DocumentBatch {
  /** The id keys that it removes, after it has added its own. */
  readonly removals: Entries;
  /** The documents that it removes or replaces, and the sum of their lengths. */
  readonly removed: number[];
  readonly removedLength: number;
}

/** All the commits in the log as one batch, whose documents count from `base`. */
export interface LoggedDocuments extends DocumentBatch {
  readonly base: number;
  /** A layer over the tree of ids. A removed one is marked REMOVE, and has no value. */
  readonly ids: Entries;
  readonly removed: number[];
  /** Those of the whole index, apart from `storedBytes`. */
  readonly totals: DocumentTotals;
}

export function nothingLogged(totals: DocumentTotals): LoggedDocuments {
  const none = new Entries(0, 0);
  return { base: totals.count, records: none, lengths: NO_BYTES, chunks: [], ids: none, removed: [], totals };
}

export function totalsAfter(
  before: DocumentTotals,
  { lengths, removed, removedLength }: Pick<LoggedChange, 'lengths' | 'removed' | 'removedLength'>,
): DocumentTotals {
  const totals = { ...before };
  addLengths(totals, lengths);
  totals.removed += removed.length;
  totals.removedLength += removedLength;
  return totals;
}

export function loggedWith(before: LoggedDocuments, change: LoggedChange): LoggedDocuments {
  const ids = new Entries();
  const number = new ByteWriter();
  for (let i = 0; i < change.records.count; i++) {
    number.length = 0;
    number.varint(before.totals.count + i);
    ids.add(change.records.key(i), number.view());
  }
  for (let i = 0; i < change.removals.count; i++) ids.addKeyOf(change.removals, i, REMOVE);
  const first = before.records.count;
  const records = new Entries(first + change.records.count, before.records.byteLength + change.records.byteLength);
  records.addAll(before.records);
  records.addAll(change.records);
  return {
    base: before.base,
    records,
    lengths: concat(before.lengths, change.lengths),
    chunks: before.chunks.concat(change.chunks.map((chunk) => ({ ...chunk, firstDoc: first + chunk.firstDoc }))),
    ids: layerWith(before.ids, sorted(ids)),
    removed: before.removed.concat(change.removed),
    totals: totalsAfter(before.totals, change),
  };
}
