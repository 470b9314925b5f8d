// Reads all the documents of an index, working around damage.
import { join } from 'node:path';
import type { Chunk } from '../documents/chunks.js';
import type { DocumentInput } from '../documents/document.js';
import type { DocumentRecord } from '../documents/records.js';
import { intactChunks, intactDocuments } from '../documents/salvage.js';
import { unlessDamaged } from '../errors.js';
import { DataFile } from '../storage/data-file.js';
import { type Location, oldestTextFile } from './folder.js';
import type { Snapshot } from './snapshot.js';

export interface Rescued {
  readonly input: DocumentInput;
  /** False where damage hides whether it had been removed or replaced. */
  readonly surelyLive: boolean;
}

/** A document whose text is lost. */
export interface Damaged {
  /** Its id, or else its number. */
  readonly damaged: string;
  readonly path: string | undefined;
}

/** Tells which documents are not removed: by the bitmap of removals, else by the tree of ids, else not at all. */
function liveness({ documents }: Snapshot): (doc: number, id: string | undefined) => boolean | undefined {
  const bitmap = unlessDamaged(() => ({ removed: documents.removed }));
  if (bitmap !== undefined) return (doc) => !bitmap.removed?.has(doc);
  return (doc, id) => (id === undefined ? undefined : unlessDamaged(() => documents.find(id) === doc));
}

function recordIfIntact({ documents }: Snapshot, doc: number): DocumentRecord | undefined {
  return unlessDamaged(() => documents.record(doc));
}

/** The record of each document that is not known to be removed, or undefined where it is damaged. */
export function* liveRecords(snapshot: Snapshot): Generator<DocumentRecord | undefined> {
  const isLive = liveness(snapshot);
  for (let doc = 0; doc < snapshot.documents.totals.count; doc++) {
    const record = recordIfIntact(snapshot, doc);
    if (isLive(doc, record?.id) !== false) yield record;
  }
}

function* chunksOf({ generation, documents: { totals, logged } }: Snapshot): Generator<Chunk> {
  yield* intactChunks(generation.text, totals.storedBytes);
  for (const chunk of logged.chunks) yield { ...chunk, firstDoc: logged.base + chunk.firstDoc };
}

/** Every document that is not known to be removed, in order. */
export function* storedDocuments(snapshot: Snapshot): Generator<Rescued | Damaged> {
  const { totals } = snapshot.documents;
  const isLive = liveness(snapshot);
  let next = 0;
  function* lostBefore(end: number): Generator<Damaged> {
    for (; next < end; next++) {
      const record = recordIfIntact(snapshot, next);
      if (isLive(next, record?.id) !== false)
        yield { damaged: record?.id ?? `document number ${next}`, path: record?.path };
    }
  }
  for (const [doc, stored] of intactDocuments(chunksOf(snapshot))) {
    yield* lostBefore(doc);
    next = doc + 1;
    const live = isLive(doc, stored.id);
    if (live !== false) yield { input: stored.input(), surelyLive: live === true };
  }
  yield* lostBefore(totals.count);
}

/** All that the text file holds, for an index that has lost its commit records. */
export function* documentsWithoutCommit(location: Location): Generator<Rescued> {
  const name = oldestTextFile(location);
  if (name === undefined) return;
  const file = new DataFile(location.disk, join(location.folder, name), 'read');
  try {
    for (const [, stored] of intactDocuments(intactChunks(file, Infinity)))
      yield { input: stored.input(), surelyLive: false };
  } finally {
    file.close();
  }
}
