// The payload of a commit record: all that is needed to open that commit.
import type { DocumentTotals } from '../documents/totals.js';
import type { PendingState } from '../postings/vocabulary-writer.js';
import { ByteReader, ByteWriter, NO_BYTES } from '../storage/bytes.js';
import type { CommitRecord } from '../storage/commit-file.js';
import type { PageState } from '../storage/page-writer.js';
import {
  NO_CHAIN,
  NO_PAGE,
  type PageRef,
  readChainPointer,
  readRef,
  writeChainPointer,
  writeRef,
} from '../storage/pages.js';

// The order of these names is part of the format.
export const TREES = [
  'vocabulary',
  'pending',
  'records',
  'ids',
  'columns',
  'chunks',
  'catalog',
  'files',
  'unused',
] as const;
const COUNTS = ['generation', 'pageSize', 'pageCount', 'regions', 'pendingBytes'] as const;
const TOTALS = ['count', 'removed', 'textLength', 'titleLength', 'titled', 'removedLength', 'storedBytes'] as const;

export type TreeName = (typeof TREES)[number];

/** What the data files hold. */
export interface Contents extends PageState, Readonly<PendingState> {
  /** Names the set of data files. It is the number of the commit that started them. */
  readonly generation: number;
  readonly pageSize: number;
  /** The length of the postings file. */
  readonly regions: number;
  readonly totals: Readonly<DocumentTotals>;
  readonly roots: Readonly<Record<TreeName, PageRef>>;
}

export interface Manifest extends Contents {
  /** How many commits the index has had. The record's own number leaves out those that went to a log. */
  readonly commits: number;
  /** The size of each half of the log that goes on from here, or 0. */
  readonly logBytes: number;
}

export function each<Name extends string, Value>(
  names: readonly Name[],
  make: (name: Name) => Value,
): Record<Name, Value> {
  const values = {} as Record<Name, Value>;
  for (const name of names) values[name] = make(name);
  return values;
}

export function emptyContents(generation: number, pageSize: number): Contents {
  return {
    ...each(COUNTS, () => 0),
    generation,
    pageSize,
    pendingTurn: NO_BYTES,
    freeList: NO_CHAIN,
    totals: each(TOTALS, () => 0),
    roots: each(TREES, () => NO_PAGE),
  };
}

export function recordOf(number: number, version: number, manifest: Manifest): CommitRecord {
  const out = new ByteWriter();
  for (const name of COUNTS) out.varint(manifest[name]);
  writeChainPointer(out, manifest.freeList);
  for (const name of TOTALS) out.varint(manifest.totals[name]);
  for (const name of TREES) writeRef(out, manifest.roots[name]);
  if (version > 1) {
    out.varint(manifest.commits);
    out.varint(manifest.logBytes);
    out.sized(manifest.pendingTurn);
  }
  return { number, version, payload: out.view() };
}

export function manifestOf({ number, version, payload }: CommitRecord): Manifest {
  const reader = new ByteReader(payload);
  return {
    ...each(COUNTS, () => reader.varint()),
    freeList: readChainPointer(reader),
    totals: each(TOTALS, () => reader.varint()),
    roots: each(TREES, () => readRef(reader)),
    commits: version > 1 ? reader.varint() : number,
    logBytes: version > 1 ? reader.varint() : 0,
    pendingTurn: version > 1 ? reader.sized() : NO_BYTES,
  };
}
