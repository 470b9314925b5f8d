// The values of a field, read from their lists and then held by value and by document. Small commits add to them.
import { type Field, flatten, searchedName, textOfValue } from '../../documents/document.js';
import { fieldTag, NAME, TITLE } from '../../postings/keys.js';
import {
  IN_TABLE,
  IN_TEXT,
  isCut,
  numberOfKey,
  textKey,
  textOfKey,
  TYPED,
  type ValueKind,
  valuePrefix,
} from '../../postings/value-keys.js';
import type { Vocabulary } from '../../postings/vocabulary.js';
import { compareBytes, grown } from '../../storage/bytes.js';
import { Cache } from '../../storage/cache.js';
import type { Source } from '../source.js';

export type Scalar = string | number | boolean;

/** Values of different types are in this order. */
export const TYPES = { number: 0, date: 1, text: 2, cell: 2, boolean: 3 } as const;

/** Which lists make a column. */
const VIEWS = {
  /** As values compare and sort. */
  order: [['number', TYPED], ['number', IN_TABLE], ['date', IN_TABLE], ['text'], ['boolean']],
  /** As they were given. */
  given: [['number', TYPED], ['text'], ['cell'], ['boolean']],
  dates: [
    ['date', IN_TEXT],
    ['date', IN_TABLE],
    ['date', TYPED],
  ],
  numbers: [
    ['number', IN_TEXT],
    ['number', IN_TABLE],
    ['number', TYPED],
  ],
  texts: [['text']],
  /** Of paths: the names of their files. */
  names: [['text']],
  cells: [['cell']],
} satisfies Record<string, [kind: ValueKind, reading?: number][]>;

export type View = keyof typeof VIEWS;
/** In place of a field: the file that a document came from. */
export const FILE = Symbol('file');
type Subject = string | typeof FILE;

const CACHE_BYTES = 256 << 20;

interface Entry {
  readonly type: number;
  value: Scalar;
  /** The key, while `value` is only the start of a long text. */
  cut: Uint8Array | undefined;
  /** A document that has it. */
  readonly doc: number;
}

/** Entries as they were read, each with where its documents lie in `docs`. */
interface Reading {
  readonly entries: (Entry & { readonly from: number; readonly to: number })[];
  docs: Int32Array;
}

function compareEntries(a: Entry, b: Pick<Entry, 'type' | 'value'>): number {
  return a.type - b.type || (a.value < b.value ? -1 : a.value > b.value ? 1 : 0);
}

function isSame(a: Entry | undefined, b: Entry): boolean {
  return a !== undefined && !a.cut && !b.cut && compareEntries(a, b) === 0;
}

export class Column {
  /** Whether some values are known by their start alone, and so may be out of order. */
  doubtful = false;
  /** The documents of value i are `docs[starts[i], starts[i + 1])`. */
  starts: Int32Array = new Int32Array(1);
  docs: Int32Array = new Int32Array(0);
  private entries: Entry[] = [];
  private byDocument: { starts: Int32Array; ordinals: Int32Array } | undefined;

  constructor(
    private source: Source,
    private readonly field: Subject,
    private readonly view: View,
  ) {
    const reading = this.read(source.vocabulary, 0);
    const all = reading.entries;
    // A long text is read whole only if its start does not settle its place.
    const isLike = (other: Entry | undefined, start: string): boolean =>
      typeof other?.value === 'string' && other.value.startsWith(start);
    const close = all.filter(
      ({ cut, value }, i) =>
        cut && [all[i - 1], all[i + 1]].some((other) => isLike(other, (value as string).slice(0, -2))),
    );
    for (const entry of close) this.doubtful = !this.complete(entry);
    this.merge(reading);
  }

  /** Moves on to a later commit of the same lineage. Returns false, and is then of no use, if it must be read anew. */
  follow(source: Source): boolean {
    const { documents, vocabulary } = this.source;
    this.source = source;
    if (source.vocabulary === vocabulary) return true;
    if (this.field === 'id' || source.documents.totals.count < documents.totals.count) return false;
    if (source.documents.totals.count === documents.totals.count) return true;
    const reading = this.read(source.vocabulary.since(vocabulary), documents.totals.count);
    if (!reading.entries.every((entry) => this.complete(entry))) return false;
    this.merge(reading);
    return !this.doubtful;
  }

  /** The number of different values. Their ordinals ascend as they do. */
  get count(): number {
    return this.entries.length;
  }

  /** The ordinals of document d, ascending, are `ordinals[starts[d], starts[d + 1])`. */
  get ofDocuments(): { starts: Int32Array; ordinals: Int32Array } {
    if (this.byDocument !== undefined) return this.byDocument;
    const { docs } = this;
    const starts = new Int32Array(this.source.documents.totals.count + 2);
    const ordinals = new Int32Array(docs.length);
    for (let i = 0; i < docs.length; i++) starts[docs[i] + 2]++;
    for (let doc = 2; doc < starts.length; doc++) starts[doc] += starts[doc - 1];
    for (let ordinal = 0, i = 0; i < docs.length; i++) {
      while (i >= this.starts[ordinal + 1]) ordinal++;
      ordinals[starts[docs[i] + 1]++] = ordinal;
    }
    return (this.byDocument = { starts, ordinals });
  }

  /** Of a document's least or greatest value; -1 if it has none. */
  ordinalOf(doc: number, greatest: boolean): number {
    const { starts, ordinals } = this.ofDocuments;
    return starts[doc] === starts[doc + 1] ? -1 : ordinals[greatest ? starts[doc + 1] - 1 : starts[doc]];
  }

  /** Without stored text, a long one ends in an ellipsis. */
  valueAt(ordinal: number): Scalar {
    const entry = this.entries[ordinal];
    return this.complete(entry) ? entry.value : `${entry.value}…`;
  }

  /**
   * The ordinal of the first value at or, with `after`, past this one. Without `value`, of the first of its type.
   * It calls `onDoubt` if that depends on a value of which only the start is known.
   */
  find(type: number, value?: Scalar, after = false, onDoubt?: () => void): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      const entry = this.entries[middle];
      if (entry.cut && typeof value === 'string' && value.startsWith(entry.value as string) && !this.complete(entry))
        onDoubt?.();
      const order = value === undefined ? entry.type - type : compareEntries(entry, { type, value });
      if (order < 0 || (after && order === 0 && !entry.cut)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Takes in entries of later documents. */
  private merge(reading: Reading): void {
    const old = { entries: this.entries, starts: this.starts, docs: this.docs };
    const entries: Entry[] = [];
    const starts = new Int32Array(old.entries.length + reading.entries.length + 1);
    const docs = new Int32Array(old.docs.length + (reading.entries.at(-1)?.to ?? 0));
    let length = 0;
    let taken = 0;
    const takeOld = (end: number): void => {
      if (end <= taken) return;
      const shift = length - old.starts[taken];
      docs.set(old.docs.subarray(old.starts[taken], old.starts[end]), length);
      for (; taken < end; taken++) starts[entries.push(old.entries[taken]) - 1] = old.starts[taken] + shift;
      length = old.starts[end] + shift;
    };
    for (const entry of reading.entries.sort(compareEntries)) {
      takeOld(this.find(entry.type, entry.value, true, () => (this.doubtful = true)));
      if (!isSame(entries.at(-1), entry)) starts[entries.push(entry) - 1] = length;
      for (let i = entry.from; i < entry.to; i++) docs[length++] = reading.docs[i];
    }
    takeOld(old.entries.length);
    starts[entries.length] = length;
    this.entries = entries;
    this.starts = starts.subarray(0, entries.length + 1);
    this.docs = docs;
    this.byDocument = undefined;
  }

  /** The values of the documents from `first` on. */
  private read(vocabulary: Vocabulary, first: number): Reading {
    const { field, view } = this;
    const found: Reading = { entries: [], docs: new Int32Array(64) };
    let length = 0;
    const add = (doc: number): void => {
      if (length === found.docs.length) found.docs = grown(found.docs, length + 1);
      if (doc >= first) found.docs[length++] = doc;
    };
    for (const [kind, reading] of VIEWS[view] as [ValueKind, number?][]) {
      const prefix = valuePrefix(field === FILE ? NAME : fieldTag(field), kind, reading);
      for (const cursor = vocabulary.seek(prefix); cursor.at.startsWith(prefix); cursor.next()) {
        const from = length;
        cursor.list().forEach(add);
        if (length === from) continue;
        const { keyBytes, keyLength } = cursor.at;
        const isText = TYPES[kind] === TYPES.text;
        const value = isText
          ? textOfKey(keyBytes, prefix.length, keyLength)
          : kind === 'boolean'
            ? keyBytes[prefix.length] === 1
            : numberOfKey(keyBytes, keyLength);
        const cut = isText && isCut(keyBytes, prefix.length, keyLength) ? keyBytes.slice(0, keyLength) : undefined;
        const entry = { type: TYPES[kind], value, cut, doc: found.docs[from], from, to: length };
        if (view === 'names' && this.complete(entry)) entry.value = searchedName(entry.value as string);
        found.entries.push(entry);
      }
    }
    if (field !== 'id' || (view !== 'order' && view !== 'given')) return found;
    // Only a row has a field `id`. That of any other document is its name.
    const rows = new Set(found.docs.subarray(0, length));
    for (const [value, doc] of this.source.documents.ids()) {
      if (rows.has(doc)) continue;
      add(doc);
      found.entries.push({ type: TYPES.text, value, cut: undefined, doc, from: length - 1, to: length });
    }
    return found;
  }

  /** Reads all of a long text from a document that has it. Returns whether the entry is whole now. */
  private complete(entry: Entry): boolean {
    const { field, source } = this;
    const { cut, doc } = entry;
    if (cut === undefined || (field !== FILE && !source.stores)) return cut === undefined;
    if (field === FILE) entry.value = source.documents.record(doc).path!;
    else {
      const tag = fieldTag(field);
      const isIt = (text: string): boolean =>
        (['text', 'cell'] as const).some((kind) => compareBytes(textKey(tag, kind, text, true), cut) === 0);
      const title = tag === TITLE ? source.documents.record(doc).title : undefined;
      const stored = (): Field[] => flatten(source.documents.store.document(doc).input());
      entry.value =
        title !== undefined && isIt(title)
          ? title
          : stored()
              .find(({ name }) => fieldTag(name) === tag)!
              .values.map(textOfValue)
              .find(isIt)!;
    }
    entry.cut = undefined;
    return true;
  }
}

const columns = new WeakMap<object, Cache<string, Column>>();

export function columnOf(source: Source, field: Subject, view: View): Column {
  const { lineage } = source.vocabulary;
  if (!columns.has(lineage)) columns.set(lineage, new Cache(CACHE_BYTES));
  const cache = columns.get(lineage)!;
  const key = field === FILE ? view : `${view} ${field}`;
  const known = cache.get(key);
  // One that an error leaves between two commits must not stay.
  cache.delete(key);
  const column = known?.follow(source) ? known : new Column(source, field, view);
  cache.set(key, column, 120 * column.count + 12 * column.docs.length + 4 * source.documents.totals.count);
  return column;
}

const FILE_VIEWS = new Map<string, View>([
  ['path', 'texts'],
  ['filename', 'names'],
  ['ext', 'cells'],
  ['modified', 'dates'],
]);

/** The property of files that has a field's name, if there is one. */
export function fileColumn(source: Source, field: string): Column | undefined {
  const view = FILE_VIEWS.get(field);
  return view && columnOf(source, FILE, view);
}

/** A field's values or, if no document has any, the property of files of that name. */
export function fieldOrFileColumn(source: Source, field: string, view: View): Column {
  const own = columnOf(source, field, view);
  return own.count > 0 || field === 'modified' ? own : (fileColumn(source, field) ?? own);
}

/** The note for a column that is `doubtful`. */
export function doubtAbout(field: string): string {
  return `This index keeps no text, so long values of ${field} are compared by their start alone.`;
}
