// The payload of a commit record: all that is needed to open that commit.
import type { DocumentTotals } from '../documents/documents.js';
import { ByteReader, ByteWriter } from '../storage/bytes.js';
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

export interface Manifest extends PageState {
  /** Names the set of data files. It is the number of the commit that started them. */
  readonly generation: number;
  readonly pageSize: number;
  /** The length of the postings file. */
  readonly regions: number;
  readonly pendingBytes: number;
  readonly totals: Readonly<DocumentTotals>;
  readonly roots: Readonly<Record<TreeName, PageRef>>;
}

export function each<Name extends string, Value>(
  names: readonly Name[],
  make: (name: Name) => Value,
): Record<Name, Value> {
  const values = {} as Record<Name, Value>;
  for (const name of names) values[name] = make(name);
  return values;
}

export function emptyManifest(generation: number, pageSize: number): Manifest {
  return {
    ...each(COUNTS, () => 0),
    generation,
    pageSize,
    freeList: NO_CHAIN,
    totals: each(TOTALS, () => 0),
    roots: each(TREES, () => NO_PAGE),
  };
}

export function encodeManifest(manifest: Manifest): Uint8Array {
  const out = new ByteWriter();
  for (const name of COUNTS) out.varint(manifest[name]);
  writeChainPointer(out, manifest.freeList);
  for (const name of TOTALS) out.varint(manifest.totals[name]);
  for (const name of TREES) writeRef(out, manifest.roots[name]);
  return out.view();
}

export function decodeManifest(payload: Uint8Array): Manifest {
  const reader = new ByteReader(payload);
  return {
    ...each(COUNTS, () => reader.varint()),
    freeList: readChainPointer(reader),
    totals: each(TOTALS, () => reader.varint()),
    roots: each(TREES, () => readRef(reader)),
  };
}
