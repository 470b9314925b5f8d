import { availableParallelism } from 'node:os';
import type { Root } from '../engine/catalog.js';
import type { Engine } from '../engine/engine.js';
import type { FileState } from '../engine/file-states.js';
import { IrError } from '../errors.js';
import type { WalkedFolder } from '../ingest/walk/walk.js';
import { FORMAT_VERSION } from '../storage/commit-file.js';
import { Changes } from './changes.js';
import { Loader } from './loader.js';
import { locate, withHome } from './locate.js';
import type { PackedList } from './packed-list.js';
import { resolveRoots } from './roots.js';
import type { Outcome } from './task.js';
import type { IndexPathsOptions, IndexSummary } from './types.js';

const MAX_DEFAULT_THREADS = 4;

export interface UpdateOptions extends IndexPathsOptions {
  /** The caller tells the user if the index is `outdated`. */
  offersUpgrade?: boolean;
  /** The caller goes on to watch the update's `folders`, which are otherwise not kept. */
  watch?: boolean;
}

export interface Update {
  readonly summary: IndexSummary;
  /** Those of the summary's skips that no earlier run has reported. */
  readonly newSkips: IndexSummary['skips'];
  /** The index has an old format, and no earlier run has offered its upgrade. */
  readonly outdated: boolean;
  /** Absolute paths of what ignore files leave out. */
  readonly ignored: string[];
  /** The absolute paths of all roots. */
  readonly roots: string[];
  readonly folders: WalkedFolder[];
}

/** Brings the index up to date with the given files and folders, or else with all its roots, and commits. */
export async function updatePaths(engine: Engine, given: readonly string[], options: UpdateOptions): Promise<Update> {
  if (!Array.isArray(given) || !given.every((path) => typeof path === 'string')) {
    throw new IrError('INVALID_OPTION', 'The paths must be a list of strings.');
  }
  options.signal?.throwIfAborted();
  engine.write((writer) => writer.commit());
  const known = engine.read((snapshot) => snapshot.roots());
  const paths = locate(engine, known, given);
  const { all, walked } = resolveRoots(known, given, options, paths);
  const changes = engine.read((snapshot) => new Changes(paths, snapshot.knownFiles(), walked, all, options.watch));
  return applyChanges(engine, changes, { known, all }, options);
}

/**
 * Applies changes, and stores `all` the roots that are left. With `conclude` the index must start empty: nothing is
 * committed until that has had its say on what came of each job.
 */
export async function applyChanges(
  engine: Engine,
  changes: Changes,
  { known, all }: { known: Root[]; all: Root[] },
  options: UpdateOptions,
  conclude?: (outcomes: PackedList<Outcome>) => Promise<void>,
): Promise<Update> {
  const { paths, ignored, folders } = changes;
  const commitEarly = conclude === undefined;
  const { threads = Math.min(MAX_DEFAULT_THREADS, availableParallelism()), signal } = options;
  const isOld = (): boolean => engine.read(({ settings }) => settings.version) < FORMAT_VERSION;
  const outdated =
    options.offersUpgrade === true && commitEarly && !known.some((root) => root.upgradeOffered) && isOld();
  const loader = new Loader(engine, changes.jobs, { ...options, threads }, commitEarly);
  try {
    if (!Number.isInteger(threads) || threads < 1)
      throw new IrError('INVALID_OPTION', 'The number of threads must be 1 or more.');
    if (options.ocr) await (await import('../ingest/ocr.js')).checkOcr();
    const left = all.filter((root) => !changes.deletedRoots.some(({ path }) => path === root.path));
    const roots = withHome(left, known, paths).map((root) => (outdated ? { ...root, upgradeOffered: true } : root));
    const newRoots = !commitEarly || JSON.stringify(roots) !== JSON.stringify(known);
    if (newRoots || changes.vanished.length + changes.settled.length > 0) {
      engine.write((writer) =>
        writer.changeFiles({
          roots: newRoots ? roots : undefined,
          emptied: changes.vanished.map(([path]) => path),
          states: [
            ...new Map([
              ...changes.vanished.map(([path]): [string, FileState | undefined] => [path, undefined]),
              ...changes.settled,
            ]),
          ],
        }),
      );
    }
    if (changes.jobs.length > 0) await loader.run();
    if (loader.partial || !commitEarly) signal?.throwIfAborted();
    await conclude?.(loader.outcomes);
    engine.write((writer) => writer.commit());
  } catch (error) {
    engine.write((writer) => writer.rollback());
    throw error;
  }
  if (loader.outcomes.length < changes.jobs.length) signal?.throwIfAborted();
  return {
    ...summarize(engine, changes, loader),
    outdated,
    ignored,
    folders,
    roots: all.map(({ path }) => paths.absolute(path)),
  };
}

function summarize(
  engine: Engine,
  changes: Changes,
  { outcomes, displaced }: Loader,
): Pick<Update, 'summary' | 'newSkips'> {
  const { paths } = changes;
  const skips = [...changes.skips];
  const warnings = [...changes.warnings];
  for (const id of displaced) warnings.push([id, 'it has replaced a document that was added with the same id']);
  const counts = {
    added: 0,
    updated: 0,
    removed: changes.vanished.filter(([, state]) => state.skip === undefined).length,
  };
  for (let i = 0; i < changes.jobs.length; i++) {
    const { path, indexed, skipped } = changes.jobs.at(i);
    const { skip, transient, documents } = outcomes.at(i);
    if (skip === undefined) counts[indexed ? 'updated' : 'added']++;
    else if (documents > 0) skips.push([path, `${skip}, after ${documents} rows`, false]);
    else
      skips.push([
        path,
        indexed ? `${skip}; ${transient ? 'what was indexed of it stays' : 'it is no longer indexed'}` : skip,
        skip === skipped,
      ]);
    for (const message of outcomes.at(i).warnings) warnings.push([path, message]);
  }
  const shown = ([path, reason]: (typeof skips)[number]): IndexSummary['skips'][number] => ({
    path: paths.shown(path),
    reason,
  });
  const summary = {
    ...counts,
    unchanged: changes.unchanged,
    skipped: skips.length,
    ignored: changes.ignored.length,
    documents: engine.documentCount,
    skips: skips.map(shown),
    warnings: warnings.map(([path, message]) => ({ path: paths.shown(path), message })),
  };
  return { summary, newSkips: skips.filter(([, , known]) => !known).map(shown) };
}
