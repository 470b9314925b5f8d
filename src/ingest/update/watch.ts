import { existsSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import type { Root } from '../../engine/catalog.js';
import { codeOf } from '../../errors.js';
import type { Update } from './index-paths.js';
import { Paths } from './paths.js';

/** An update waits until files have been quiet this long, so a save by renaming counts as one change... */
const QUIET_MS = 200;
/** ...but no longer than this. */
const MAX_DELAY_MS = 2000;
const ROOT_POLL_MS = 1000;

export interface WatchOptions {
  readonly indexFolder: string;
  readonly roots: Root[];
  /** Absolute paths that need no watching, as of the last update. */
  readonly ignored: string[];
  readonly signal: AbortSignal;
  /** Opens the index, updates it and closes it, so that other writers can have it in between. */
  update(): Promise<Update>;
  warn(error: unknown): void;
}

/** Updates the index whenever something changes under its roots, until the signal aborts. */
export async function watchRoots(options: WatchOptions): Promise<void> {
  const { indexFolder, roots, signal } = options;
  const absolute = roots.map(({ path }) => new Paths(indexFolder).absolute(path));
  const hidden = roots.some((root) => root.hidden);
  const isIgnored = (path: string): boolean => {
    if (path === indexFolder || path.startsWith(indexFolder + sep)) return true;
    if (absolute.some((root) => `${root}${sep}`.startsWith(path + sep))) return false;
    const name = basename(path);
    return ignored.has(path) || name === '.git' || (!hidden && name.startsWith('.') && !/^\.(git)?ignore$/.test(name));
  };
  let ignored = new Set(options.ignored);
  let changed: { first: number; last: number } | undefined;
  let wake = (): void => {};
  const note = (): void => {
    changed = { first: changed?.first ?? Date.now(), last: Date.now() };
    wake();
  };
  // Once the watcher is ready, one update catches what changed while it was starting.
  const start = (): FSWatcher =>
    watch(absolute, { ignored: isIgnored, ignoreInitial: true, followSymlinks: false })
      .on('all', note)
      .on('ready', note)
      .on('error', options.warn);
  const present = (): string => absolute.map((root) => existsSync(root)).join();
  let watcher = start();
  let watched = present();
  signal.addEventListener('abort', note);
  try {
    while (!signal.aborted) {
      const due = changed ? Math.min(changed.last + QUIET_MS, changed.first + MAX_DELAY_MS) - Date.now() : ROOT_POLL_MS;
      let unignored = false;
      if (due > 0) await new Promise<void>((resolve) => (wake = sleeper(resolve, due)));
      else {
        changed = undefined;
        try {
          const before = ignored;
          ignored = new Set((await options.update()).ignored);
          unignored = [...before].some((path) => !ignored.has(path) && existsSync(path));
        } catch (error) {
          if (codeOf(error) === 'LOCKED') note();
          else if (!signal.aborted) options.warn(error);
        }
      }
      if (!unignored && watched === present()) continue;
      await watcher.close();
      watched = present();
      watcher = start();
    }
  } finally {
    await watcher.close();
  }
}

/** Calls `done` after `ms`, or as soon as the function that it returns is called. */
function sleeper(done: () => void, ms: number): () => void {
  const timer = setTimeout(done, ms);
  return () => {
    clearTimeout(timer);
    done();
  };
}
