import { availableParallelism } from 'node:os';
import { readRoots, type Root, writeRoots } from '../../engine/catalog.js';
import type { Engine } from '../../engine/engine.js';
import { IrError } from '../../errors.js';
import { Changes } from './changes.js';
import { KnownFiles, writeFileStates } from './file-states.js';
import { Loader } from './loader.js';
import { Paths } from './paths.js';
import { resolveRoots } from './roots.js';
import type { Outcome } from './task.js';
import type { IndexPathsOptions, IndexSummary } from './types.js';

const MAX_DEFAULT_THREADS = 4;

export interface Update {
  readonly summary: IndexSummary;
  /** Absolute paths of what ignore files leave out. */
  readonly ignored: string[];
}

/** Brings the index up to date with the given files and folders, or else with all its roots, and commits. */
export async function updatePaths(
  engine: Engine,
  given: readonly string[],
  options: IndexPathsOptions,
): Promise<Update> {
  if (!Array.isArray(given) || !given.every((path) => typeof path === 'string')) {
    throw new IrError('INVALID_OPTION', 'The paths must be a list of strings.');
  }
  options.signal?.throwIfAborted();
  engine.write((writer) => writer.commit());
  const paths = new Paths(engine.folder);
  const known = engine.read(({ trees }) => readRoots(trees.catalog));
  const { all, walked } = resolveRoots(known, given, options, paths);
  const changes = engine.read(({ trees }) => new Changes(paths, new KnownFiles(trees.files), walked, all));
  const roots = all.filter((root) => !changes.deletedRoots.includes(root));
  const summary = await applyChanges(
    engine,
    changes,
    JSON.stringify(roots) === JSON.stringify(known) ? undefined : roots,
    options,
    true,
  );
  return { summary, ignored: changes.ignored };
}

/** Applies changes, and new roots if there are any. Unless it may `commitEarly`, it commits all or nothing. */
export async function applyChanges(
  engine: Engine,
  changes: Changes,
  roots: Root[] | undefined,
  options: IndexPathsOptions,
  commitEarly: boolean,
): Promise<IndexSummary> {
  const { threads = Math.min(MAX_DEFAULT_THREADS, availableParallelism()), signal } = options;
  const loader = new Loader(engine, changes.jobs, { ...options, threads }, commitEarly);
  try {
    if (!Number.isInteger(threads) || threads < 1)
      throw new IrError('INVALID_OPTION', 'The number of threads must be 1 or more.');
    if (roots !== undefined || changes.vanished.length + changes.settled.length > 0) {
      engine.write((writer) =>
        writer.edit(({ trees, documents }) => {
          if (roots !== undefined) writeRoots(trees.catalog, roots);
          for (const [path] of changes.vanished) documents.removeFile(path);
          writeFileStates(trees.files, [
            ...changes.vanished.map(([path]): [string, undefined] => [path, undefined]),
            ...changes.settled,
          ]);
        }),
      );
    }
    if (changes.jobs.length > 0) await loader.run();
    if (loader.partial || !commitEarly) signal?.throwIfAborted();
    if (!commitEarly) refuseToLose(changes, loader.outcomes);
    engine.write((writer) => writer.commit());
  } catch (error) {
    engine.write((writer) => writer.rollback());
    throw error;
  }
  if (loader.outcomes.length < changes.jobs.length) signal?.throwIfAborted();
  return summarize(engine, changes, loader.outcomes);
}

/** In an index that starts empty, a file that cannot be read just now has no old documents to keep. */
function refuseToLose({ jobs }: Changes, outcomes: Outcome[]): void {
  const lost = outcomes.findIndex(({ passing }, i) => passing && jobs[i].indexed);
  if (lost < 0) return;
  const remedy = 'make it readable, or forget it with "ir remove"';
  throw new IrError('IO', `A rebuild would lose ${jobs[lost].absolute} (${outcomes[lost].skip}); ${remedy}.`);
}

function summarize(engine: Engine, changes: Changes, outcomes: Outcome[]): IndexSummary {
  const paths = new Paths(engine.folder);
  const skips = [...changes.skips];
  const warnings = [...changes.warnings];
  const counts = {
    added: 0,
    updated: 0,
    removed: changes.vanished.filter(([, state]) => state.skip === undefined).length,
  };
  changes.jobs.forEach(({ path, indexed }, i) => {
    const { skip, passing, documents } = outcomes[i];
    if (skip === undefined) counts[indexed ? 'updated' : 'added']++;
    else if (documents > 0) skips.push([path, `${skip}, after ${documents} rows`]);
    else
      skips.push([
        path,
        indexed ? `${skip}; ${passing ? 'what was indexed of it stays' : 'it is no longer indexed'}` : skip,
      ]);
    for (const message of outcomes[i].warnings) warnings.push([path, message]);
  });
  return {
    ...counts,
    unchanged: changes.unchanged,
    skipped: skips.length,
    ignored: changes.ignored.length,
    documents: engine.documentCount,
    skips: skips.map(([path, reason]) => ({ path: paths.shown(path), reason })),
    warnings: warnings.map(([path, message]) => ({ path: paths.shown(path), message })),
  };
}
