import { readRoots } from '../../engine/catalog.js';
import type { Engine } from '../../engine/engine.js';
import { resolveSettings } from '../../engine/settings.js';
import { liveRecords, storedDocuments } from '../../engine/transfer.js';
import type { CreationOptions } from '../../engine/types.js';
import { IrError } from '../../errors.js';
import { Changes } from './changes.js';
import { STALE } from './file-states.js';
import { applyChanges, type Update } from './index-paths.js';
import { Paths } from './paths.js';
import { Restorer } from './restore.js';
import { resolveRoots } from './roots.js';
import type { IndexPathsOptions } from './types.js';

/**
 * Builds the index anew, with new settings, and switches to it in one commit. Files are read again. Documents that
 * no file can give back, from the library or from a root that is out of reach, are taken from the stored text.
 */
export async function rebuild(
  engine: Engine,
  given: string[],
  options: IndexPathsOptions,
  creation: CreationOptions,
): Promise<Update> {
  const paths = new Paths(engine.folder);
  const { all } = resolveRoots(
    engine.read(({ trees }) => readRoots(trees.catalog)),
    given,
    options,
    paths,
  );
  const { walked } = resolveRoots(all, [], {}, paths);
  const old = engine.read((snapshot) => snapshot.settings);
  const settings = resolveSettings(creation, old);
  const files = engine.read((snapshot) => {
    const distinct = new Set<string | undefined>();
    for (const record of liveRecords(snapshot)) distinct.add(record?.path);
    return [...distinct];
  });
  const changes = new Changes(
    paths,
    new Map(files.flatMap((path) => (path === undefined ? [] : [[path, STALE]]))),
    walked,
    walked,
  );
  const isKept = (path: string | undefined): boolean =>
    path === undefined ||
    !all.some((root) => paths.isWithin(path, root.path)) ||
    changes.unavailable.some((outer) => paths.isWithin(path, outer));
  const refuse = (reason: string): IrError =>
    new IrError('NOT_STORED', `A rebuild would lose documents that no file can give back, since ${reason}.`);
  const keeps = files.some(isKept);
  if (keeps && !(old.store && settings.store))
    throw refuse('their text is not stored; add them to a new index instead');
  engine.write((writer) => writer.restart(settings));
  try {
    const restorer = new Restorer(engine);
    await engine.readHeld((snapshot) => {
      for (const stored of keeps ? storedDocuments(snapshot) : []) {
        if (!isKept('damaged' in stored ? stored.path : stored.origin?.path)) continue;
        if ('damaged' in stored) throw refuse(`${stored.damaged} is damaged; rescue the rest with "ir export"`);
        restorer.add(stored);
      }
    });
    restorer.finish();
  } catch (error) {
    engine.rollback();
    throw error;
  }
  return { summary: await applyChanges(engine, changes, all, options, false), ignored: changes.ignored };
}
