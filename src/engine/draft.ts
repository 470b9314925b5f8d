import { join } from 'node:path';
import { SizeTable } from '../alloc/size-table.js';
import { DocumentsWriter } from '../documents/documents-writer.js';
import { MAX_SMALL_TOKENS, type Segment } from '../documents/segment.js';
import { TreeWriter } from '../index/tree-writer.js';
import { ListSpace } from '../postings/list-space.js';
import { type Run, RunSpiller } from '../postings/runs.js';
import { pendingLimit, VocabularyWriter } from '../postings/vocabulary-writer.js';
import { DataFile } from '../storage/data-file.js';
import { PageWriter } from '../storage/page-writer.js';
import { addFields, type Root, writeRoots, writeSettings } from './catalog.js';
import { type FileState, writeFileStates } from './file-states.js';
import { Generation, type Location, RUNS_FILE } from './folder.js';
import { type Contents, each, emptyContents, type TreeName, TREES } from './manifest.js';
import type { Settings } from './settings.js';
import type { Snapshot } from './snapshot.js';

/** Runs wait in memory while they take less than this share of the budget, and fewer bytes than this. */
const HELD = { share: 1 / 8, bytes: 8 << 20 };

/** Changes to the files that an index covers, in the order in which they apply. */
export interface FileChanges {
  readonly roots?: Root[];
  /** Files whose documents go. */
  readonly emptied?: Iterable<string>;
  readonly segment?: Segment;
  /** Undefined forgets a file. */
  readonly states?: Iterable<[path: string, state: FileState | undefined]>;
}

/** The next commit, while it is being written into space that the last one cannot reach. */
export class Draft {
  readonly trees: Readonly<Record<TreeName, TreeWriter>>;
  readonly documents: DocumentsWriter;
  readonly vocabulary: VocabularyWriter;
  private readonly pages: PageWriter;
  private readonly space: ListSpace;
  private commit = 0;
  private runs: Run[] = [];
  private heldBytes = 0;
  private maxHeldBytes = HELD.bytes;
  private spiller: RunSpiller | undefined;
  /** The only segment so far, if that is a small one. */
  private small: Segment | undefined;

  private constructor(
    private readonly location: Location,
    readonly generation: Generation,
    base: Contents,
    readonly settings: Settings,
  ) {
    this.pages = new PageWriter(generation.pages, base);
    const trees = (this.trees = each(TREES, (name) => new TreeWriter(this.pages, base.roots[name])));
    this.space = new ListSpace(generation.postings, new SizeTable(settings.table), base.regions, trees.unused);
    this.documents = new DocumentsWriter(trees, { ...base.totals }, generation.text, settings.version);
    this.vocabulary = new VocabularyWriter(
      trees.vocabulary,
      trees.pending,
      { pendingBytes: base.pendingBytes, pendingTurn: base.pendingTurn },
      this.space,
      this.documents.view.lengths,
    );
  }

  /** Goes on from a commit, and cuts off what an unfinished one left at the ends of the files. */
  static from(location: Location, base: Contents, settings: Settings): Draft {
    const generation = new Generation(location, base.generation, base.pageSize, 'write');
    try {
      for (const [file, size] of generation.verifiedSizes(base, settings))
        if (file.stat().size > size) file.resize(size);
      return new Draft(location, generation, base, settings);
    } catch (error) {
      generation.close();
      throw error;
    }
  }

  /** Starts an empty index in new files. */
  static empty(location: Location, commit: number, settings: Settings): Draft {
    const generation = new Generation(location, commit, settings.pageSize, 'create');
    const draft = new Draft(location, generation, emptyContents(commit, settings.pageSize), settings);
    draft.begin(commit, 0);
    writeSettings(draft.trees.catalog, settings);
    return draft;
  }

  /** The bytes of the page and postings files that hold nothing, as of the last `finish`. */
  get unusedBytes(): number {
    return this.pages.unusedPages * this.settings.pageSize + this.space.unusedBytes;
  }

  /** After a failed sync the system may have dropped the bytes, so a later sync that succeeds proves nothing. */
  get syncFailed(): boolean {
    return this.generation.files.some((file) => file.syncFailed);
  }

  /** Starts the work of `commit`. Space that was freed by `reusableThrough`, or before, may be written again. */
  begin(commit: number, reusableThrough: number): void {
    this.commit = commit;
    this.pages.reuseThrough(reusableThrough);
    this.space.begin(commit, reusableThrough);
  }

  /** `memory` is the writer's budget in bytes. */
  within(memory: number): this {
    this.maxHeldBytes = Math.min(HELD.bytes, memory * HELD.share);
    return this;
  }

  append(segment: Segment): void {
    if (segment.records.count === 0) return;
    const base = this.documents.totals.count;
    addFields(this.trees.catalog, segment.fields);
    this.documents.append(segment);
    this.small = this.runs.length === 0 && this.canWait(segment) ? segment : undefined;
    if (this.runs.length === 0 || this.heldBytes + segment.run.bytes.length < this.maxHeldBytes) {
      this.heldBytes += segment.run.bytes.length;
      this.runs.push({ base, frames: [segment.run] });
      return;
    }
    this.spiller ??= new RunSpiller(new DataFile(this.location.disk, join(this.location.folder, RUNS_FILE), 'create'));
    this.runs.push(this.spiller.spill(segment.run, base));
  }

  /** Takes in the commits of the log, before any other change. */
  appendLogged({ documents, loggedLists }: Snapshot): void {
    if (loggedLists === undefined) return;
    this.documents.appendLogged(documents.logged);
    this.vocabulary.addPending(loggedLists.entries, 0, this.pendingLimit);
  }

  changeFiles({ roots, emptied = [], segment, states = [] }: FileChanges): string[] {
    const { trees, documents } = this;
    if (roots !== undefined) writeRoots(trees.catalog, roots);
    for (const path of emptied) documents.removeFile(path);
    const replaced = segment === undefined ? [] : documents.lostTo(() => this.append(segment));
    writeFileStates(trees.files, states);
    return replaced.filter(({ path }) => path === undefined).map(({ id }) => id);
  }

  /** Writes all that is still waiting, and returns the state to commit. The files are yet to be synced. */
  finish(): Contents {
    const { runs, small, vocabulary } = this;
    this.space.isBulk = this.spiller !== undefined;
    if (small !== undefined) vocabulary.addPending(small.run, runs[0].base, this.pendingLimit);
    else if (runs.length > 0) vocabulary.add(runs);
    this.dropRuns();
    this.documents.finish();
    const regions = this.space.finish();
    return {
      generation: this.generation.number,
      pageSize: this.settings.pageSize,
      regions,
      ...vocabulary.state,
      totals: { ...this.documents.totals },
      roots: each(TREES, (name) => this.trees[name].root),
      ...this.pages.finish(this.commit),
    };
  }

  close(): void {
    this.generation.close();
    this.dropRuns();
  }

  private get pendingLimit(): number {
    return pendingLimit(this.pages.usedPages * this.settings.pageSize);
  }

  /** Whether the segment is small beside the pending tree. A token takes up to about 12 bytes there. */
  private canWait({ tokens }: Segment): boolean {
    return tokens <= Math.min(MAX_SMALL_TOKENS, this.pendingLimit / 12);
  }

  private dropRuns(): void {
    const { spiller } = this;
    this.runs = [];
    this.heldBytes = 0;
    this.small = this.spiller = undefined;
    if (spiller === undefined) return;
    spiller.file.close();
    this.location.disk.remove(join(this.location.folder, RUNS_FILE));
  }
}
