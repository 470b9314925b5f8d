import { resolve } from 'node:path';
import { Engine } from '../../src/engine/engine.js';
import { changed, commitChanges, randomDocument, SMALL } from './model.js';
import { SimulatedDisk } from './simulated-disk.js';

/** Where an index lies on a simulated disk. */
export const FOLDER = resolve('/home/notes/index');

export const writerOn = (disk, options = SMALL) => Engine.open(FOLDER, { write: true, ...options }, disk);
export const readerOn = (disk) => Engine.open(FOLDER, {}, disk);

/** The changes of some commits, after which an index has packed lists, pending ones, removals and free space. */
export function history(random) {
  const batch = (from, count, length) => random.many(count, (i) => randomDocument(random, `d${from + i}`, length));
  return [batch(0, 60, 80), batch(55, 45, 100), [...batch(98, 4), 'd3'], batch(7, 1), ['d20', ...batch(102, 2)]];
}

/** An index with a history on a new simulated disk, open for writing. */
export async function usedIndex(random) {
  const disk = new SimulatedDisk();
  const index = await writerOn(disk);
  const commits = history(random);
  for (const changes of commits) await commitChanges(index, changes);
  return { disk, index, model: changed(new Map(), commits.flat()) };
}
