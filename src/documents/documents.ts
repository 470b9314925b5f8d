import { type BTree, TreeCursor } from '../index/btree.js';
import { LayeredCursor, search } from '../index/layer.js';
import type { DocSet } from '../postings/doc-set.js';
import type { DocumentLengths } from '../postings/lengths.js';
import { ByteReader, NO_BYTES } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';
import { LengthColumn, type LengthFactor, readRemoved, TEXT_LENGTHS, TITLE_LENGTHS } from './columns.js';
import type { LoggedDocuments } from './logged-documents.js';
import { findRecord } from './record-groups.js';
import { type DocumentRecord, nameInKey, nameKey, readRecord } from './records.js';
import { TextStore } from './text-store.js';
import type { DocumentTotals } from './totals.js';

export interface DocumentTrees<Tree extends BTree> {
  /** See record-groups.ts. */
  readonly records: Tree;
  /** Id -> number, for documents that are not removed. */
  readonly ids: Tree;
  readonly columns: Tree;
  readonly chunks: Tree;
}

export function docOf(idValue: Uint8Array): number {
  return new ByteReader(idValue).varint();
}

/** The documents of one commit. */
export class Documents {
  readonly totals: DocumentTotals;
  readonly lengths: DocumentLengths<LengthColumn>;
  readonly store: TextStore;
  private recordCursor: TreeCursor | undefined;
  private removedSet: DocSet | undefined;

  /** Only those who score documents need give `factorOf`. `earlier` is of an earlier commit in the same files. */
  constructor(
    private readonly trees: DocumentTrees<BTree>,
    readonly logged: LoggedDocuments,
    textFile: DataFile,
    factorOf: LengthFactor = () => 1,
    earlier?: Documents,
  ) {
    const totals = (this.totals = logged.totals);
    const lengths = (column: number, average: number, before?: LengthColumn): LengthColumn =>
      new LengthColumn(trees.columns, column, totals.count, logged.lengths, average, factorOf, before);
    this.lengths = {
      text: lengths(TEXT_LENGTHS, totals.textLength / totals.count, earlier?.lengths.text),
      title: lengths(TITLE_LENGTHS, totals.titleLength / totals.titled, earlier?.lengths.title),
    };
    this.store = new TextStore(textFile, trees.chunks, logged, earlier?.store);
  }

  /** How many are not removed. */
  get liveCount(): number {
    return this.totals.count - this.totals.removed;
  }

  /** Whether any has stored text. This needs no settings, whose page may be damaged. */
  get haveText(): boolean {
    return this.totals.storedBytes > 0 || this.logged.chunks.length > 0;
  }

  /** Undefined when nothing is removed. */
  get removed(): DocSet | undefined {
    if (this.totals.removed === 0) return undefined;
    return (this.removedSet ??= readRemoved(this.trees.columns, this.totals.count, this.logged.removed));
  }

  record(doc: number): DocumentRecord {
    return readRecord(this.recordBytes(doc));
  }

  /** Valid until the next call. */
  recordBytes(doc: number): Uint8Array {
    const { base, records } = this.logged;
    if (doc >= base && doc < base + records.count) return records.value(doc - base);
    return findRecord((this.recordCursor ??= new TreeCursor(this.trees.records)), doc);
  }

  /** Each document that is not removed, in the order of their ids' bytes. */
  *ids(): Generator<[id: string, doc: number]> {
    const cursor = new LayeredCursor(new TreeCursor(this.trees.ids), this.logged.ids, (_, logged) => logged);
    for (cursor.seek(NO_BYTES); cursor.valid; cursor.next()) {
      if (cursor.value().length === 0) continue;
      const doc = docOf(cursor.value());
      yield [nameInKey(cursor.key()) ?? this.record(doc).id, doc];
    }
  }

  find(id: string): number | undefined {
    return this.findKey(nameKey(id));
  }

  findKey(key: Uint8Array): number | undefined {
    const logged = search(this.logged.ids, key);
    const value = logged < 0 ? this.trees.ids.get(key) : this.logged.ids.value(logged);
    return value?.length ? docOf(value) : undefined;
  }
}
