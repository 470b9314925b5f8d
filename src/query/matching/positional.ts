import { checkTime } from '../../storage/deadline.js';
import { fieldsToShow } from '../../documents/stored-document.js';
import type { Address } from '../../kernel/exports.js';
import { phraseStarts } from '../../kernel/outputs.js';
import { END, OF_WORDS, PHRASE, SAME_UNIT } from '../../kernel/shared.js';
import { FIELD_END, type FieldTag, listSuffix, PARAGRAPH_STARTS, SENTENCE_STARTS } from '../../postings/keys.js';
import { concat } from '../../storage/bytes.js';
import type { Source } from '../source.js';
import { Intersection, Union } from './boolean.js';
import { type Marks, Matcher } from './matcher.js';
import { chained, type Occurrences } from './occurrences.js';
import { type FieldView, markSpans, occursIn, type Shape } from './spans.js';
import { openLists, Term, type TermContext, type TermList } from './term.js';

/** The kernel tests this many documents in one call. */
const DOCUMENTS_PER_CALL = 1024;
const NO_POSITIONS = new Int32Array(0);

function termsOf(shape: Shape): Term[] {
  if (shape.kind === 'term' || shape.kind === 'any') return shape.kind === 'term' ? [shape.term] : [];
  const terms: Term[] = [];
  for (const part of shape.parts) for (const term of termsOf(part)) terms.push(term);
  return terms;
}

/** The documents that have the shape's words, wherever they stand. */
function havingWords(shape: Shape, context: TermContext): Matcher {
  if (shape.kind === 'term') return shape.term;
  const parts =
    shape.kind === 'any'
      ? []
      : shape.parts.filter(({ kind }) => kind !== 'any').map((part) => havingWords(part, context));
  return shape.kind === 'either' ? new Union(context.kernel, parts) : new Intersection(context.kernel, parts);
}

/** The occurrences of several terms in a row, as those of one word. */
function marksOfAll(terms: Term[], field: FieldTag, occurrences: Occurrences): Marks {
  const rarest = terms.reduce((a, b) => (b.cost < a.cost ? b : a));
  return { ...rarest.marksAt(field, occurrences), word: terms.map(({ word }) => word).join(' ') };
}

/** A phrase or a proximity match. Positions are read only in documents that have its words. */
export class Positional extends Matcher {
  /** Whether the kernel can match it: a phrase of plain terms, or two that are near. */
  readonly isPlain: boolean;
  private readonly words: Matcher;
  readonly terms: Term[];
  /** The kernel's proximity through which single documents are tested; 0 until one is. */
  private walker: Address = 0;
  /** The lists of sentence starts and the like. */
  private breaks: Map<string, Term> | undefined;

  constructor(
    private readonly context: TermContext,
    private readonly shape: Shape & { parts: Shape[] },
    private readonly source: Source,
  ) {
    const words = havingWords(shape, context);
    super(context.kernel, words.cost, true);
    this.words = words;
    this.terms = termsOf(shape);
    this.isPlain = words.cost > 0 && shape.parts.every(({ kind }) => kind === 'term');
  }

  /** A new proximity in the kernel, before the first document. The shape must be plain. */
  open(): Address {
    const { shape, terms, kernel } = this;
    const near = shape.kind === 'near' ? shape : undefined;
    const unit = typeof near?.distance === 'string' ? near.distance : undefined;
    const fallback = kernel.addTest((doc) => this.hasSpan(doc));
    const proximity = kernel.call.newProximity(
      terms.length,
      unit ? SAME_UNIT : ((near?.distance as number | undefined) ?? PHRASE),
      near?.ordered === true,
      fallback,
    );
    const offsets = terms.map((_, i) => i);
    if (near === undefined) offsets.sort((a, b) => terms[a].cost - terms[b].cost);
    for (const offset of offsets) kernel.call.addToProximity(proximity, terms[offset].open(), offset);
    if (unit === undefined) return proximity;
    const names = unit === 'sentence' ? [PARAGRAPH_STARTS, SENTENCE_STARTS] : [PARAGRAPH_STARTS];
    const fields = [...new Set(terms[0].lists.map(({ kind }) => kind.field))];
    const units = fields.flatMap((field) => names.flatMap((name) => this.breakLists(name, field)));
    if (units.length > 0)
      kernel.call.setUnits(
        proximity,
        openLists(this.context, units, () => 1),
      );
    return proximity;
  }

  rewind(): void {
    for (const term of this.terms) term.rewind();
    this.walker = 0;
    this.breaks = undefined;
  }

  addTo(set: Address, wanted: Address, exact: boolean): void {
    if (!exact) return this.words.addTo(set, wanted, exact);
    const { call } = this.kernel;
    const candidates = this.words.collect(wanted, exact);
    this.rewind();
    if (!this.isPlain) this.addTested(set, candidates);
    else
      for (let doc = 0, proximity = this.open(); doc !== END; checkTime())
        doc = call.addProximity(proximity, set, candidates, doc, DOCUMENTS_PER_CALL);
    call.freeSet(candidates);
  }

  matches(doc: number): boolean {
    return this.isPlain
      ? this.kernel.call.matchesProximity((this.walker ||= this.open()), doc) === 1
      : this.hasSpan(doc);
  }

  override mark(doc: number, marks: Marks[]): void {
    const { kernel, output, fields } = this.context;
    if (
      !this.isPlain ||
      this.shape.kind === 'near' ||
      !kernel.call.readPhrases((this.walker ||= this.open()), doc, output)
    ) {
      for (const view of this.views(doc)) markSpans(this.shape, view, marks);
      return;
    }
    for (const { field, starts: firsts } of phraseStarts(kernel, output)) {
      const lasts = firsts.map((first) => first + this.terms.length - 1);
      marks.push(marksOfAll(this.terms, fields.tags[field], { firsts, lasts }));
    }
  }

  private hasSpan(doc: number): boolean {
    checkTime();
    return this.words.matches(doc) && this.views(doc).some((view) => occursIn(this.shape, view));
  }

  private views(doc: number): FieldView[] {
    const fields = new Map<FieldTag, Map<Term, Marks>>();
    for (const term of this.terms) {
      for (const marks of term.occurrences(doc))
        fields.set(marks.field, (fields.get(marks.field) ?? new Map()).set(term, marks));
    }
    return Array.from(fields, ([field, found]): FieldView => {
      const ofTerm = (term: Term): Marks =>
        found.get(term) ?? term.marksAt(field, { firsts: NO_POSITIONS, lasts: NO_POSITIONS });
      const ofCompound = (terms: Term[]): Marks => marksOfAll(terms, field, chained(terms.map(ofTerm)));
      return {
        occurrences: (leaf) => (leaf.kind === 'term' ? ofTerm(leaf.term) : ofCompound(termsOf(leaf))),
        starts: (unit) => this.unitStarts(unit, field, doc),
        lastUpTo: (position) => this.lastUpTo(position, field, doc),
      };
    });
  }

  private unitStarts(unit: 'sentence' | 'paragraph', field: FieldTag, doc: number): Int32Array {
    const paragraphs = this.positionsOf(PARAGRAPH_STARTS, field, doc);
    if (unit === 'paragraph') return paragraphs;
    const sentences = this.positionsOf(SENTENCE_STARTS, field, doc);
    const both = new Int32Array(paragraphs.length + sentences.length);
    both.set(paragraphs);
    both.set(sentences, paragraphs.length);
    return both.sort();
  }

  /** Stored text is read only if the field's end is not in the index and `position` is in its last sentence. */
  private lastUpTo(position: number, field: FieldTag, doc: number): number {
    const [end] = this.positionsOf(FIELD_END, field, doc);
    if (end !== undefined) return Math.min(position, end - 1);
    if (!this.source.stores || position <= (this.unitStarts('sentence', field, doc).at(-1) ?? 0)) return position;
    const stored = fieldsToShow(this.source.documents.store.document(doc)).get(field)!;
    return Math.min(position, stored.wordCount(this.source.analyzer.settings.version) - 1);
  }

  /** The one list, or none. */
  private breakLists(name: Uint8Array, field: FieldTag): TermList[] {
    const kind = { field, placing: OF_WORDS, stem: '' };
    const list = this.source.vocabulary.list(concat(name, listSuffix(kind)));
    return list ? [{ list, kind }] : [];
  }

  private positionsOf(name: Uint8Array, field: FieldTag, doc: number): Int32Array {
    const key = `${name[1]} ${field}`;
    let term = (this.breaks ??= new Map()).get(key);
    if (term === undefined) this.breaks.set(key, (term = new Term(this.context, key, this.breakLists(name, field))));
    return term.occurrences(doc)[0]?.firsts ?? NO_POSITIONS;
  }
}
