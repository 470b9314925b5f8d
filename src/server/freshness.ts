// How the index differs from its files now. It walks the roots as an update does, and changes nothing.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { STALE } from '../engine/file-states.js';
import { COMMIT_FILE } from '../engine/folder.js';
import { findHome } from '../engine/home.js';
import type { Snapshot } from '../engine/snapshot.js';
import { Changes } from '../update/changes.js';
import { Paths } from '../update/paths.js';
import type { FileList, Freshness, WatchState } from './api.js';

const MAX_LISTED = 200;

export function freshnessOf(snapshot: Snapshot, watch: WatchState | undefined): Freshness {
  const roots = snapshot.roots();
  const { homes, isSure } = findHome(snapshot.folder, roots, snapshot.trees.files);
  const paths = new Paths(homes[0], isSure());
  const { jobs, vanished, skips, warnings } = new Changes(paths, snapshot.knownFiles(), roots, roots);
  const listOf = (files: [path: string, reason: string, ...unknown[]][]): FileList => ({
    count: files.length,
    files: files.slice(0, MAX_LISTED).map(([path, reason]) => ({ path: paths.shown(path), reason })),
  });
  // Every update tries again a file that could not be read, so that one is not a reason to run one.
  const known = snapshot.knownFiles();
  const due = [...jobs].filter(({ path, skipped }) => {
    const isRetry = skipped !== undefined && known.take(path)?.size === STALE.size;
    if (isRetry) skips.push([path, skipped, true]);
    return !isRetry;
  });
  const counts = new Map<string, number>();
  for (const [, reason] of skips) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return {
    committed: statSync(join(snapshot.folder, COMMIT_FILE)).mtime.toISOString(),
    roots: roots.length,
    watch,
    pending: listOf([
      ...due.map(({ path, indexed }): [string, string] => [path, indexed ? 'changed' : 'not indexed yet']),
      ...vanished.flatMap(([path, { skip }]): [string, string][] => (skip === undefined ? [[path, 'gone']] : [])),
    ]),
    // Pictures and programs are in every folder, and would hide the rarer reasons.
    skipped: listOf(skips.sort(([, a], [, b]) => counts.get(a)! - counts.get(b)! || Number(a > b) - Number(a < b))),
    warnings: listOf(warnings),
  };
}
