import { IrError } from '../errors.js';
import { Entries, REMOVE } from '../index/entries.js';
import { keyOrder } from '../index/sort.js';
import { AS_GIVEN, type TreeWriter } from '../index/tree-writer.js';
import { ByteWriter } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';
import { LENGTH_OF_CODE, writeRemoved } from './columns.js';
import { docOf, Documents, type DocumentTrees } from './documents.js';
import { type DocumentBatch, type LoggedDocuments, nothingLogged } from './logged-documents.js';
import { recordEntries } from './record-groups.js';
import { type DocumentRecord, nameKey, namePrefix } from './records.js';
import { appendChunks } from './text-store.js';
import { addLengths, type DocumentTotals } from './totals.js';

export const MAX_DOCUMENTS = 1e9;

/** Adds and removes documents, apart from their words. */
export class DocumentsWriter {
  /** The state so far, which is not to be asked for `removed`. */
  readonly view: Documents;
  private removals: number[] = [];

  constructor(
    private readonly trees: DocumentTrees<TreeWriter>,
    readonly totals: DocumentTotals,
    private readonly textFile: DataFile,
    private readonly version: number,
  ) {
    this.view = new Documents(trees, nothingLogged(totals), textFile);
  }

  /** Numbers the batch's documents from `totals.count` on. Each replaces an earlier one with its id. */
  append(batch: DocumentBatch): void {
    const base = this.totals.count;
    this.appendWithoutIds(batch);
    this.addIds(batch.records, base);
  }

  appendLogged(logged: LoggedDocuments): void {
    const { ids } = logged;
    const removals = new Entries();
    for (let i = 0; i < ids.count; i++) if (ids.flags[i] === REMOVE) removals.addEntryOf(ids, i);
    this.append(logged);
    this.remove(removals);
  }

  /** The caller fills the tree of ids. */
  appendWithoutIds({ records, lengths, chunks }: DocumentBatch): void {
    const { trees, totals } = this;
    const base = totals.count;
    if (base + records.count > MAX_DOCUMENTS)
      throw new IrError('IO', `An index holds at most ${MAX_DOCUMENTS} documents.`);
    addLengths(totals, lengths);
    const textLengths = new Uint8Array(records.count);
    const titleLengths = new Uint8Array(records.count);
    for (let i = 0; i < records.count; i++) {
      textLengths[i] = lengths[2 * i];
      titleLengths[i] = lengths[2 * i + 1];
    }
    this.view.lengths.text.append(textLengths, trees.columns);
    this.view.lengths.title.append(titleLengths, trees.columns);
    totals.storedBytes = appendChunks(this.textFile, totals.storedBytes, trees.chunks, chunks, base);
    trees.records.apply(recordEntries(records, base, this.version > 1));
  }

  /** Removes the documents with these id keys, which must ascend. */
  remove(keys: Entries): void {
    this.trees.ids.apply(keys, (old) => void (old && this.removals.push(docOf(old))));
  }

  /** Removes the document of a file, or those of its rows. */
  removeFile(path: string): void {
    const keys = new Entries();
    const consider = (key: Uint8Array, id: Uint8Array | undefined): void => {
      if (id !== undefined && this.view.record(docOf(id)).path === path) keys.addRemoval(key);
    };
    const rows = namePrefix(`${path}#`);
    for (const cursor = this.trees.ids.seek(rows); cursor.startsWith(rows); cursor.next())
      consider(cursor.key(), cursor.value());
    if (keys.count === 0) consider(nameKey(path), this.trees.ids.get(nameKey(path)));
    this.remove(keys);
  }

  /** Runs `change`, and gives the documents that it removed or replaced. */
  lostTo(change: () => void): DocumentRecord[] {
    const before = this.removals.length;
    change();
    return this.removals.slice(before).map((doc) => this.view.record(doc));
  }

  finish(): void {
    for (const doc of this.removals) this.totals.removedLength += LENGTH_OF_CODE[this.view.lengths.text.at(doc)];
    this.totals.removed += this.removals.length;
    writeRemoved(this.trees.columns, this.removals);
    this.removals = [];
  }

  private addIds(records: Entries, base: number): void {
    const order = keyOrder(records);
    const ids = new Entries(records.count, records.byteLength);
    const number = new ByteWriter();
    for (let i = 0; i < order.length; i++) {
      if (i + 1 < order.length && records.compareKey(order[i], records, order[i + 1]) === 0) {
        this.removals.push(base + order[i]);
        continue;
      }
      number.length = 0;
      number.varint(base + order[i]);
      ids.addKeyOf(records, order[i]);
      ids.extendValue(number.bytes, 0, number.length);
    }
    this.trees.ids.apply(ids, (old) => {
      if (old !== undefined) this.removals.push(docOf(old));
      return AS_GIVEN;
    });
  }
}
