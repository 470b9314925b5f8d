// A backup is the data files of a held commit, cut to that commit's lengths, under a commit file of its own. The bytes
// that the commit cannot reach may change while they are copied, and mean nothing.
import { join } from 'node:path';
import { codeOf, corrupt, IrError } from '../errors.js';
import { utf8 } from '../storage/bytes.js';
import { Claims } from '../storage/claims.js';
import { COMMIT_FILE_BYTES } from '../storage/commit-file.js';
import { DataFile } from '../storage/data-file.js';
import type { Disk } from '../storage/disk.js';
import { check } from './check.js';
import { finishIndex, makeIndexFolder, startIndex, writeFirstRecord } from './create.js';
import { COMMIT_FILE, HOME_FILE, holdsIndex, type Location, NEW_COMMIT_FILE } from './folder.js';
import { findHome, homeNote } from './home.js';
import { recordOf } from './manifest.js';
import type { Reader } from './reader.js';
import type { Snapshot } from './snapshot.js';
import { nextTurn } from './steps.js';
import type { BackupReport } from './types.js';

/** The event loop turns after each slice. */
const SLICE_BYTES = 1 << 20;
/** How often a reader that cannot leave a claim tries to copy a commit before a writer reuses its space. */
const MAX_ATTEMPTS = 5;

/** Copies the newest commit to `target`, which is no index until the copy is whole, verified and durable. */
export async function backup(source: Reader, target: Location): Promise<BackupReport> {
  checkVacant(target);
  makeIndexFolder(target);
  const claim = await new Claims(target.disk, target.folder).claimWriter(2000);
  try {
    checkVacant(target);
    const report = await copyNewest(source, target).catch((error: unknown) => {
      clear(target);
      throw error;
    });
    finishIndex(target);
    target.disk.syncFolder(target.folder);
    return report;
  } finally {
    claim.release();
  }
}

function checkVacant(target: Location): void {
  try {
    if (!holdsIndex(target)) return;
  } catch (error) {
    if (codeOf(error) !== 'CORRUPT') throw error;
  }
  throw new IrError('INVALID_OPTION', `${target.folder} already holds an index; choose a new or empty folder.`);
}

/** Gives back the space of a copy that failed. Whatever stays counts as no index, and goes with the next attempt. */
function clear(target: Location): void {
  try {
    startIndex(target);
    target.disk.remove(join(target.folder, NEW_COMMIT_FILE));
  } catch {
    // The failure of the copy is the one to report.
  }
}

async function copyNewest(source: Reader, target: Location): Promise<BackupReport> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    startIndex(target);
    const { snapshot, claimed, release } = source.hold();
    try {
      const bytes = await copyCommit(snapshot, target).finally(release);
      return { documents: verify(target), bytes };
    } catch (error) {
      if (codeOf(error) !== 'CORRUPT' || claimed || !source.hasMovedFrom(snapshot)) throw error;
    }
  }
  throw new IrError(
    'BUSY',
    'The index changes faster than a process without write access can copy it; try again later.',
  );
}

/** Returns the number of bytes. */
async function copyCommit(snapshot: Snapshot, target: Location): Promise<number> {
  const { log, manifest, settings, generation } = snapshot;
  const roots = snapshot.roots();
  let bytes = COMMIT_FILE_BYTES + 2 * log.size;
  if (roots.length > 0) {
    const note = utf8(homeNote(target.folder, findHome(snapshot.folder, roots, snapshot.trees.files).homes[0]));
    bytes += await writeFile(target, HOME_FILE, [note]);
  }
  for (const [file, size] of generation.verifiedSizes(manifest, settings))
    bytes += await writeFile(target, file.name, slicesOf(file, size));
  writeFirstRecord(target, recordOf(log.checkpoint, settings.version, manifest), log);
  return bytes;
}

/** Each is valid until the next. Whether an unreadable sector mattered is for the check to say. */
function* slicesOf(file: DataFile, size: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(size, SLICE_BYTES));
  for (let at = 0; at < size; at += SLICE_BYTES) {
    const slice = buffer.subarray(0, size - at);
    if (file.readAroundFaults(slice, at) < slice.length) throw corrupt(`${file.name} is cut short`);
    yield slice;
  }
}

async function writeFile({ disk, folder }: Location, name: string, slices: Iterable<Uint8Array>): Promise<number> {
  const file = new DataFile(disk, join(folder, name), 'create');
  try {
    let size = 0;
    for (const slice of slices) {
      file.write(slice, size);
      size += slice.length;
      await nextTurn();
    }
    file.sync();
    return size;
  } finally {
    file.close();
  }
}

/** Checks the copy before its commit file has its name, and returns the number of documents. */
function verify({ disk, folder }: Location): number {
  const open: Disk['open'] = (path, mode) =>
    disk.open(path === join(folder, COMMIT_FILE) ? join(folder, NEW_COMMIT_FILE) : path, mode);
  const { ok, checked } = check({ disk: Object.create(disk, { open: { value: open } }) as Disk, folder });
  if (!ok) throw corrupt('a copy of it fails the check, so no backup was made');
  return checked.documents;
}
