import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { tempFolder } from './folders.js';

/** An index in `folder`, open for writing until the test ends. */
export async function openIn(folder, options = {}) {
  const index = await Engine.open(join(folder, '.ir'), { write: true, ...options });
  onTestFinished(async () => {
    await index.close().catch(() => (index.rollback(), index.close()));
  });
  return index;
}

/** An index of `{ id: body or fields }`. */
export async function indexOf(documents, options = {}) {
  const index = await openIn(tempFolder(), options);
  for (const [id, fields] of Object.entries(documents)) {
    index.add({ id, ...(typeof fields === 'string' ? { body: fields } : (fields as object)) });
  }
  await index.commit();
  return index;
}

/** The ids of all hits, sorted. */
export function idsOf(index, query, options = {}) {
  return index
    .search(query, { limit: Infinity, snippets: false, suggest: false, ...options })
    .hits.map((hit) => hit.id)
    .sort();
}
