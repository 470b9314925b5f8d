// The lines of `ir export`. Each is the document as `get` gives it, plus `$source` where more is needed to restore it.
import { checkId, type DocumentInput, invalidDocument, type Origin } from '../documents/document.js';
import type { DocumentRecord } from '../documents/records.js';
import { intactDocuments } from '../documents/salvage.js';
import { codeOf, IrError } from '../errors.js';
import type { Snapshot } from './snapshot.js';

const SOURCE = '$source';

interface SourceNote extends Partial<Origin> {
  /** Fields whose names the line needs for itself. */
  fields?: Record<string, unknown>;
}

export function exportLine({ id, fields, origin }: DocumentInput): string {
  const { id: ownId, [SOURCE]: ownSource, ...rest } = fields;
  const shadowed = ownId === undefined && ownSource === undefined ? undefined : { id: ownId, [SOURCE]: ownSource };
  const note: SourceNote | undefined = (origin ?? shadowed) && { ...origin, fields: shadowed };
  return JSON.stringify({ id, ...rest, [SOURCE]: note });
}

function isOrigin(id: string, { path, modified, key = '', row = 0, lines = [] }: Partial<Origin>): boolean {
  const numbers = Array.isArray(lines) && [modified, row, ...lines].every(Number.isFinite);
  return numbers && typeof key === 'string' && typeof path === 'string' && (id === path || id.startsWith(`${path}#`));
}

export function readExportLine(line: string): DocumentInput {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    throw new IrError('INVALID_DOCUMENT', 'It is not valid JSON.');
  }
  const { id, [SOURCE]: note, ...fields } = (value ?? {}) as { id?: unknown; [SOURCE]?: SourceNote };
  checkId(id);
  const { fields: shadowed, ...origin } = note ?? {};
  if (Object.keys(origin).length > 0 && !isOrigin(id, origin))
    throw invalidDocument(id, `has a "${SOURCE}" that no export wrote`);
  return { id, fields: { ...fields, ...shadowed }, origin: origin.path === undefined ? undefined : (origin as Origin) };
}

/** `read`, or else `fallback` if the index is damaged there. */
function unlessDamaged<T>(read: () => T, fallback: () => T): T {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) !== 'CORRUPT') throw error;
    return fallback();
  }
}

/** Tells which documents are not removed: by the bitmap of removals or, if that is damaged, by the tree of ids. */
function liveness({ documents }: Snapshot): (doc: number, id: string | undefined) => boolean {
  const removed = unlessDamaged(
    () => documents.removed,
    () => null,
  );
  if (removed !== null) return (doc) => !removed?.has(doc);
  return (doc, id) =>
    id === undefined ||
    unlessDamaged(
      () => documents.find(id) === doc,
      () => true,
    );
}

function recordIfIntact({ documents }: Snapshot, doc: number): DocumentRecord | undefined {
  return unlessDamaged(
    () => documents.record(doc),
    () => undefined,
  );
}

/** The record of each document that is not removed, or undefined where it is damaged. */
export function* liveRecords(snapshot: Snapshot): Generator<DocumentRecord | undefined> {
  const isLive = liveness(snapshot);
  for (let doc = 0; doc < snapshot.documents.totals.count; doc++) {
    const record = recordIfIntact(snapshot, doc);
    if (isLive(doc, record?.id)) yield record;
  }
}

/** A document whose text is lost. */
export interface Damaged {
  /** Its id, or else its number. */
  readonly damaged: string;
  readonly path: string | undefined;
}

/** Every document that is not removed, in order. It works around damaged pages. */
export function* storedDocuments(snapshot: Snapshot): Generator<DocumentInput | Damaged> {
  const { totals } = snapshot.documents;
  const isLive = liveness(snapshot);
  let next = 0;
  function* lostBefore(end: number): Generator<Damaged> {
    for (; next < end; next++) {
      const record = recordIfIntact(snapshot, next);
      if (isLive(next, record?.id)) yield { damaged: record?.id ?? `document number ${next}`, path: record?.path };
    }
  }
  for (const [doc, stored] of intactDocuments(snapshot.generation.text, totals.storedBytes)) {
    yield* lostBefore(doc);
    next = doc + 1;
    if (isLive(doc, stored.id)) yield stored.input();
  }
  yield* lostBefore(totals.count);
}
