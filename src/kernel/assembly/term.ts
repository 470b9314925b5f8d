import { END, OF_WORDS } from '../shared';
import { Cursor } from './cursor';
import { Lengths } from './lengths';
import { List } from './list';
import { allocate, Bytes, intAt, setInt, takeBack } from './memory';
import { addDocument, documentCount, has, newSet, nextIn } from './sets';

/** With more minor lists than this, their bound is the same for all documents. */
const MAX_BOUNDED_LISTS = 16;

function cursorAt(array: usize, i: i32): Cursor {
  return changetype<Cursor>(intAt(array, i));
}

/**
 * A word of a query: the union of the lists of all its forms and fields. The longest list is walked directly and
 * the others through a heap, so that the usual word, with one list that matters, pays little for the rest.
 */
@unmanaged
export class Term {
  /** No document has more weight in the minor lists. */
  private minorBound: f64 = 0;
  /** The document that the last seek found. */
  doc: i32 = -1;
  private minors: usize;
  private minorCount: i32 = 0;
  /** The first document of any minor list. */
  private minorDoc: i32 = END;
  /** If the minor lists have been summed: the set of their documents, and the weight of each. They then have no cursors. */
  private summed: usize = 0;
  private weights: usize = 0;
  /** The cursors that `gather` found, and then those of one field. */
  current: usize;
  currentCount: i32 = 0;
  private reading: usize;
  private readingCount: i32 = 0;

  constructor(
    public major: Cursor,
    lists: i32,
  ) {
    this.minors = allocate(<usize>lists * 12);
    this.current = this.minors + ((<usize>lists) << 2);
    this.reading = this.current + ((<usize>lists) << 2);
  }

  addMinor(cursor: Cursor): void {
    setInt(this.minors, this.minorCount++, changetype<i32>(cursor));
    this.minorDoc = -1;
  }

  /** Adds up a minor list's weights at once. A term that is only scored is quicker so, if its lists are many. */
  sumMinor(cursor: Cursor): void {
    if (this.summed === 0) {
      this.summed = newSet();
      this.weights = allocate((<usize>documentCount) << 3);
      this.minorDoc = -1;
    }
    let most = this.minorBound;
    for (let doc = cursor.seek(0); doc !== END; doc = cursor.seek(doc + 1)) {
      const at = this.weights + ((<usize>doc) << 3);
      const weight = (has(this.summed, doc) ? load<f64>(at) : 0) + cursor.weight();
      store<f64>(at, weight);
      addDocument(this.summed, doc);
      most = max(most, weight);
    }
    this.minorBound = most;
    takeBack(changetype<usize>(cursor));
  }

  /** The word has no document between the last target and this one. */
  @inline get reached(): i32 {
    return min(this.major.doc, this.minorDoc);
  }

  /** Moves to the first document at or after `target`. Never moves back; returns END once exhausted. */
  @inline seek(target: i32): i32 {
    if (target <= this.doc) return this.doc;
    return (this.doc = min(this.major.seek(target), this.minorDoc < target ? this.seekMinors(target) : this.minorDoc));
  }

  /** The sum of its lists' weights in the current document. */
  @inline weight(): f64 {
    const weight = this.major.doc === this.doc ? this.major.weight() : 0;
    return this.minorDoc === this.doc ? weight + this.minorWeight(0) : weight;
  }

  /** Must come before `bound` and `seekAbove`. */
  setBounds(): void {
    this.major.list.setBounds(this.major.lengths);
    for (let i = 0; i < this.minorCount; i++) {
      const cursor = cursorAt(this.minors, i);
      cursor.list.setBounds(cursor.lengths);
      this.minorBound += cursor.boost * cursor.list.bound;
    }
  }

  /** An upper bound of `weight` over documents `[from, to)`. `from` must not fall between calls. */
  bound(from: i32, to: i32): f64 {
    let bound = this.major.bound(from, to);
    if (this.minorDoc >= to) return bound;
    if (this.summed !== 0 || this.minorCount > MAX_BOUNDED_LISTS) return bound + this.minorBound;
    for (let i = 0; i < this.minorCount; i++) bound += cursorAt(this.minors, i).bound(from, to);
    return bound;
  }

  /**
   * The first document in `[target, limit)` whose weight may exceed `least`, or else `limit`. It passes no later
   * document, and `seek` must be called before the one found is read.
   */
  seekAbove(target: i32, limit: i32, least: f64): i32 {
    const major = this.major;
    let doc = target;
    while (true) {
      const end = min(limit, this.minorDoc < doc ? this.seekMinors(doc) : this.minorDoc);
      doc = major.seekAbove(doc, end, least);
      if (doc < end || end === limit) return doc;
      if (this.minorWeight(0) + major.bound(doc, doc + 1) > least) return doc;
      doc++;
    }
  }

  get hasOneList(): bool {
    return this.minorCount === 0;
  }

  /** The cursor of the current document, if it is the only one there; otherwise 0. */
  @inline sole(): usize {
    if (this.minorDoc !== this.doc) return changetype<usize>(this.major);
    this.gather();
    return this.currentCount === 1 ? <usize>intAt(this.current, 0) : 0;
  }

  /** Lists in `current` the cursors that are at the current document. */
  gather(): void {
    this.currentCount = 0;
    if (this.major.doc === this.doc) setInt(this.current, this.currentCount++, changetype<i32>(this.major));
    this.gatherMinors(0);
  }

  @inline currentCursor(i: i32): Cursor {
    return cursorAt(this.current, i);
  }

  /** After `gather`: starts the positions of all forms in one field, as whole words. */
  startPositions(field: i32): void {
    this.readingCount = 0;
    for (let i = 0; i < this.currentCount; i++) {
      const cursor = this.currentCursor(i);
      if (cursor.field !== field || cursor.placing !== OF_WORDS) continue;
      cursor.startPositions();
      setInt(this.reading, this.readingCount++, changetype<i32>(cursor));
    }
  }

  /** The first position at or after `target`, or END. Never moves back. */
  seekPosition(target: i32): i32 {
    let least = END;
    for (let i = 0; i < this.readingCount; i++) least = min(least, cursorAt(this.reading, i).seekPosition(target));
    return least;
  }

  seekMinors(target: i32): i32 {
    if (this.summed !== 0) return (this.minorDoc = nextIn(this.summed, target));
    const heap = this.minors;
    const count = this.minorCount;
    for (let moving = cursorAt(heap, 0); moving.doc < target; moving = cursorAt(heap, 0)) {
      const doc = moving.advance(target);
      let at = 0;
      for (let child = 1; child < count; at = child, child = 2 * at + 1) {
        if (child + 1 < count && cursorAt(heap, child + 1).doc < cursorAt(heap, child).doc) child++;
        if (doc <= cursorAt(heap, child).doc) break;
        setInt(heap, at, intAt(heap, child));
      }
      setInt(heap, at, changetype<i32>(moving));
    }
    return (this.minorDoc = cursorAt(heap, 0).doc);
  }

  /** The weight at `minorDoc` of the cursors under node `at` of the heap. */
  minorWeight(at: i32): f64 {
    if (this.summed !== 0) return load<f64>(this.weights + ((<usize>this.minorDoc) << 3));
    if (at >= this.minorCount || cursorAt(this.minors, at).doc !== this.minorDoc) return 0;
    return cursorAt(this.minors, at).weight() + this.minorWeight(2 * at + 1) + this.minorWeight(2 * at + 2);
  }

  gatherMinors(at: i32): void {
    if (at >= this.minorCount || cursorAt(this.minors, at).doc !== this.doc) return;
    setInt(this.current, this.currentCount++, intAt(this.minors, at));
    this.gatherMinors(2 * at + 1);
    this.gatherMinors(2 * at + 2);
  }
}

/**
 * Adds a list to a term, and returns the term. The first and longest list is added to 0, with the number of all.
 * If that is 1, the others are summed, and the term has no positions.
 */
export function addToTerm(
  term: usize,
  lists: i32,
  list: List,
  lengths: Lengths,
  boost: f64,
  field: i32,
  placing: i32,
): usize {
  const cursor = new Cursor(list, lengths);
  cursor.boost = boost;
  cursor.field = field;
  cursor.placing = placing;
  if (term === 0) return changetype<usize>(new Term(cursor, lists));
  if (lists === 1) changetype<Term>(term).sumMinor(cursor);
  else changetype<Term>(term).addMinor(cursor);
  return term;
}

export function seekTerm(term: Term, target: i32): i32 {
  return term.seek(target);
}

/** The weight in `doc`, which is 0 if it does not have the word. */
export function weightIn(term: Term, doc: i32): f64 {
  return term.seek(doc) === doc ? term.weight() : 0;
}

/** Replaces the contents of `out`: for each list that has `doc`, its field, its placing, the frequency and the positions. */
export function readOccurrences(term: Term, doc: i32, out: Bytes): void {
  out.length = 0;
  if (term.seek(doc) !== doc) return;
  term.gather();
  for (let i = 0; i < term.currentCount; i++) {
    const cursor = term.currentCursor(i);
    out.int(cursor.field);
    out.int(cursor.placing);
    out.int(cursor.frequency());
    cursor.startPositions();
    while (cursor.nextPosition() !== END) out.int(cursor.position);
  }
}
