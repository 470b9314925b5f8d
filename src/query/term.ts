import { END } from '../postings/bits.js';
import { ListCursor } from '../postings/cursor.js';
import type { DocSet } from '../postings/doc-set.js';
import type { FieldTag } from '../postings/keys.js';
import type { Norms } from '../postings/list.js';
import type { WordList } from '../postings/vocabulary.js';
import { type Marks, Matcher } from './matcher.js';

/** How the occurrences in a field count towards a score. */
export interface Weighting {
  boost(field: FieldTag): number;
  norms(field: FieldTag): Norms;
}

/** With more minor lists than this, their bound is worked out once for all documents. */
const MAX_BOUNDED_LISTS = 16;

/** One of a term's lists while it is walked. */
export class Lane {
  readonly cursor: ListCursor;
  readonly field: FieldTag;
  readonly joined: boolean;
  readonly boost: number;
  readonly norms: Norms;

  constructor({ list, kind }: WordList, weighting: Weighting) {
    this.cursor = new ListCursor(list);
    this.field = kind.field;
    this.joined = kind.joined;
    this.boost = weighting.boost(kind.field);
    this.norms = weighting.norms(kind.field);
  }

  weight(): number {
    const { cursor, norms } = this;
    return this.boost * cursor.frequency() * norms.factors[norms.at(cursor.doc)];
  }

  bound(from: number, to: number): number {
    return this.boost * this.cursor.bound(from, to, this.norms);
  }
}

/**
 * A word of the query: the union of the lists of all its forms and fields. The longest list is walked directly and
 * the others through a heap, so that the usual word, with one list that matters, pays little for the rest.
 */
export class Term extends Matcher {
  /** The document that the last seek found. */
  doc = -1;
  /** Made when the term is first walked: counting alone needs no cursors. */
  private major: Lane | undefined;
  private minors: Lane[] = [];
  /** The first document of any minor list. */
  private minorDoc = -1;
  private minorBound = -1;

  /** `documentCount` is that of the word in any field, if it is known without reading the lists. */
  constructor(
    size: number,
    readonly word: string,
    readonly lists: WordList[],
    private readonly weighting: Weighting,
    private counted?: number,
  ) {
    super(
      size,
      lists.reduce((cost, { list }) => cost + list.documentCount, 0),
    );
  }

  get documentCount(): number {
    return (this.counted ??= this.lists.length > 1 ? this.collect().count() : this.cost);
  }

  /** The word has no document between the last target and this one. */
  get reached(): number {
    return this.lists.length === 0 ? END : Math.min(this.major?.cursor.doc ?? -1, this.minorDoc);
  }

  rewind(): void {
    this.doc = this.minorDoc = -1;
    this.major = undefined;
  }

  /** Moves to the first document at or after `target`. Never moves back; returns END once exhausted. */
  candidate(target: number): number {
    if (target <= this.doc) return this.doc;
    const major = this.major ?? this.start();
    if (major === undefined) return (this.doc = END);
    const doc = major.cursor.seek(target);
    return (this.doc = Math.min(doc, this.minorDoc < target ? this.seekMinors(target) : this.minorDoc));
  }

  matches(doc: number): boolean {
    return this.candidate(doc) === doc;
  }

  addTo(set: DocSet, wanted?: DocSet): void {
    for (const { list } of this.lists) list.addTo(set, wanted);
  }

  mark(doc: number, marks: Marks[]): void {
    for (const field of this.fields()) marks.push(this.occurrences(field, doc));
  }

  /** The sum over forms and fields of boost × frequency × length factor, in the current document. */
  weight(): number {
    const major = this.major!;
    const weight = major.cursor.doc === this.doc ? major.weight() : 0;
    return this.minorDoc === this.doc ? weight + this.minorWeight(0) : weight;
  }

  /** An upper bound of `weight` over documents `[from, to)`. `from` must not fall between calls. */
  bound(from: number, to: number): number {
    const major = this.major ?? this.start();
    if (major === undefined) return 0;
    const bound = major.bound(from, to);
    if (this.minorDoc >= to) return bound;
    const { minors } = this;
    if (minors.length <= MAX_BOUNDED_LISTS) return minors.reduce((sum, lane) => sum + lane.bound(from, to), bound);
    if (this.minorBound < 0) this.minorBound = minors.reduce((sum, lane) => sum + lane.bound(from, END), 0);
    return bound + this.minorBound;
  }

  /**
   * The first document in `[target, limit)` whose weight may exceed `least`, or else `limit`. It passes no later
   * document, and `candidate` must be called before the one found is read.
   */
  seekAbove(target: number, limit: number, least: number): number {
    const major = this.major ?? this.start();
    if (major === undefined) return limit;
    for (let doc = target; ; doc++) {
      const end = Math.min(limit, this.minorDoc < doc ? this.seekMinors(doc) : this.minorDoc);
      doc = major.cursor.seekAbove(doc, end, least / major.boost, major.norms);
      if (doc < end || end === limit) return doc;
      if (this.minorWeight(0) + major.bound(doc, doc + 1) > least) return doc;
    }
  }

  /** The one list that has the current document, if there is just one and its words take one position each. */
  soleLane(): Lane | undefined {
    const { doc, minors } = this;
    const lane = this.minorDoc !== doc ? this.major! : minors[0];
    if (
      this.minorDoc === doc &&
      (this.major!.cursor.doc === doc || minors[1]?.cursor.doc === doc || minors[2]?.cursor.doc === doc)
    ) {
      return undefined;
    }
    return lane.joined ? undefined : lane;
  }

  /** The fields of the current document that have the word. */
  fields(): Set<FieldTag> {
    return new Set(this.currentLanes().map((lane) => lane.field));
  }

  /** Where the word stands in one field of a document, in order. */
  occurrences(field: FieldTag, doc: number): Marks {
    const lanes = this.matches(doc) ? this.currentLanes().filter((lane) => lane.field === field) : [];
    const marks = { field, word: this.word, documentCount: this.counted ?? this.cost, continued: false };
    if (lanes.length === 1 && !lanes[0].joined) {
      const positions = lanes[0].cursor.allPositions();
      return { ...marks, firsts: positions, lasts: positions };
    }
    // A position is doubled, and its low bit tells that the word is one position long.
    const codes = lanes.flatMap(({ cursor, joined }) => cursor.allPositions().map((at) => 2 * at + (joined ? 0 : 1)));
    codes.sort((a, b) => a - b);
    return { ...marks, firsts: codes.map((code) => (code - 1) >> 1), lasts: codes.map((code) => code >> 1) };
  }

  private start(): Lane | undefined {
    const lanes = this.lists.map((list) => new Lane(list, this.weighting));
    let longest = 0;
    for (let i = 1; i < lanes.length; i++) {
      if (this.lists[i].list.documentCount > this.lists[longest].list.documentCount) longest = i;
    }
    this.major = lanes.splice(longest, 1)[0];
    this.minors = lanes;
    this.minorDoc = lanes.length === 0 ? END : -1;
    this.minorBound = -1;
    return this.major;
  }

  private seekMinors(target: number): number {
    const heap = this.minors;
    while (heap[0].cursor.doc < target) {
      const moving = heap[0];
      const doc = moving.cursor.seek(target);
      let at = 0;
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length && heap[child + 1].cursor.doc < heap[child].cursor.doc) child++;
        if (doc <= heap[child].cursor.doc) break;
        heap[at] = heap[child];
      }
      heap[at] = moving;
    }
    return (this.minorDoc = heap[0].cursor.doc);
  }

  /** The weight at `minorDoc` of the lanes under node `at` of the heap. */
  private minorWeight(at: number): number {
    const { minors } = this;
    if (at >= minors.length || minors[at].cursor.doc !== this.minorDoc) return 0;
    return minors[at].weight() + this.minorWeight(2 * at + 1) + this.minorWeight(2 * at + 2);
  }

  private currentLanes(): Lane[] {
    const { doc, major, minors } = this;
    const lanes = major?.cursor.doc === doc ? [major] : [];
    const visit = (at: number): void => {
      if (at >= minors.length || minors[at].cursor.doc !== doc) return;
      lanes.push(minors[at]);
      visit(2 * at + 1);
      visit(2 * at + 2);
    };
    visit(0);
    return lanes;
  }
}
