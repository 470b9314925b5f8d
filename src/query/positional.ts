import { END } from '../postings/bits.js';
import { ListCursor } from '../postings/cursor.js';
import type { DocSet } from '../postings/doc-set.js';
import { FIELD_END, type FieldTag, listSuffix, PARAGRAPH_STARTS, SENTENCE_STARTS } from '../postings/keys.js';
import type { Vocabulary } from '../postings/vocabulary.js';
import { concat } from '../storage/bytes.js';
import { Intersection, Union } from './boolean.js';
import { type Marks, Matcher } from './matcher.js';
import { type FieldView, markSpans, occursIn, type Shape } from './spans.js';
import type { Term } from './term.js';

function termsOf(shape: Shape): Term[] {
  return shape.kind === 'term' ? [shape.term] : shape.kind === 'any' ? [] : shape.parts.flatMap(termsOf);
}

/** The documents that have the shape's words, wherever they stand. */
function wordsOf(shape: Shape, size: number): Matcher {
  if (shape.kind === 'term') return shape.term;
  const parts =
    shape.kind === 'any' ? [] : shape.parts.filter(({ kind }) => kind !== 'any').map((part) => wordsOf(part, size));
  return shape.kind === 'either' ? new Union(size, parts) : new Intersection(size, parts);
}

/** Whether the cursors' words stand next to each other, where cursor i is `offsets[i]` words into the phrase. */
function hasPhrase(cursors: ListCursor[], offsets: number[], positions: number[]): boolean {
  const lead = cursors[0];
  lead.startPositions();
  let started = 1;
  let start = lead.nextPosition() - offsets[0];
  for (let i = 1; i < cursors.length;) {
    const cursor = cursors[i];
    if (i === started) {
      cursor.startPositions();
      positions[started++] = -END;
    }
    let position = positions[i];
    while (position < start + offsets[i]) position = cursor.nextPosition();
    if (position === END) return false;
    positions[i] = position;
    if (position === start + offsets[i]) i++;
    else {
      const least = position - offsets[i] + offsets[0];
      do position = lead.nextPosition();
      while (position < least);
      if (position === END) return false;
      start = position - offsets[0];
      i = 1;
    }
  }
  return true;
}

function areNear(left: ListCursor, right: ListCursor, distance: number, ordered: boolean): boolean {
  left.startPositions();
  right.startPositions();
  for (let a = left.nextPosition(), b = right.nextPosition(); a !== END && b !== END;) {
    if (a < b) {
      if (b - a <= distance + 1) return true;
      a = left.nextPosition();
    } else {
      if (!ordered && a > b && a - b <= distance + 1) return true;
      b = right.nextPosition();
    }
  }
  return false;
}

/** A phrase or a proximity match. Positions are read only in documents that have its words. */
export class Positional extends Matcher {
  private readonly words: Matcher;
  private readonly terms: Term[];
  /** For a phrase or a NEAR/n of plain terms: those terms, a phrase's rarest first, and their offsets in it. */
  private readonly plain: Term[] | undefined;
  private readonly offsets: number[] = [];
  private readonly cursors: ListCursor[] = [];
  private readonly positions: number[] = [];
  /** Cursors on the lists of sentence starts and the like. */
  private breaks: Map<string, ListCursor | undefined> | undefined;

  constructor(
    size: number,
    private readonly shape: Shape & { parts: Shape[] },
    private readonly vocabulary: Vocabulary,
  ) {
    const words = wordsOf(shape, size);
    super(size, words.cost);
    this.words = words;
    const terms = (this.terms = termsOf(shape));
    if (!shape.parts.every(({ kind }) => kind === 'term')) return;
    if (shape.kind === 'near' && typeof shape.distance === 'number') this.plain = terms;
    if (shape.kind !== 'phrase') return;
    this.offsets = terms.map((_, i) => i).sort((a, b) => terms[a].cost - terms[b].cost);
    this.plain = this.offsets.map((i) => terms[i]);
  }

  rewind(): void {
    for (const term of this.terms) term.rewind();
    this.breaks = undefined;
  }

  candidate(target: number): number {
    return this.words.candidate(target);
  }

  matches(doc: number): boolean {
    if (!this.words.matches(doc)) return false;
    const { shape, cursors } = this;
    if (!this.findSoleCursors()) return this.views(doc).some((view) => occursIn(shape, view));
    if (shape.kind === 'near') return areNear(cursors[0], cursors[1], shape.distance as number, shape.ordered);
    return hasPhrase(cursors, this.offsets, this.positions);
  }

  addTo(set: DocSet, wanted?: DocSet): void {
    this.rewind();
    this.addByWalking(set, wanted);
  }

  mark(doc: number, marks: Marks[]): void {
    for (const view of this.views(doc)) markSpans(this.shape, view, marks);
  }

  /** The fast path needs each word to come from one list, and all from one field. */
  private findSoleCursors(): boolean {
    const { plain, cursors } = this;
    if (plain === undefined) return false;
    let field: FieldTag | undefined;
    for (let i = 0; i < plain.length; i++) {
      const lane = plain[i].soleLane();
      if (lane === undefined || lane.field !== (field ??= lane.field)) return false;
      cursors[i] = lane.cursor;
    }
    return true;
  }

  private views(doc: number): FieldView[] {
    const fields = new Set(this.terms.flatMap((term) => (term.matches(doc) ? [...term.fields()] : [])));
    return [...fields].map((field) => ({
      occurrences: (term) => term.occurrences(field, doc),
      starts: (unit) => {
        const paragraphs = this.positionsOf(PARAGRAPH_STARTS, field, doc);
        return unit === 'paragraph'
          ? paragraphs
          : paragraphs.concat(this.positionsOf(SENTENCE_STARTS, field, doc)).sort((a, b) => a - b);
      },
      length: () => this.positionsOf(FIELD_END, field, doc)[0] ?? END,
    }));
  }

  private positionsOf(name: Uint8Array, field: FieldTag, doc: number): number[] {
    const key = `${name[1]} ${field}`;
    this.breaks ??= new Map();
    if (!this.breaks.has(key)) {
      const list = this.vocabulary.list(concat(name, listSuffix({ field, joined: false, stem: '' })));
      this.breaks.set(key, list && new ListCursor(list));
    }
    const cursor = this.breaks.get(key);
    return cursor?.seek(doc) === doc ? cursor.allPositions() : [];
  }
}
