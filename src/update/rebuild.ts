import type { DocumentInput } from '../documents/document.js';
import type { Engine } from '../engine/engine.js';
import { staleFiles } from '../engine/file-states.js';
import { originsOf } from '../engine/origins.js';
import { storedDocuments } from '../engine/rescue.js';
import { resolveSettings } from '../engine/settings.js';
import type { CreationOptions } from '../engine/types.js';
import { IrError, unlessDamaged } from '../errors.js';
import { FORMAT_VERSION } from '../storage/commit-file.js';
import { Changes } from './changes.js';
import { applyChanges, type Update, type UpdateOptions } from './index-paths.js';
import { locate } from './locate.js';
import type { PackedList } from './packed-list.js';
import { Restorer } from './restore.js';
import { resolveRoots } from './roots.js';
import type { Outcome } from './task.js';

function refusal(reason: string): IrError {
  return new IrError('NOT_STORED', `A rebuild would lose documents that no file can give back, since ${reason}.`);
}

/** In an index that starts empty, a file that cannot be read just now has no old documents to keep. */
function refuseToLose({ jobs }: Changes, outcomes: PackedList<Outcome>): void {
  const remedy = 'make it readable, or forget it with "ir remove"';
  for (let i = 0; i < outcomes.length; i++) {
    const { transient, skip } = outcomes.at(i);
    if (transient && jobs.at(i).indexed)
      throw new IrError('IO', `A rebuild would lose ${jobs.at(i).absolute} (${skip}); ${remedy}.`);
  }
}

/** Whether `id` could be that of one of these files, or of a row of one. */
function isIdOfFile(id: string, files: Set<string>): boolean {
  for (let mark = id.indexOf('#'); mark >= 0; mark = id.indexOf('#', mark + 1))
    if (files.has(id.slice(0, mark))) return true;
  return files.has(id);
}

/**
 * Builds the index anew, with new settings, and switches to it in one commit. Files are read again. Documents that
 * no file can give back, from the library or from a root that is out of reach, are taken from the stored text.
 */
export async function rebuild(
  engine: Engine,
  given: string[],
  options: UpdateOptions,
  creation: CreationOptions,
): Promise<Update> {
  const known = unlessDamaged(() => engine.read((snapshot) => snapshot.roots()));
  if (known === undefined && given.length === 0) {
    throw new IrError('CORRUPT', 'The list of indexed paths is damaged; name them, as in "ir index --rebuild PATH".');
  }
  const paths = locate(engine, known ?? [], given);
  const { all } = resolveRoots(known ?? [], given, options, paths);
  const { walked } = resolveRoots(all, [], {}, paths);
  const old = unlessDamaged(() => engine.read((snapshot) => snapshot.settings));
  const stores = old?.store ?? engine.read(({ documents }) => documents.totals.count === 0 || documents.haveText);
  const settings = resolveSettings({ ...creation, store: creation.store ?? stores }, old, FORMAT_VERSION);
  const files = [...engine.read(originsOf)];
  const changes = new Changes(
    paths,
    staleFiles(files.filter((path) => path !== undefined)),
    walked,
    walked,
    options.watch,
  );
  if (old === undefined) {
    changes.warnings.push([
      paths.stored(engine.folder),
      'its settings were damaged, so those not given are the defaults',
    ]);
  }
  const isKept = (path: string | undefined): boolean =>
    path === undefined || !all.some((root) => paths.isWithin(path, root.path)) || changes.isUnavailable(path);
  const keeps = files.some(isKept);
  if (keeps && !(stores && settings.store)) throw refusal('their text is not stored; add them to a new index instead');

  const restore = async (isDue: (input: DocumentInput) => boolean): Promise<void> => {
    const restorer = new Restorer(engine);
    await engine.readHeld((snapshot) => {
      for (const stored of storedDocuments(snapshot)) {
        if (!isKept('damaged' in stored ? stored.path : stored.input.origin?.path)) continue;
        if ('damaged' in stored) throw refusal(`${stored.damaged} is damaged; rescue the rest with "ir export"`);
        if (!stored.surelyLive) throw refusal('damage hides which were removed; rescue them with "ir export"');
        if (isDue(stored.input)) restorer.add(stored.input);
      }
    });
    restorer.finish();
  };
  // A document that took its id from a file comes after the files, so that it replaces that one again.
  const read = new Set(keeps ? Array.from(changes.jobs, (job) => job.path) : []);
  const isLate = ({ id, origin }: DocumentInput): boolean => origin === undefined && isIdOfFile(id, read);
  let late = 0;
  engine.write((writer) => writer.restart(settings));
  try {
    if (keeps)
      await restore((input) => {
        if (isLate(input)) late++;
        return !isLate(input);
      });
  } catch (error) {
    engine.rollback();
    throw error;
  }
  return applyChanges(engine, changes, { known: known ?? [], all }, options, async (outcomes) => {
    refuseToLose(changes, outcomes);
    if (late > 0) await restore(isLate);
  });
}
