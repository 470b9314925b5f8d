import { unlessDamaged } from '../errors.js';
import { NO_BYTES } from '../storage/bytes.js';
import { KnownFiles } from './file-states.js';
import { liveRecords, storedDocuments } from './rescue.js';
import type { Snapshot } from './snapshot.js';

const ROW_MARK = '#'.charCodeAt(0);

/**
 * The files that an index's documents came from, and `undefined` if any came, or may have come, from none.
 * Where records are damaged, the stored text tells, or else the trees of ids and files.
 */
export function originsOf(snapshot: Snapshot): Set<string | undefined> {
  const origins = new Set<string | undefined>();
  let complete = true;
  for (const record of liveRecords(snapshot)) {
    if (record === undefined) complete = false;
    else origins.add(record.path);
  }
  if (complete) return origins;
  if (!snapshot.documents.haveText) {
    for (const path of unlessDamaged(() => originsByIds(snapshot)) ?? [undefined]) origins.add(path);
    return origins;
  }
  for (const stored of storedDocuments(snapshot))
    origins.add('damaged' in stored ? stored.path : stored.input.origin?.path);
  return origins;
}

function originsByIds({ trees: { ids, files } }: Snapshot): (string | undefined)[] {
  const paths = [...new KnownFiles(files)].flatMap(([path, { skip }]) => (skip === undefined ? [path] : []));
  const isFile = (key: Uint8Array): boolean => files.get(key) !== undefined;
  for (const cursor = ids.seek(NO_BYTES); cursor.valid; cursor.next()) {
    const id = cursor.key();
    if (!isFile(id) && !id.some((byte, at) => byte === ROW_MARK && isFile(id.subarray(0, at))))
      return [...paths, undefined];
  }
  return paths;
}
