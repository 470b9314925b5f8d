import { dirname, join } from 'node:path';
import { codeOf } from '../errors.js';
import { utf8 } from '../storage/bytes.js';
import { CommitFile, type CommitRecord } from '../storage/commit-file.js';
import { type Log, LogFile } from '../storage/commit-log.js';
import { DataFile } from '../storage/data-file.js';
import { Draft } from './draft.js';
import {
  COMMIT_FILE,
  HOME_FILE,
  IGNORE_FILE,
  IGNORE_TEXT,
  type Location,
  NEW_COMMIT_FILE,
  removeLeftovers,
} from './folder.js';
import { recordOf } from './manifest.js';
import type { Settings } from './settings.js';

/** A parent may let us in without letting us read it, or lie on a read-only file system. */
const UNSYNCABLE = ['EACCES', 'EPERM', 'EROFS'];

/** Makes the folder, and makes its whole path durable: a process that was killed may have made some of it. */
export function makeIndexFolder({ disk, folder }: Location): void {
  disk.makeFolder(folder);
  for (let path = folder; path !== dirname(path); path = dirname(path)) {
    try {
      disk.syncFolder(dirname(path));
    } catch (error) {
      if (!UNSYNCABLE.includes(codeOf(error) ?? '')) throw error;
    }
  }
}

/** Creates an empty index, under the writer's claim. It exists from the moment its commit file gets its name. */
export function createIndex(location: Location, settings: Settings): void {
  startIndex(location);
  const draft = Draft.empty(location, 1, settings);
  try {
    writeFirstRecord(location, recordOf(1, settings.version, { ...draft.finish(), commits: 1, logBytes: 0 }));
    for (const file of draft.generation.files) file.sync();
  } finally {
    draft.close();
  }
  finishIndex(location);
  // Only now, since older versions take a folder with any other file and no commit file for somebody else's.
  ignoreInGit(location);
}

function ignoreInGit({ disk, folder }: Location): void {
  // It must not outlast the name of the commit file in a power cut.
  disk.syncFolder(folder);
  const file = new DataFile(disk, join(folder, IGNORE_FILE), 'create');
  try {
    file.write(utf8(IGNORE_TEXT), 0);
    file.sync();
  } finally {
    file.close();
  }
}

/** Marks a folder that holds no index as one in the making, and clears away an earlier attempt. */
export function startIndex(location: Location): void {
  const { disk, folder } = location;
  disk.open(join(folder, NEW_COMMIT_FILE), 'create').close();
  removeLeftovers(location, 0);
  disk.remove(join(folder, HOME_FILE));
  // Data files without either commit file are damage, so the new one must be there first.
  disk.syncFolder(folder);
}

/** Fills both slots of the new commit file, durably. */
export function writeFirstRecord({ disk, folder }: Location, record: CommitRecord, log?: Log): void {
  const file = new DataFile(disk, join(folder, NEW_COMMIT_FILE), 'write');
  try {
    for (const number of [record.number - 1, record.number]) new CommitFile(file).write({ ...record, number });
    file.flush();
    if (log !== undefined) new LogFile(file).copy(log);
    file.sync();
  } finally {
    file.close();
  }
}

/** Makes the folder an index. All its files must have been synced. */
export function finishIndex({ disk, folder }: Location): void {
  disk.syncFolder(folder);
  disk.rename(join(folder, NEW_COMMIT_FILE), join(folder, COMMIT_FILE));
}
