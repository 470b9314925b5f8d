import type { DocumentInput } from '../documents/document.js';
import { SegmentBuilder } from '../documents/segment.js';
import { codeOf, IrError, messageOf } from '../errors.js';
import { Claims, type WriterClaim } from '../storage/claims.js';
import { hasRoom } from '../storage/commit-log.js';
import { Analyzer } from '../text/analyzer.js';
import { Batch } from './batch.js';
import { Committer } from './committer.js';
import { copyLiveDocuments, needsCompaction } from './compact.js';
import { Draft, type FileChanges } from './draft.js';
import type { Location } from './folder.js';
import { encodeLogged, logBytesFor } from './logged-commit.js';
import type { Reader } from './reader.js';
import type { Settings } from './settings.js';
import { runAtOnce, type Steps } from './steps.js';

const MAX_UNSYNCED_BYTES = 4 << 20;

/** The only writer of an index: it gathers changes, and commits them. Its owner holds the writer's claim. */
export class Writer {
  private readonly location: Location;
  private readonly committer: Committer;
  private knownSettings: Settings | undefined;
  private knownAnalyzer: { settings: Settings; analyzer: Analyzer } | undefined;
  /** Kept from commit to commit, since it holds the free lists. */
  private draft: Draft | undefined;
  private drafting = false;
  /** Whether it has made a commit that a log could have held. The second opens one: a single commit would gain nothing. */
  private hasSmallCommits = false;
  /** The changes that are not yet in the draft. */
  private batch: Batch;
  /** Why the changes since the last commit are lost. */
  private failure: unknown;
  private compacts = true;

  /** `memory` is in bytes. */
  constructor(
    private readonly reader: Reader,
    claim: WriterClaim,
    readonly memory: number,
  ) {
    this.location = reader.location;
    this.batch = this.newBatch();
    this.committer = new Committer(reader, claim);
  }

  /** Those of the commit being written. They are read on first use, so that a rebuild can replace damaged ones. */
  get settings(): Settings {
    return this.draft?.settings ?? (this.knownSettings ??= this.reader.read((snapshot) => snapshot.settings));
  }

  get analyzer(): Analyzer {
    const { settings } = this;
    if (this.knownAnalyzer?.settings !== settings) this.knownAnalyzer = { settings, analyzer: new Analyzer(settings) };
    return this.knownAnalyzer.analyzer;
  }

  get hasChanges(): boolean {
    return this.drafting || !this.batch.isEmpty;
  }

  /** Whether some uncommitted changes have gone to the files. No others can then be committed without them. */
  get hasSpilled(): boolean {
    return this.drafting;
  }

  /** With `spills` off, the changes stay in memory however many they are. */
  add(input: DocumentInput, spills = true): void {
    this.checkUsable();
    try {
      this.batch.add(input);
    } catch (error) {
      if (codeOf(error) !== 'INVALID_DOCUMENT') this.fail(error);
      throw error;
    }
    if (spills && this.batch.isLarge) this.edit(() => {});
  }

  remove(id: string): void {
    this.checkUsable();
    this.batch.remove(id);
  }

  newBatch(): Batch {
    return new Batch(() => new SegmentBuilder(this.analyzer, this.settings.store), this.memory / 2);
  }

  /** Takes out the uncommitted changes, none of which may have spilled, for `commitApart`. */
  takeBatch(): Batch {
    this.checkUsable();
    const { batch } = this;
    this.batch = this.newBatch();
    return batch;
  }

  /** Throws unless `commitApart` can be tried. */
  checkApart(): void {
    if (this.committer.stopped) this.checkUsable();
    if (!this.hasSpilled) return;
    throw new IrError(
      'UNCOMMITTED',
      'The index has more uncommitted changes than a transaction can set aside; call commit() or rollback() first.',
    );
  }

  /** Commits `batch` alone. The writer's own changes go on waiting, whatever comes of that. */
  commitApart(batch: Batch): void {
    this.checkApart();
    const own = { batch: this.batch, failure: this.failure };
    this.batch = batch;
    this.failure = undefined;
    try {
      this.commitChanges();
    } finally {
      this.batch = own.batch;
      if (!this.committer.stopped) this.failure = own.failure;
    }
  }

  /** Applies what a look at some files found. Returns the ids of documents from no file that `segment` replaced. */
  changeFiles(changes: FileChanges): string[] {
    return this.edit((draft) => draft.changeFiles(changes));
  }

  /** Changes the draft, which by then has every earlier addition and removal. If that fails, all changes are lost. */
  edit<T>(change: (draft: Draft) => T): T {
    this.checkUsable();
    return this.orFail(() => {
      const draft = this.begin();
      this.batch.applyTo(draft);
      return change(draft);
    });
  }

  /** Makes the next commit an index that starts empty, in new files. There must be no changes. */
  restart(settings: Settings): void {
    this.checkUsable();
    this.dropDraft();
    this.orFail(() => {
      this.committer.prepare();
      this.draft = Draft.empty(this.location, this.committer.checkpoint + 1, settings).within(this.memory);
    });
    this.drafting = true;
  }

  /** Commits, and then compacts at once if that is due. */
  commit(): void {
    this.commitChanges();
    runAtOnce(this.dueCompaction());
  }

  commitChanges(): void {
    this.checkUsable();
    // A caller that finds its work already done relies on the last commit, which a killed writer may not have synced.
    if (!this.hasChanges) return this.orFail(() => this.committer.prepare());
    const logBytes = this.orFail(() => this.tryLog());
    if (logBytes !== undefined) this.edit((draft) => this.publish(draft, logBytes));
  }

  /** Whether the last commit of this writer left too much dead weight. */
  get isCompactionDue(): boolean {
    if (!this.compacts || this.committer.stopped || this.drafting || this.draft === undefined) return false;
    return needsCompaction(this.committer.manifest, this.settings, this.draft.unusedBytes);
  }

  *dueCompaction(): Steps {
    try {
      if (this.isCompactionDue) yield* this.compaction(this.settings);
    } catch {
      // The commit stands. `check` notes that compaction is overdue, and `compact` gives the cause.
      this.compacts = false;
    }
  }

  /**
   * Copies the last commit into new files, with `settings` that may differ in the size table. Between its steps changes
   * may be gathered and rolled back, but none may spill or be committed.
   */
  *compaction(settings: Settings): Steps {
    this.checkApart();
    if (this.committer.hasLogged) {
      this.closeLog();
      yield;
    }
    this.dropDraft();
    let draft: Draft | undefined;
    try {
      this.committer.prepare();
      draft = Draft.empty(this.location, this.committer.checkpoint + 1, settings).within(this.memory);
      for (const _ of copyLiveDocuments(this.committer.last, draft)) {
        // Syncing all at the end would be one long step.
        for (const file of draft.generation.files) if (file.unsyncedBytes > MAX_UNSYNCED_BYTES) file.sync();
        yield;
      }
      this.publish(draft, 0);
      this.draft = draft;
    } catch (error) {
      this.abandon(draft, error);
      throw error;
    }
  }

  rollback(): void {
    if (!this.committer.stopped) this.failure = undefined;
    this.batch = this.newBatch();
    if (!this.drafting) return;
    this.dropDraft();
    this.committer.removeUncommitted();
  }

  /** Leaves the index without a log, so that it is quick to open. */
  close(): void {
    const { committer } = this;
    try {
      if (committer.stopped || this.drafting) return;
      if (committer.manifest.logBytes > 0) this.closeLog();
      if (committer.isPrepared) committer.dropLog();
    } catch (error) {
      // The log holds its commits as safely.
      if (codeOf(error) === undefined) throw error;
    } finally {
      this.dropDraft();
      committer.close();
    }
  }

  /** Commits the changes to the log, if they can go there. Otherwise returns the size of log that should follow them. */
  private tryLog(): number | undefined {
    const part = this.drafting ? undefined : this.batch.asOnePart();
    if (!this.committer.isPrepared) this.committer.prepare();
    const { last } = this.committer;
    const payload = part && encodeLogged(part, last);
    if (payload === undefined) return 0;
    const wanted = this.hasSmallCommits;
    this.hasSmallCommits = true;
    if (!hasRoom(last.log, payload)) return wanted ? logBytesFor(last.manifest) : 0;
    this.committer.append(last.log, payload);
    this.batch = this.newBatch();
    return undefined;
  }

  private publish(draft: Draft, logBytes: number, counts?: boolean): void {
    this.committer.publish(draft, logBytes, counts);
    this.drafting = false;
    this.knownSettings = draft.settings;
  }

  /** Makes a checkpoint of the last commit, without a log. The changes that wait in memory stay there. */
  private closeLog(): void {
    try {
      this.publish(this.begin(), 0, false);
    } catch (error) {
      this.abandon(this.draft, error);
      throw error;
    }
  }

  /** Gives up a draft that had none of the waiting changes. */
  private abandon(draft: Draft | undefined, error: unknown): void {
    this.committer.stopped ||= draft?.syncFailed ?? false;
    if (this.committer.stopped) this.failure = error;
    this.draft = draft;
    this.dropDraft();
    this.committer.removeUncommitted();
  }

  private begin(): Draft {
    this.committer.prepare();
    if (this.drafting) return this.draft!;
    const { checkpoint, manifest } = this.committer;
    const held = new Claims(this.location.disk, this.location.folder).heldCommits();
    this.draft ??= Draft.from(this.location, manifest, this.settings).within(this.memory);
    this.drafting = true;
    // What a checkpoint freed is reachable only from earlier ones. Readers of older files hold nothing in these.
    this.draft.begin(checkpoint + 1, Math.min(checkpoint, ...held.filter((number) => number >= manifest.generation)));
    this.draft.appendLogged(this.committer.last);
    return this.draft;
  }

  private orFail<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  private fail(error: unknown): void {
    this.committer.stopped ||= this.draft?.syncFailed ?? false;
    try {
      this.rollback();
    } finally {
      this.failure = error;
    }
  }

  private checkUsable(): void {
    if (this.failure === undefined) return;
    const outcome = this.committer.stopped
      ? 'stopped this writer; close the index and open it again, which also shows whether its last commit stands'
      : 'lost the changes since the last commit; call rollback() and make them again';
    const cause = messageOf(this.failure).replace(/\.$/, '');
    throw new IrError('IO', `An earlier failure (${cause}) ${outcome}.`, { cause: this.failure });
  }

  private dropDraft(): void {
    const { draft } = this;
    this.draft = undefined;
    this.drafting = false;
    draft?.close();
  }
}
