import { existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Root } from '../engine/catalog.js';
import { type FileStamp, type FileState, STALE, type UnmetFiles } from '../engine/file-states.js';
import { codeOf } from '../errors.js';
import { isNamedAsMailbox } from '../ingest/formats/recognise.js';
import { formatOf, JSON_TEXT } from '../ingest/formats/registry.js';
import { walk, type WalkedFolder, type WalkEntry, type WalkOptions, wouldEnter } from '../ingest/walk/walk.js';
import { fsPath } from '../storage/fs-path.js';
import { PackedList } from './packed-list.js';
import type { Paths } from './paths.js';
import { type Reading, readingOf, readsAsBefore } from './reading.js';
import { hashOf, isRecent } from './recent.js';

const IN_DOUBT = 'it may not be the folder that was indexed (if it is, name it in "ir index PATH")';

/** A file to read. */
export interface FileJob extends FileStamp, Reading {
  readonly absolute: string;
  readonly path: string;
  /** Why it was skipped last time. */
  readonly skipped: string | undefined;
  /** Whether the index has documents of it. */
  readonly indexed: boolean;
}

/** How the files under some roots differ from what the index knows of them. It reads no file that is not in doubt. */
export class Changes {
  readonly jobs = new PackedList<FileJob>();
  readonly vanished: [path: string, state: FileState][] = [];
  /** New states that need no reading: of unchanged files whose timestamps can now be trusted alone, links and the like. */
  readonly settled: [path: string, state: FileState][] = [];
  /** A skip is `known` if an earlier run has reported it. */
  readonly skips: [path: string, reason: string, known: boolean][] = [];
  readonly warnings: [path: string, message: string][] = [];
  /** Absolute paths. */
  readonly ignored: string[] = [];
  /** Roots and folders that cannot be looked into now, and whose documents stay. */
  readonly unavailable: string[] = [];
  /** Roots that a root around them shows to be deleted, and would stand in for if they came back. */
  readonly deletedRoots: Root[] = [];
  /** Empty unless they are to be watched. */
  readonly folders: WalkedFolder[] = [];
  unchanged = 0;
  /** Kept only where roots can overlap. */
  private readonly seen: Set<string> | undefined;

  constructor(
    readonly paths: Paths,
    private readonly unmet: UnmetFiles,
    walked: Root[],
    all: Root[],
    private readonly watch = false,
  ) {
    this.seen = walked.length > 1 ? new Set() : undefined;
    const present = walked.filter((root) => paths.exists(root.path));
    for (const root of present) {
      if (paths.sure) this.walkRoot(root);
      else this.keep(root.path, IN_DOUBT);
    }
    const open = present.filter((root) => paths.sure && !this.isUnavailable(root.path));
    for (const root of walked) if (!present.includes(root)) this.missingRoot(root, open);

    const resting = all.filter((root) => !walked.includes(root));
    const isUnder = (path: string, roots: Root[]): boolean => roots.some((root) => paths.isWithin(path, root.path));
    const stampOf = ({ size, mtimeMs }: FileStamp): string => `${size} ${mtimeMs}`;
    const arrivals = new Set<string>();
    if (this.unavailable.length > 0) for (const job of this.jobs) if (!job.indexed) arrivals.add(stampOf(job));
    for (const [path, state] of unmet) {
      if (!isUnder(path, walked)) continue;
      if (this.isUnavailable(path)) {
        // What looks like an unplugged drive is none if its files turn up elsewhere in a root around it.
        if (arrivals.has(stampOf(state)) && isUnder(path, open) && !paths.exists(path))
          this.vanished.push([path, state]);
      }
      // A root that was not walked may still want the file.
      else if (!isUnder(path, resting) || !paths.exists(path)) this.vanished.push([path, state]);
    }
  }

  isUnavailable(path: string): boolean {
    return this.unavailable.some((outer) => this.paths.isWithin(path, outer));
  }

  private walkOptions(root: Root): WalkOptions {
    return { ...root, exclude: root.removed.map((path) => this.paths.absolute(path)) };
  }

  /** A missing root keeps its documents, unless one of the `open` roots has looked where it was. */
  private missingRoot(root: Root, open: Root[]): void {
    const { paths } = this;
    const around = open.filter((other) => paths.isWithin(root.path, other.path) && !this.isUnavailable(root.path));
    if (around.length > 0 && [...this.unmet].some(([path]) => path === root.path)) {
      this.deletedRoots.push(root);
      return;
    }
    const absolute = paths.absolute(root.path);
    const outer = around.find((other) => wouldEnter(paths.absolute(other.path), absolute, this.walkOptions(other)));
    if (outer === undefined || looksUnplugged(nearestExisting(absolute))) this.keep(root.path, 'it is missing');
    else if (choicesOf(root) === choicesOf(outer)) this.deletedRoots.push(root);
    else this.warnings.push([root.path, 'it is missing; "ir remove" forgets it and its options']);
  }

  private walkRoot(root: Root): void {
    const { paths } = this;
    const absolute = paths.absolute(root.path);
    const stored = paths.storedUnder(root.path);
    let entries = 0;
    for (const entry of walk(absolute, {
      ...this.walkOptions(root),
      onFolder: this.watch ? (folder) => this.folders.push(folder) : undefined,
    })) {
      entries++;
      const path = stored(entry.path);
      if (this.seen?.has(path)) continue;
      if (entry.kind !== 'ignored') this.seen?.add(path);
      if (entry.kind === 'file' && isNamedAsRow(entry.path, root)) this.skip(path, 'its name could be the id of a row');
      else if (entry.kind === 'file') this.file(entry, path, readingOf(entry.path, root));
      else if (entry.kind === 'ignored') this.ignored.push(entry.path);
      else if (entry.kind === 'skipped') this.skip(path, entry.reason);
      else this.keep(path, entry.reason);
    }
    if (entries > 0) return;
    if (this.knowsFilesUnder(root.path) && looksUnplugged(absolute)) this.keep(root.path, 'it is suddenly empty');
    else this.warnings.push([root.path, 'it has no files to index']);
  }

  /** Notes an entry that is skipped without being read. */
  private skip(path: string, reason: string): void {
    const state = this.unmet.take(path);
    if (state !== undefined && state.skip === undefined) this.vanished.push([path, state]);
    if (state?.skip !== reason) this.settled.push([path, { ...STALE, skip: reason }]);
    this.skips.push([path, reason, state?.skip === reason]);
  }

  private file(entry: WalkEntry & { kind: 'file' }, path: string, reading: Reading): void {
    const { size, mtimeMs, ctimeMs } = entry;
    const { options, revision } = reading;
    const state = this.unmet.take(path);
    let same =
      state?.size === size && state.mtimeMs === mtimeMs && state.ctimeMs === ctimeMs && state.options === options;
    if (same && state!.revision !== revision) same = readsAsBefore(entry.path, state!, reading);
    const trusted = same && state!.hash !== undefined && !isRecent(entry);
    if (same && state!.hash !== undefined) same = hashOf(entry.path) === state!.hash;
    if (!same) {
      const indexed = state !== undefined && state.skip === undefined;
      this.jobs.push({ absolute: entry.path, path, size, mtimeMs, ctimeMs, ...reading, indexed, skipped: state?.skip });
      return;
    }
    if (trusted || state!.revision !== revision) {
      this.settled.push([path, { ...state!, revision, hash: trusted ? undefined : state!.hash }]);
    }
    if (state!.skip === undefined) this.unchanged++;
    else this.skips.push([path, state!.skip, true]);
  }

  private keep(path: string, reason: string): void {
    const known = this.knowsFilesUnder(path);
    if (known) this.unavailable.push(path);
    this.warnings.push([path, known ? `${reason}, so its documents stay; "ir remove" forgets them` : reason]);
  }

  private knowsFilesUnder(folder: string): boolean {
    for (const [path] of this.unmet) if (this.paths.isWithin(path, folder)) return true;
    return false;
  }
}

/** Whether a file's id is of the form `path#key`, where `path` is a file of rows beside it. */
function isNamedAsRow(path: string, { jsonRows }: Root): boolean {
  for (let mark = path.indexOf('#'); mark >= 0; mark = path.indexOf('#', mark + 1)) {
    const file = path.slice(0, mark);
    const { format } = formatOf(file);
    const hasRows = format.kind === 'rows' || isNamedAsMailbox(file) || (jsonRows && format === JSON_TEXT);
    if (hasRows && existsSync(fsPath(file))) return true;
  }
  return false;
}

function choicesOf({ hidden, ignore, globs, encoding, maxFileSize, follow, ocr, jsonRows }: Root): string {
  return JSON.stringify([hidden, ignore, globs, encoding, maxFileSize, !follow, !ocr, !jsonRows]);
}

function nearestExisting(path: string): string {
  return existsSync(fsPath(path)) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** The mount point of a drive that is not there is an empty folder. */
function looksUnplugged(folder: string): boolean {
  try {
    return readdirSync(fsPath(folder)).every((name) => name.startsWith('.'));
  } catch (error) {
    return codeOf(error) !== 'ENOTDIR';
  }
}
