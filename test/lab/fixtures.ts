import { BUILT_IN_TABLES } from '../../src/alloc/built-in-tables.js';
import { SizeTable } from '../../src/alloc/size-table.js';
import { tempFolder } from '../support/folders.js';
import { openIn } from '../support/indexes.js';

export function builtIn(...names) {
  return new Map(names.map((name) => [name, new SizeTable(BUILT_IN_TABLES.get(name))]));
}

/** Words whose frequencies fall off as those of real text do. */
export function zipfText(random, words) {
  return random.many(words, () => `w${Math.floor(3000 ** random.next())}`).join(' ');
}

/** An index built in commits that are each too large to wait in the pending tree. */
export async function grownIndex(random, commits, options = {}) {
  const folder = tempFolder();
  const index = await openIn(folder, { store: false, ...options });
  for (let commit = 0; commit < commits; commit++) {
    for (let i = 0; i < 100; i++) index.add({ id: `${commit}.${i}`, body: zipfText(random, 400) });
    await index.commit();
  }
  return { folder, index };
}
