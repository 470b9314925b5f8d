// The common positional operators: a phrase of plain words, and two plain words within a distance or a unit.
// JavaScript decides all other shapes, and the documents that can match only through a variant or a broken word.
import { END, OF_WORDS, PHRASE, SAME_UNIT } from '../shared';
import { Cursor } from './cursor';
import { accepts } from './host';
import { allocate, Bytes, intAt, setInt } from './memory';
import { nextIn } from './sets';
import { Term } from './term';

/** Sorting a term's cursors by field takes quadratic time here, and linear time in the host. */
const MAX_CURSORS = 256;

@unmanaged
export class Proximity {
  /** The terms, a phrase's rarest first; their offsets in the phrase; and the one cursor of each, where it has one. */
  terms: usize;
  offsets: usize;
  cursors: usize;
  count: i32 = 0;
  /** Whether each term is one list, of whole words and of the same field, so that `cursors` never changes. */
  direct: bool = true;
  /** For SAME_UNIT: a term whose positions are where units start, or 0 if there are none. */
  units: Term = changetype<Term>(0);
  /** Whether `gather` met a cursor that is not of whole words. */
  hasOthers: bool = false;

  /** `handle` is of the host's own test. */
  constructor(
    terms: i32,
    public distance: i32,
    public ordered: bool,
    public handle: i32,
  ) {
    this.terms = allocate(<usize>terms * 12);
    this.offsets = this.terms + ((<usize>terms) << 2);
    this.cursors = this.offsets + ((<usize>terms) << 2);
  }

  @inline term(i: i32): Term {
    return changetype<Term>(intAt(this.terms, i));
  }

  /** Whether `doc`, at which all terms must be, matches. */
  matchesHere(doc: i32): bool {
    let field = -1;
    for (let i = 0; i < this.count; i++) {
      const cursor = changetype<Cursor>(this.term(i).sole());
      if (changetype<usize>(cursor) === 0 || cursor.placing !== OF_WORDS || (i > 0 && cursor.field !== field))
        return this.matchesInAnyField(doc);
      field = cursor.field;
      setInt(this.cursors, i, changetype<i32>(cursor));
    }
    for (let i = 0; i < 2; i++) changetype<Cursor>(intAt(this.cursors, i)).startPositions();
    return this.matchesInCursors(doc);
  }

  /** The first two cursors must have their positions started. */
  @inline matchesInCursors(doc: i32): bool {
    const cursors = this.cursors;
    if (this.distance === SAME_UNIT)
      return this.sharesUnit<Cursor>(cursors, doc, changetype<Cursor>(intAt(cursors, 0)).field);
    if (this.distance !== PHRASE) return areNear<Cursor>(cursors, this.distance, this.ordered);
    return nextPhrase<Cursor>(cursors, this.offsets, this.count, 0, 2) !== END;
  }

  matchesInAnyField(doc: i32): bool {
    if (!this.gather()) return accepts(this.handle, doc);
    for (let i = 0; i < this.term(0).currentCount; i++) {
      if (!this.startField(i)) continue;
      const count = this.count;
      if (this.distance === PHRASE) {
        if (nextPhrase<Term>(this.terms, this.offsets, count, 0, count) !== END) return true;
      } else if (this.distance === SAME_UNIT) {
        if (this.sharesUnit<Term>(this.terms, doc, this.term(0).currentCursor(i).field)) return true;
      } else if (areNear<Term>(this.terms, this.distance, this.ordered)) return true;
    }
    return this.hasOthers && accepts(this.handle, doc);
  }

  /** Whether two words, whose positions in a field have been started, stand in one unit. */
  sharesUnit<Word>(words: usize, doc: i32, field: i32): bool {
    const left = changetype<Word>(intAt(words, 0));
    const right = changetype<Word>(intAt(words, 1));
    const units = this.units;
    const isDivided = changetype<usize>(units) !== 0 && units.seek(doc) === doc;
    if (isDivided) {
      units.gather();
      units.startPositions(field);
    }
    let from = 0;
    while (true) {
      const a = left.seekPosition(from);
      const b = a === END ? END : right.seekPosition(this.ordered ? a + 1 : from);
      if (b === END) return false;
      // An occurrence that fits both sides needs another on either.
      const second = a === b ? min(left.seekPosition(a + 1), right.seekPosition(a + 1)) : max(a, b);
      from = isDivided ? units.seekPosition(min(a, b) + 1) : END;
      if (second < from) return true;
      if (from === END) return false;
    }
  }

  /** Gathers the cursors of each term. Returns false if they are too many. */
  gather(): bool {
    this.hasOthers = false;
    for (let i = 0; i < this.count; i++) {
      const term = this.term(i);
      term.gather();
      if (term.currentCount > MAX_CURSORS) return false;
      for (let j = 0; j < term.currentCount; j++) if (term.currentCursor(j).placing !== OF_WORDS) this.hasOthers = true;
    }
    return true;
  }

  /** Starts the positions of whole words in the field of the first term's cursor i, unless an earlier cursor had that field. */
  startField(i: i32): bool {
    const field = this.term(0).currentCursor(i).field;
    for (let j = 0; j < i; j++) if (this.term(0).currentCursor(j).field === field) return false;
    for (let j = 0; j < this.count; j++) this.term(j).startPositions(field);
    return true;
  }
}

/** The first start of the phrase at or after `start`, or END. Only the first `started` words have their positions started. */
function nextPhrase<Word>(words: usize, offsets: usize, count: i32, start: i32, started: i32): i32 {
  const first = changetype<Word>(intAt(words, 0));
  const second = changetype<Word>(intAt(words, 1));
  const firstOffset = intAt(offsets, 0);
  const secondOffset = intAt(offsets, 1);
  while (true) {
    let position = first.seekPosition(start + firstOffset);
    if (position === END) return END;
    start = position - firstOffset;
    let offset = secondOffset;
    position = second.seekPosition(start + offset);
    for (let i = 2; position === start + offset; i++) {
      if (i === count) return start;
      if (i === started) changetype<Cursor>(intAt(words, started++)).startPositions();
      offset = intAt(offsets, i);
      position = changetype<Word>(intAt(words, i)).seekPosition(start + offset);
    }
    if (position === END) return END;
    start = position - offset;
  }
}

function areNear<Word>(words: usize, distance: i32, ordered: bool): bool {
  const left = changetype<Word>(intAt(words, 0));
  const right = changetype<Word>(intAt(words, 1));
  const before = ordered ? -1 : distance + 1;
  let from = 0;
  while (true) {
    const a = left.seekPosition(from);
    if (a === END) return false;
    let b = right.seekPosition(max(0, a - before));
    // An occurrence that fits both sides is not near itself, but can be near the next one on either side.
    if (b === a) {
      if (left.seekPosition(a + 1) - b <= before) return true;
      b = right.seekPosition(a + 1);
    }
    if (b === END) return false;
    if (b - a <= distance + 1) return true;
    from = b - distance - 1;
  }
}

export function newProximity(terms: i32, distance: i32, ordered: bool, handle: i32): Proximity {
  return new Proximity(terms, distance, ordered, handle);
}

export function addToProximity(proximity: Proximity, term: Term, offset: i32): void {
  setInt(proximity.terms, proximity.count, changetype<i32>(term));
  setInt(proximity.cursors, proximity.count, changetype<i32>(term.major));
  if (!term.hasOneList || term.major.placing !== OF_WORDS || term.major.field !== proximity.term(0).major.field)
    proximity.direct = false;
  setInt(proximity.offsets, proximity.count++, offset);
}

export function setUnits(proximity: Proximity, units: Term): void {
  proximity.units = units;
}

/** `doc` must not fall between calls. */
export function matchesProximity(proximity: Proximity, doc: i32): bool {
  for (let i = 0; i < proximity.count; i++) if (proximity.term(i).seek(doc) !== doc) return false;
  return proximity.matchesHere(doc);
}

/** Tests up to `most` of `candidates`, which must have every term, from `doc` on. Returns where to go on, or END. */
export function addProximity(proximity: Proximity, set: usize, candidates: usize, doc: i32, most: i32): i32 {
  for (doc = nextIn(candidates, doc); doc !== END && most > 0; doc = nextIn(candidates, doc + 1), most--) {
    let matches = false;
    if (proximity.direct) {
      changetype<Cursor>(intAt(proximity.cursors, 0)).startPositionsAt(doc);
      changetype<Cursor>(intAt(proximity.cursors, 1)).startPositionsAt(doc);
      for (let i = 2; i < proximity.count; i++) changetype<Cursor>(intAt(proximity.cursors, i)).advance(doc);
      matches = proximity.matchesInCursors(doc);
    } else matches = matchesProximity(proximity, doc);
    store<u8>(set + (doc >> 3), (<i32>load<u8>(set + (doc >> 3))) | (i32(matches) << (doc & 7)));
  }
  return doc;
}

/**
 * Replaces the contents of `out`: for each field of `doc` that may have the phrase, the field, the number of matches
 * and the start of each. Returns false, instead, if only the host can tell.
 */
export function readPhrases(proximity: Proximity, doc: i32, out: Bytes): bool {
  out.length = 0;
  for (let i = 0; i < proximity.count; i++) if (proximity.term(i).seek(doc) !== doc) return true;
  if (!proximity.gather() || proximity.hasOthers) return false;
  for (let i = 0, count = proximity.count; i < proximity.term(0).currentCount; i++) {
    if (!proximity.startField(i)) continue;
    out.int(proximity.term(0).currentCursor(i).field);
    out.int(0);
    const first = out.length;
    for (
      let start = -1;
      (start = nextPhrase<Term>(proximity.terms, proximity.offsets, count, start + 1, count)) !== END;
    )
      out.int(start);
    store<i32>(out.start + first - 4, (<i32>(out.length - first)) >> 2);
  }
  return true;
}
