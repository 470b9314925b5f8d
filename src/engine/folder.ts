// The files of an index folder.
import { basename, join } from 'node:path';
import { codeOf, corrupt, IrError } from '../errors.js';
import { textOf } from '../storage/bytes.js';
import { isClaim } from '../storage/claims.js';
import { DataFile } from '../storage/data-file.js';
import type { Disk, DiskFile } from '../storage/disk.js';
import { CACHE_BYTES, PageFile } from '../storage/pages.js';
import { orElse } from '../storage/process-identity.js';
import type { Contents } from './manifest.js';
import type { Settings } from './settings.js';

export const COMMIT_FILE = 'commit.ir';
/** The commit file of an index that is being created. */
export const NEW_COMMIT_FILE = 'commit.ir-new';
/** In a backup, the note of where its files' paths count from. */
export const HOME_FILE = 'home.ir';
/** It keeps the folder, which holds the documents' text, out of git. */
export const IGNORE_FILE = '.gitignore';
export const IGNORE_TEXT = '# Written by ir: an index holds the text of its documents.\n*\n';
export const RUNS_FILE = 'runs.ir-temp';
const DATA_FILE = /^(?:pages|postings|text)-(\d+)\.ir$/;
/** What operating systems leave in an empty folder. */
const LITTER = ['.DS_Store', 'Thumbs.db', 'desktop.ini', 'lost+found'];

export interface Location {
  readonly disk: Disk;
  /** An absolute path. */
  readonly folder: string;
}

export function noIndex(folder: string): IrError {
  return new IrError('NO_INDEX', `There is no index at ${folder}; create one with "ir index PATH".`);
}

function missing(name: string): IrError {
  return corrupt(`${name} is missing`);
}

/** Whether a folder with these files is an index, or is becoming one. Any file may be named like the commit file. */
export function looksLikeIndex(names: string[]): boolean {
  return (names.includes(COMMIT_FILE) || names.includes(NEW_COMMIT_FILE)) && names.some((name) => DATA_FILE.test(name));
}

function isOwnIgnoreFile({ disk, folder }: Location): boolean {
  const bytes = new Uint8Array(IGNORE_TEXT.length + 1);
  return orElse(false, () => {
    const file = new DataFile(disk, join(folder, IGNORE_FILE), 'read');
    try {
      return textOf(bytes, 0, file.readSome(bytes, 0)) === IGNORE_TEXT;
    } finally {
      file.close();
    }
  });
}

/** Whether the folder holds an index. If it does not, it must hold nothing that creating one could harm. */
export function holdsIndex({ disk, folder }: Location): boolean {
  let names: string[];
  try {
    names = disk.list(folder).filter((name) => !isClaim(name) && !LITTER.includes(name));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    if (codeOf(error) !== 'ENOTDIR') throw error;
    throw new IrError('NOT_AN_INDEX', `${folder} is a file, but an index is a folder; choose another path.`);
  }
  if (names.includes(COMMIT_FILE)) return true;
  // Deleting an index with `rm FOLDER/*` leaves this behind.
  if (names.includes(IGNORE_FILE) && isOwnIgnoreFile({ disk, folder }))
    names = names.filter((name) => name !== IGNORE_FILE);
  // A file that only has the note's name is somebody else's.
  const own = [NEW_COMMIT_FILE, RUNS_FILE, ...(names.length > 1 ? [HOME_FILE] : [])];
  const foreign = names.find((name) => !DATA_FILE.test(name) && !own.includes(name));
  if (foreign !== undefined) {
    throw new IrError(
      'NOT_AN_INDEX',
      `${folder} is not an index and holds other files, such as ${foreign}; choose a new or empty folder.`,
    );
  }
  if (names.length === 0 || names.includes(NEW_COMMIT_FILE)) return false;
  // A listing that overlaps the rename of the new commit file can miss both names.
  if (disk.list(folder).includes(COMMIT_FILE)) return true;
  throw missing(COMMIT_FILE);
}

/** Deletes what a writer left when it died, and the data files of every generation but this one. */
export function removeLeftovers({ disk, folder }: Location, generation: number): void {
  for (const name of disk.list(folder)) {
    if (name !== RUNS_FILE && Number(DATA_FILE.exec(name)?.[1] ?? generation) === generation) continue;
    try {
      disk.remove(join(folder, name));
    } catch {
      // Windows keeps a file that a reader has open. The next writer tries again.
    }
  }
}

/** The lengths of a commit's data files. */
export function fileSizes(manifest: Contents, { table }: Settings): { pages: number; postings: number; text: number } {
  const [regionSize] = table[table.length - 1];
  return {
    pages: manifest.pageCount * manifest.pageSize,
    postings: manifest.regions * regionSize,
    text: manifest.totals.storedBytes,
  };
}

/** The same folder, in which a missing file can be opened and is damage only to those who use it. */
export function excusingMissingFiles({ disk, folder }: Location): Location {
  const open: Disk['open'] = (path, mode): DiskFile => {
    try {
      return disk.open(path, mode);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      const fail = (): never => {
        throw missing(basename(path));
      };
      return { read: fail, write: fail, resize: fail, sync: fail, stat: fail, close: () => {} };
    }
  };
  return { disk: Object.create(disk, { open: { value: open } }) as Disk, folder };
}

/** The text file of the oldest generation in the folder. A newer one beside it may be unfinished. */
export function oldestTextFile({ disk, folder }: Location): string | undefined {
  const names = disk.list(folder).filter((name) => DATA_FILE.test(name) && name.startsWith('text'));
  return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(0);
}

/** The three data files that commits share until a compaction or rebuild replaces them. */
export class Generation {
  readonly pages: PageFile;
  readonly postings: DataFile;
  readonly text: DataFile;
  readonly files: DataFile[] = [];

  constructor(
    { disk, folder }: Location,
    readonly number: number,
    pageSize: number,
    mode: 'read' | 'write' | 'create',
  ) {
    const open = (kind: string): DataFile => {
      const name = `${kind}-${number}.ir`;
      try {
        return this.files[this.files.push(new DataFile(disk, join(folder, name), mode)) - 1];
      } catch (error) {
        this.close();
        throw codeOf(error) === 'ENOENT' ? missing(name) : error;
      }
    };
    this.pages = new PageFile(open('pages'), pageSize, CACHE_BYTES[mode === 'read' ? 'read' : 'write']);
    this.postings = open('postings');
    this.text = open('text');
  }

  /** Each file with the length that a commit gives it. Throws if one is shorter. */
  verifiedSizes(manifest: Contents, settings: Settings): [DataFile, number][] {
    return Object.values(fileSizes(manifest, settings)).map((size, i) => {
      if (this.files[i].stat().size < size) throw corrupt(`${this.files[i].name} is cut short`);
      return [this.files[i], size];
    });
  }

  close(): void {
    for (const file of this.files.splice(0)) file.close();
    // The kernel may refer to it for a while yet.
    (this.pages as PageFile | undefined)?.evictAll();
  }
}
