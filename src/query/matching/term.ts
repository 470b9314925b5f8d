import { checkTime } from '../../storage/deadline.js';
import type { Address, BytesAddress } from '../../kernel/exports.js';
import { type ListPositions, listPositions } from '../../kernel/outputs.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { FieldTag } from '../../postings/keys.js';
import type { Lengths } from '../../postings/lengths.js';
import type { WordList } from '../../postings/vocabulary.js';
import { type Marks, Matcher } from './matcher.js';
import { mergedOccurrences, type Occurrences } from './occurrences.js';

/** From so many lists on, a heap of their cursors is slower than to sum them... */
const MANY_LISTS = 12;
/** ...and from so many, the set of their documents is kept, and a walk to a few of those opens only the lists it needs. */
const VERY_MANY_LISTS = 500;

/** The numbers by which the kernel knows the fields of one query. */
export class FieldNumbers {
  readonly tags: FieldTag[] = [];
  private readonly numbers = new Map<FieldTag, number>();

  of(field: FieldTag): number {
    let number = this.numbers.get(field);
    if (number === undefined) this.numbers.set(field, (number = this.tags.push(field) - 1));
    return number;
  }
}

/** What the terms of one query share. */
export interface TermContext {
  readonly kernel: Workspace;
  readonly fields: FieldNumbers;
  /** Where the kernel puts positions for JavaScript. */
  readonly output: BytesAddress;
  boostOf(field: FieldTag): number;
  lengthsOf(field: FieldTag): Lengths;
}

/** A list of a term, and what its frequencies count for if not in full. */
export interface TermList extends WordList {
  readonly share?: number;
}

/** A new term in the kernel, before the first document. There must be some list. A `summed` one has weights but no positions. */
export function openLists(
  context: TermContext,
  lists: TermList[],
  boostOf: (list: TermList) => number,
  summed = false,
): Address {
  const longest = lists.reduce((a, b) => (b.list.documentCount > a.list.documentCount ? b : a));
  const { kernel, fields } = context;
  const add = (term: Address, each: TermList, list: Address): Address => {
    const { field, placing } = each.kind;
    const lengths = context.lengthsOf(field).address;
    const count = summed ? 1 : lists.length;
    return kernel.call.addToTerm(term, count, list, lengths, boostOf(each), fields.of(field), placing);
  };
  const term = add(0, longest, longest.list.address);
  for (const each of lists) {
    if (each === longest) continue;
    if (summed) each.list.lend(kernel, (list) => add(term, each, list));
    else add(term, each, each.list.address);
  }
  return term;
}

/** A word of the query: the union of the lists of all its forms and fields. */
export class Term extends Matcher {
  /** The kernel's term through which single documents are tested; 0 until one is. */
  private walker: Address = 0;
  private expected: Set<number> | undefined;
  /** The set of its documents, if that has been worth keeping; or 0. */
  private documents: Address = 0;
  private marked: { doc: number; marks: Marks[] } | undefined;

  /** `counted` is the number of documents with the word in any field, if that is known without reading the lists. */
  constructor(
    private readonly context: TermContext,
    readonly word: string,
    readonly lists: TermList[],
    private counted?: number,
  ) {
    super(
      context.kernel,
      lists.reduce((cost, { list }) => cost + list.documentCount, 0),
      false,
    );
  }

  get documentCount(): number {
    if (this.counted !== undefined || this.lists.length < 2) return this.counted ?? this.cost;
    const set = this.collect(0, true);
    this.counted = this.kernel.call.countSet(set);
    if (this.lists.length > VERY_MANY_LISTS) this.documents = set;
    else this.kernel.call.freeSet(set);
    return this.counted;
  }

  /** A new term in the kernel, before the first document. There must be some list. */
  open(summed = false, lists = this.lists): Address {
    return openLists(this.context, lists, ({ kind, share = 1 }) => share * this.context.boostOf(kind.field), summed);
  }

  /** `expected` are the documents that will be asked about, if they are known. */
  rewind(expected?: number[]): void {
    this.walker = 0;
    this.expected = expected && this.lists.length > VERY_MANY_LISTS ? new Set(expected) : undefined;
  }

  get hasManyLists(): boolean {
    return this.lists.length > MANY_LISTS;
  }

  addTo(set: Address, wanted: Address): void {
    checkTime();
    if (this.documents !== 0) return this.kernel.call.unite(set, this.documents);
    for (const { list } of this.lists) list.addTo(this.kernel, set, wanted);
  }

  matches(doc: number): boolean {
    return this.isListed(doc);
  }

  private isListed(doc: number): boolean {
    if (this.expected?.has(doc) === false) this.rewind();
    if (this.lists.length === 0) return false;
    return this.kernel.call.seekTerm((this.walker ||= this.open(false, this.expectedLists())), doc) === doc;
  }

  /** Never none. */
  private expectedLists(): TermList[] {
    const { kernel, expected, lists } = this;
    if (expected === undefined) return lists;
    const set = kernel.call.newSet();
    for (const doc of expected) kernel.call.addDocument(set, doc);
    const hasSome = (list: Address): boolean => kernel.call.mayHaveAny(list, set) === 1;
    const some = lists.filter(({ list }, i) => i === 0 || list.lend(kernel, hasSome));
    kernel.call.freeSet(set);
    return some;
  }

  /** The sum over forms and fields of boost × frequency × length factor. */
  weightIn(doc: number): number {
    return this.isListed(doc) ? this.kernel.call.weightIn(this.walker, doc) : 0;
  }

  override mark(doc: number, marks: Marks[]): void {
    for (const inField of this.occurrences(doc)) marks.push(inField);
  }

  /** Where the word stands in each field of a document that has it. */
  occurrences(doc: number): Marks[] {
    if (this.marked?.doc === doc) return this.marked.marks;
    if (!this.matches(doc)) return [];
    const { kernel, output, fields } = this.context;
    kernel.call.readOccurrences(this.walker, doc, output);
    const byField = new Map<number, ListPositions[]>();
    for (const list of listPositions(kernel, output)) {
      if (byField.has(list.field)) byField.get(list.field)!.push(list);
      else byField.set(list.field, [list]);
    }
    const marks = [...byField].map(([field, lists]) => this.marksAt(fields.tags[field], mergedOccurrences(lists)));
    return (this.marked = { doc, marks }).marks;
  }

  marksAt(field: FieldTag, { firsts, lasts, extents }: Occurrences): Marks {
    return {
      field,
      firsts,
      lasts,
      extents,
      word: this.word,
      documentCount: this.counted ?? this.cost,
      continued: false,
    };
  }
}
