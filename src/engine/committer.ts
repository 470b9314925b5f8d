import { join } from 'node:path';
import { corrupt, IrError } from '../errors.js';
import type { WriterClaim } from '../storage/claims.js';
import { CommitFile } from '../storage/commit-file.js';
import { type Log, LogFile } from '../storage/commit-log.js';
import { DataFile } from '../storage/data-file.js';
import type { Draft } from './draft.js';
import { COMMIT_FILE, removeLeftovers } from './folder.js';
import { type Manifest, recordOf } from './manifest.js';
import type { Reader } from './reader.js';
import type { Snapshot } from './snapshot.js';

/** The commit protocol: the order of writes and syncs by which a change becomes durable. */
export class Committer {
  /** The number of the last commit record, and what it says. */
  checkpoint: number;
  manifest: Manifest;
  /** Set when the state of the disk is in doubt. */
  stopped = false;
  /** Whether it has made sure of the commit that it found, as it does before its first write. */
  isPrepared = false;
  /** With those in the log. */
  private commits: number;
  private readonly file: DataFile;
  private readonly records: CommitFile;
  private readonly log: LogFile;

  constructor(
    private readonly reader: Reader,
    private readonly claim: WriterClaim,
  ) {
    ({ checkpoint: this.checkpoint, manifest: this.manifest, commit: this.commits } = reader.read((last) => last));
    this.file = new DataFile(reader.location.disk, join(reader.location.folder, COMMIT_FILE), 'write');
    this.records = new CommitFile(this.file);
    this.log = new LogFile(this.file);
    reader.isTold = true;
  }

  get hasLogged(): boolean {
    return this.commits > this.manifest.commits;
  }

  get last(): Snapshot {
    const snapshot = this.reader.read((newest) => newest);
    if (snapshot.commit === this.commits) return snapshot;
    this.checkClaim();
    throw corrupt(`${this.file.name} has lost the last commit`);
  }

  /**
   * Comes before any write. The index must still be this writer's, and the commit that it found must be durable before
   * anything that the commit replaced is overwritten or deleted.
   */
  prepare(): void {
    this.orStop(() => {
      if (this.isPrepared) return;
      const { location } = this.reader;
      this.records.reaffirm();
      this.log.reaffirm(this.last.log);
      location.disk.syncFolder(location.folder);
      removeLeftovers(location, this.manifest.generation);
      this.isPrepared = true;
    });
  }

  /** Commits a record of the log, which must have room for it. */
  append(log: Log, payload: Uint8Array): void {
    this.orStop(() => {
      this.reader.expectCommit();
      try {
        this.log.append(log, payload);
      } catch (error) {
        // A disk that copies on write can be full even here. One whole copy is a commit, which readers may have seen.
        if (this.log.follow(log) === log) {
          this.stopped = false;
          throw error;
        }
      }
      this.file.sync();
    });
    this.commits++;
  }

  /** Makes the draft the next checkpoint, with a log of `logBytes`. It `counts` as a commit if it changes anything. */
  publish(draft: Draft, logBytes: number, counts = true): void {
    const { location } = this.reader;
    const checkpoint = this.checkpoint + 1;
    const manifest = { ...draft.finish(), commits: this.commits + Number(counts), logBytes };
    const isNew = manifest.generation === checkpoint;
    // All that the record points to must be durable before it, and so must the names of new files.
    for (const file of draft.generation.files) file.sync();
    if (logBytes > 0) {
      this.prepare();
      this.log.makeRoom(logBytes);
    }
    this.orStop(() => {
      this.file.sync();
      if (isNew) location.disk.syncFolder(location.folder);
      this.reader.expectCommit();
      this.records.write(recordOf(checkpoint, draft.settings.version, manifest));
      this.file.sync();
    });
    this.checkpoint = checkpoint;
    this.manifest = manifest;
    this.commits = manifest.commits;
    if (isNew) removeLeftovers(location, checkpoint);
  }

  removeUncommitted(): void {
    if (!this.stopped && this.claim.isHeld()) removeLeftovers(this.reader.location, this.manifest.generation);
  }

  /** The last checkpoint must have no log. */
  dropLog(): void {
    this.prepare();
    this.log.drop();
  }

  close(): void {
    this.file.close();
  }

  /** Runs steps after whose failure it is unknown what the disk holds. */
  private orStop(steps: () => void): void {
    this.checkClaim();
    this.stopped = true;
    steps();
    this.stopped = false;
  }

  private checkClaim(): void {
    if (this.claim.isHeld()) return;
    this.stopped = true;
    throw new IrError('LOCKED', 'The index was unlocked, moved or deleted under this writer; open it again.');
  }
}
