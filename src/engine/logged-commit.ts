// The payload of a record in the log. `entries` are a count, the length of each key and value, and their bytes.
//
//   records (entries)  lengths  chunks (first document, documents, piece, length, Brotli)...  run (entries)
//   removals (entries)  removed (document)...  removed length
import { LENGTH_OF_CODE } from '../documents/columns.js';
import { MAX_DOCUMENTS } from '../documents/documents-writer.js';
import { type LoggedChange, totalsAfter } from '../documents/logged-documents.js';
import { MAX_SMALL_TOKENS } from '../documents/segment.js';
import { Entries } from '../index/entries.js';
import { ByteReader, ByteWriter, NO_BYTES } from '../storage/bytes.js';
import type { Part } from './batch.js';
import { hasField } from './catalog.js';
import { needsCompaction } from './compact.js';
import type { Manifest } from './manifest.js';
import type { Snapshot } from './snapshot.js';

/** Each half of a log has this share of the size of the trees, within bounds: to open an index is to read all its log. */
const LOG = { share: 1 / 8, least: 16 << 10, most: 192 << 10 };
/** A log is worth its checkpoint only if it holds several commits. */
const MIN_RECORDS = 6;

export interface LoggedCommit extends LoggedChange {
  readonly run: Entries;
}

const NONE = new Entries(0, 0);
const NO_SEGMENT = { records: NONE, lengths: NO_BYTES, chunks: [], run: NONE, tokens: 0, fields: [] };

export function logBytesFor({ pageCount, pageSize }: Manifest): number {
  const bytes = Math.min(LOG.most, pageCount * pageSize * LOG.share);
  return LOG.least * Math.max(1, Math.floor(bytes / LOG.least));
}

/**
 * The payload that makes these changes to a commit. It is undefined if they need a checkpoint: they are too many, bring
 * a new field, or make compaction due.
 */
export function encodeLogged({ segment = NO_SEGMENT, removals }: Part, before: Snapshot): Uint8Array | undefined {
  const { records, lengths, chunks, run, tokens, fields } = segment;
  const { documents, settings, trees } = before;
  const base = documents.totals.count;
  const most = logBytesFor(before.manifest) / MIN_RECORDS;
  if (settings.version === 1 || tokens > MAX_SMALL_TOKENS || base + records.count > MAX_DOCUMENTS) return undefined;
  if (records.byteLength + run.byteLength + removals.byteLength > most) return undefined;
  if (!fields.every((name) => hasField(trees.catalog, name))) return undefined;
  const out = new ByteWriter(2048);
  writeEntries(out, records);
  out.append(lengths);
  out.varint(chunks.length);
  for (const { firstDoc, count, piece, compressed } of chunks) {
    for (const number of [firstDoc, count, piece]) out.varint(number);
    out.sized(compressed);
  }
  writeEntries(out, run);
  writeEntries(out, removals);
  const removed = removedBy(records, removals, before);
  const codeOf = (doc: number): number => (doc < base ? documents.lengths.text.at(doc) : lengths[2 * (doc - base)]);
  const removedLength = removed.reduce((sum, doc) => sum + LENGTH_OF_CODE[codeOf(doc)], 0);
  const totals = totalsAfter(documents.totals, { lengths, removed, removedLength });
  if (needsCompaction({ ...before.manifest, totals }, settings, 0)) return undefined;
  for (const number of [removed.length, ...removed, removedLength]) out.varint(number);
  return out.length > most ? undefined : out.view();
}

export function decodeLogged(payload: Uint8Array): LoggedCommit {
  const reader = new ByteReader(payload);
  const many = <T>(read: () => T): T[] => Array.from({ length: reader.varint() }, read);
  const records = readEntries(reader);
  return {
    records,
    lengths: reader.take(2 * records.count),
    chunks: many(() => ({
      firstDoc: reader.varint(),
      count: reader.varint(),
      piece: reader.varint(),
      compressed: reader.sized(),
    })),
    run: readEntries(reader),
    removals: readEntries(reader),
    removed: many(() => reader.varint()),
    removedLength: reader.varint(),
  };
}

/** The documents, old or new, that lose their id to a later record or to a removal. */
function removedBy(records: Entries, removals: Entries, { documents }: Snapshot): number[] {
  const added = new Map<string, number>();
  const removed: number[] = [];
  const take = (key: Uint8Array, doc: number): void => {
    // A key that is cut need not be UTF-8.
    const name = String.fromCharCode(...key);
    const old = added.get(name) ?? documents.findKey(key);
    if (old !== undefined) removed.push(old);
    added.set(name, doc);
  };
  for (let i = 0; i < records.count; i++) take(records.key(i), documents.totals.count + i);
  for (let i = 0; i < removals.count; i++) take(removals.key(i), -1);
  return removed;
}

function writeEntries(out: ByteWriter, { count, bytes, offsets }: Entries): void {
  out.varint(count);
  for (let i = 0; i < 2 * count; i++) out.varint(offsets[i + 1] - offsets[i]);
  out.append(bytes, 0, offsets[2 * count]);
}

function readEntries(reader: ByteReader): Entries {
  const count = reader.varint();
  const entries = new Entries(count, 0);
  const { offsets } = entries;
  for (let i = 0; i < 2 * count; i++) offsets[i + 1] = offsets[i] + reader.varint();
  entries.count = count;
  entries.bytes = reader.take(offsets[2 * count]);
  return entries;
}
