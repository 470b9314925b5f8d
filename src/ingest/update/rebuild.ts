import { readRoots } from '../../engine/catalog.js';
import type { Engine } from '../../engine/engine.js';
import { storedDocuments } from '../../engine/rescue.js';
import { resolveSettings } from '../../engine/settings.js';
import type { CreationOptions } from '../../engine/types.js';
import { IrError, unlessDamaged } from '../../errors.js';
import { Changes } from './changes.js';
import { staleFiles } from './file-states.js';
import { applyChanges, type Update } from './index-paths.js';
import { originsOf } from './origins.js';
import { Paths } from './paths.js';
import { Restorer } from './restore.js';
import { resolveRoots } from './roots.js';
import type { IndexPathsOptions } from './types.js';

function refusal(reason: string): IrError {
  return new IrError('NOT_STORED', `A rebuild would lose documents that no file can give back, since ${reason}.`);
}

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
  const known = unlessDamaged(() => engine.read(({ trees }) => readRoots(trees.catalog)));
  if (known === undefined && given.length === 0) {
    throw new IrError('CORRUPT', 'The list of indexed paths is damaged; name them, as in "ir index --rebuild PATH".');
  }
  const { all } = resolveRoots(known ?? [], given, options, paths);
  const { walked } = resolveRoots(all, [], {}, paths);
  const old = unlessDamaged(() => engine.read((snapshot) => snapshot.settings));
  const { count, storedBytes } = engine.read(({ manifest }) => manifest.totals);
  const stores = old?.store ?? (count === 0 || storedBytes > 0);
  const settings = resolveSettings({ ...creation, store: creation.store ?? stores }, old);
  const files = [...engine.read(originsOf)];
  const changes = new Changes(paths, staleFiles(files.filter((path) => path !== undefined)), walked, walked);
  if (old === undefined) {
    changes.warnings.push([
      paths.stored(engine.folder),
      'its settings were damaged, so those not given are the defaults',
    ]);
  }
  const isKept = (path: string | undefined): boolean =>
    path === undefined ||
    !all.some((root) => paths.isWithin(path, root.path)) ||
    changes.unavailable.some((outer) => paths.isWithin(path, outer));
  const keeps = files.some(isKept);
  if (keeps && !(stores && settings.store)) throw refusal('their text is not stored; add them to a new index instead');
  engine.write((writer) => writer.restart(settings));
  try {
    const restorer = new Restorer(engine);
    await engine.readHeld((snapshot) => {
      for (const stored of keeps ? storedDocuments(snapshot) : []) {
        if (!isKept('damaged' in stored ? stored.path : stored.input.origin?.path)) continue;
        if ('damaged' in stored) throw refusal(`${stored.damaged} is damaged; rescue the rest with "ir export"`);
        if (!stored.surelyLive) throw refusal('damage hides which were removed; rescue them with "ir export"');
        restorer.add(stored.input);
      }
    });
    restorer.finish();
  } catch (error) {
    engine.rollback();
    throw error;
  }
  return { summary: await applyChanges(engine, changes, all, options, false), ignored: changes.ignored };
}
