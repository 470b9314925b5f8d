import { join } from 'node:path';
import { codeOf, IrError, unlessDamaged } from '../errors.js';
import { forgetKept } from '../kernel/workspace.js';
import { Claims } from '../storage/claims.js';
import { CommitFile } from '../storage/commit-file.js';
import { emptyLog, type Log, LogFile } from '../storage/commit-log.js';
import { DataFile } from '../storage/data-file.js';
import { freedBy } from '../storage/page-writer.js';
import { COMMIT_FILE, excusingMissingFiles, Generation, holdsIndex, type Location, noIndex } from './folder.js';
import { type Manifest, manifestOf } from './manifest.js';
import { Snapshot } from './snapshot.js';

/** How often a reader that cannot leave a claim tries to get between two commits. */
const MAX_ATTEMPTS = 50;
/** Replacing a whole index takes longer than this, so a busy reader need not look for that at every query. */
const REPLACEMENT_MS = 2;

function openCommits(location: Location): CommitFile {
  const open = (): CommitFile =>
    new CommitFile(new DataFile(location.disk, join(location.folder, COMMIT_FILE), 'read'));
  try {
    return open();
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
    if (!holdsIndex(location)) throw noIndex(location.folder);
    return open();
  }
}

/** Any page that a checkpoint has freed may hold something else by now. */
function evictFreed({ pages }: Generation, manifest: Manifest, earlier: number, checkpoint: number): void {
  const freed = checkpoint === earlier + 1 ? freedBy(pages, manifest.freeList, checkpoint) : undefined;
  if (freed === undefined) pages.evictAll();
  else for (const page of freed) pages.evict(page);
}

/**
 * Follows an index from commit to commit. On the usual path it writes nothing: every pointer carries a checksum, so
 * a query that a writer overtakes either reads its own commit's bytes or fails, and then runs again under a claim.
 */
export class Reader {
  commits: CommitFile;
  logFile: LogFile;
  /** Set while the index's writer is in this thread. It then tells of each commit, so that queries need not look. */
  isTold = false;
  private told = false;
  private snapshot: Snapshot | undefined;
  private lastLook = Date.now();

  constructor(readonly location: Location) {
    this.commits = openCommits(location);
    this.logFile = new LogFile(this.commits.file);
  }

  /** Runs `use` on exactly one commit, the newest. It may run more than once. */
  read<T>(use: (snapshot: Snapshot) => T): T {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const held = attempt === 0 ? undefined : this.hold();
      const snapshot = held?.snapshot ?? this.newest();
      try {
        return use(snapshot);
      } catch (error) {
        if (codeOf(error) !== 'CORRUPT' || held?.claimed || !this.hasMovedFrom(snapshot)) throw error;
      } finally {
        held?.release();
      }
    }
    throw new IrError('BUSY', 'The index changes faster than this read-only process can read it; try again later.');
  }

  /**
   * The newest commit, for a long read. Until it is released no writer reuses its space, unless the folder cannot
   * be written to and so it is not `claimed`. Nothing else may be read meanwhile.
   */
  hold(): { snapshot: Snapshot; claimed: boolean; release: () => void } {
    for (;;) {
      const before = this.newest();
      let release: () => void;
      try {
        release = new Claims(this.location.disk, this.location.folder).claimReader(before.checkpoint);
      } catch {
        return { snapshot: before, claimed: false, release: () => {} };
      }
      try {
        // A writer that was at work before the claim spares the newest commit, and any later one sees the claim.
        const snapshot = this.newest();
        if (snapshot.generation === before.generation) return { snapshot, claimed: true, release };
      } catch (error) {
        release();
        throw error;
      }
      release();
    }
  }

  hasMovedFrom(snapshot: Snapshot): boolean {
    return this.newest() !== snapshot;
  }

  /** Tells that the index is about to change. */
  expectCommit(): void {
    this.told = true;
  }

  close(): void {
    forgetKept();
    this.snapshot?.generation.close();
    this.snapshot = undefined;
    this.commits.file.close();
  }

  private newest(): Snapshot {
    const isDue = Math.abs(Date.now() - this.lastLook) >= REPLACEMENT_MS;
    if (isDue) this.followReplacement();
    else if (this.isTold && !this.told && this.snapshot !== undefined) return this.snapshot;
    const snapshot = this.look();
    this.told = false;
    return snapshot;
  }

  private look(): Snapshot {
    const known = this.snapshot;
    // The log comes first, since a later checkpoint may have written over it.
    if (
      known !== undefined &&
      !this.logFile.mayHaveGrown(known.log) &&
      !this.commits.mayHaveMovedFrom(known.checkpoint)
    )
      return known;
    for (let failed: number | undefined, attempt = 0; ; attempt++) {
      const earlier = this.snapshot;
      const { manifest, log } = this.readCommit(earlier);
      if (log === earlier?.log) return earlier;
      const number = log.checkpoint;
      let generation = earlier?.generation;
      this.snapshot = undefined;
      if (generation?.number === manifest.generation) {
        if (number !== earlier!.checkpoint) evictFreed(generation, manifest, earlier!.checkpoint, number);
      } else {
        generation?.close();
        // A compaction may have deleted the files since the record was read. If they stay missing, they are lost.
        const location = failed === number ? excusingMissingFiles(this.location) : this.location;
        try {
          generation = new Generation(location, manifest.generation, manifest.pageSize, 'read');
        } catch (error) {
          if (failed === number || attempt === MAX_ATTEMPTS) throw error;
          failed = number;
          continue;
        }
      }
      return (this.snapshot = new Snapshot(this.location.folder, generation, manifest, log, earlier));
    }
  }

  /** The newest checkpoint and its log. What `earlier` has of them is not read again. */
  private readCommit(earlier: Snapshot | undefined): { manifest: Manifest; log: Log } {
    const { commits } = this;
    for (let known: { manifest: Manifest; log: Log } | undefined = earlier; ;) {
      // A checkpoint may overwrite the log or cut it off, so the log counts only if there has been none since.
      const log = known && unlessDamaged(() => this.logFile.follow(known!.log));
      if (known && log && !commits.mayHaveMovedFrom(log.checkpoint)) return { manifest: known.manifest, log };
      const record = commits.read();
      if (record.number === known?.log.checkpoint)
        return { manifest: known.manifest, log: log ?? this.logFile.follow(known.log) };
      const manifest = manifestOf(record);
      known = { manifest, log: emptyLog(record.number, manifest.logBytes) };
      if (manifest.logBytes === 0) return known;
    }
  }

  /** Moves on if the index has been deleted and made anew. */
  private followReplacement(): void {
    if (!this.commits.file.stat().linked) {
      const commits = openCommits(this.location);
      this.close();
      this.commits = commits;
      this.logFile = new LogFile(commits.file);
    }
    this.lastLook = Date.now();
  }
}
