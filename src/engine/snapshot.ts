import { dirname, relative, resolve, sep } from 'node:path';
import { Documents } from '../documents/documents.js';
import { loggedWith, nothingLogged } from '../documents/logged-documents.js';
import { BTree } from '../index/btree.js';
import { NAME_FIELD } from '../postings/keys.js';
import { LoggedLists } from '../postings/logged-lists.js';
import { Vocabulary } from '../postings/vocabulary.js';
import { lengthFactor } from '../query/ranking/bm25.js';
import type { Explanation } from '../query/results.js';
import type { SearchSource } from '../query/source.js';
import { type Log, payloadOf } from '../storage/commit-log.js';
import { Analyzer } from '../text/analyzer.js';
import { hasField, readFields, readRoots, readSettings, type Root } from './catalog.js';
import { type FileState, KnownFiles } from './file-states.js';
import type { Generation } from './folder.js';
import { isSameFile } from './freshness.js';
import { findHome, realPath } from './home.js';
import { decodeLogged } from './logged-commit.js';
import { each, type Manifest, type TreeName, TREES } from './manifest.js';
import type { Settings } from './settings.js';

/** An absolute path with `/`, also at its end. */
const asFolder = (path: string): string => path.replaceAll(sep, '/').replace(/\/?$/, '/').normalize();

/** One commit, for reading: a checkpoint, and the commits of its log. Opening it reads nothing. */
export class Snapshot implements SearchSource {
  /** As of the checkpoint. */
  readonly trees: Readonly<Record<TreeName, BTree>>;
  readonly vocabulary: Vocabulary;
  readonly documents: Documents;
  readonly loggedLists: LoggedLists | undefined;
  private knownSettings: Settings | undefined;
  private knownAnalyzer: Analyzer | undefined;
  private knownBase: string | undefined;

  /** What never changes within a generation is taken over from `earlier`. */
  constructor(
    readonly folder: string,
    readonly generation: Generation,
    readonly manifest: Manifest,
    readonly log: Log,
    earlier?: Snapshot,
  ) {
    const before = earlier?.generation === generation && earlier.checkpoint <= log.checkpoint ? earlier : undefined;
    const continued = before?.checkpoint === log.checkpoint ? before : undefined;
    const trees = continued?.trees ?? each(TREES, (name) => new BTree(generation.pages, manifest.roots[name]));
    let logged = continued?.documents.logged ?? nothingLogged(manifest.totals);
    let lists = continued?.loggedLists;
    for (const record of log.records.slice(continued?.log.records.length)) {
      const commit = decodeLogged(payloadOf(record));
      lists = new LoggedLists(lists, commit.run, logged.totals.count);
      logged = loggedWith(logged, commit);
    }
    this.trees = trees;
    this.loggedLists = lists;
    this.vocabulary = new Vocabulary(trees.vocabulary, trees.pending, lists, generation.postings, before?.vocabulary);
    this.documents = new Documents(trees, logged, generation.text, lengthFactor, before?.documents);
    this.knownSettings = before?.knownSettings;
    this.knownAnalyzer = before?.knownAnalyzer;
  }

  /** The number of its commit record, by which space is claimed and freed. */
  get checkpoint(): number {
    return this.log.checkpoint;
  }

  /** How many commits the index has had. */
  get commit(): number {
    return this.manifest.commits + this.log.records.length;
  }

  get settings(): Settings {
    return (this.knownSettings ??= readSettings(this.trees.catalog));
  }

  get analyzer(): Analyzer {
    return (this.knownAnalyzer ??= new Analyzer(this.settings));
  }

  get stores(): boolean {
    return this.settings.store;
  }

  roots(): Root[] {
    return readRoots(this.trees.catalog);
  }

  knownFiles(): KnownFiles {
    return new KnownFiles(this.trees.files);
  }

  hasField(name: string): boolean {
    if (name === 'title' || name === 'body' || hasField(this.trees.catalog, name)) return true;
    return name === NAME_FIELD && this.settings.version > 1;
  }

  fields(): string[] {
    return readFields(this.trees.catalog);
  }

  shownPath(path: string): string {
    const { base } = this;
    return base === process.cwd() && process.platform !== 'win32' ? path : relative('', resolve(base, path));
  }

  absolutePath(path: string): string {
    return resolve(this.base, path);
  }

  isAtHome(): boolean {
    return asFolder(realPath(process.cwd())).startsWith(asFolder(realPath(this.base)));
  }

  pathsUnder(place: string): (path: string) => string | undefined {
    // Either may be reached through a link.
    const spellings = (path: string): string[] => [...new Set([path, realPath(path)].map(asFolder))];
    const [bases, places] = [spellings(this.base), spellings(place)];
    return (path) => {
      for (const base of bases) {
        const absolute = /^[./]|[^ -9;-~]/.test(path) ? asFolder(resolve(base, path)) : `${base}${path}/`;
        const outer = places.find((folder) => absolute.startsWith(folder));
        if (outer !== undefined) return absolute.slice(outer.length, -1);
      }
      return undefined;
    };
  }

  isUnchanged(path: string, modified?: number): boolean {
    return isSameFile(this.absolutePath(path), this.stateOf(path), modified);
  }

  fileSize(path: string): number | undefined {
    return this.stateOf(path)?.size;
  }

  reads(): Explanation['reads'] {
    const { pages, postings, text } = this.generation;
    return { pagesVisited: pages.visits, pages: pages.file.reads, blocks: postings.reads, chunks: text.reads };
  }

  /** The folder that stored paths count from. */
  private get base(): string {
    const { catalog, files } = this.trees;
    return (this.knownBase ??= dirname(findHome(this.folder, readRoots(catalog), files).homes[0]));
  }

  /** Undefined unless this index has read the whole file itself. */
  private stateOf(path: string): FileState | undefined {
    const state = this.knownFiles().take(path);
    return state !== undefined && state.size >= 0 ? state : undefined;
  }
}
