import type { Documents } from '../../documents/documents.js';
import type { Address } from '../../kernel/exports.js';
import { MAX_WORD_BYTES } from '../../kernel/shared.js';
import { type Workspace, workspace } from '../../kernel/workspace.js';
import { type FieldTag, isShortField, isVariant } from '../../postings/keys.js';
import type { Source } from '../source.js';
import {
  allOf,
  type Alternative,
  alternativesOf,
  anyOf,
  type BooleanNode,
  type Piece,
  pieceText,
  type QueryNode,
  type TextNode,
} from '../syntax/tree.js';
import { Intersection, Union } from './boolean.js';
import { Budget } from './budget.js';
import { fileMatcher } from './files.js';
import { type Entry, type FormShares, Lexicon } from './lexicon.js';
import type { Strictness } from './lookup.js';
import type { Matcher } from './matcher.js';
import { PhraseTerm } from './phrase-term.js';
import { Positional } from './positional.js';
import type { Scope } from './scope.js';
import type { Shape } from './spans.js';
import { FieldNumbers, Term, type TermContext, type TermList } from './term.js';
import { rangeMatcher, valueMatcher } from './values.js';

export interface PlanOptions {
  readonly exact: boolean;
  /** A loose search bounds its work by reading only so many words, and is never refused. */
  readonly loose: boolean;
  readonly shares: FormShares;
  boostOf(field: FieldTag): number;
}

/** Whether every match has an operand, some may have it, or it stands under a NOT. */
type Role = 'required' | 'optional' | 'excluded';

/** A word, pattern or fuzzy word of the query. */
export interface PlannedWord extends Entry {
  readonly node: TextNode;
  readonly piece: Piece;
  role: Role;
  share: number;
  /** Which of the node's pieces it is. Undefined if it stands for all of them. */
  readonly index: number | undefined;
  /** It is an alternative, which the user did not type. */
  implied: boolean;
  /** The word as typed, than which an alternative to it counts as no rarer. */
  typed: Term | undefined;
}

const MAX_EXCEPTIONS = 32;
const LEAST_SHARE = 1 / 16;
const NOTHING_FOUND = { forms: [], documentCount: undefined };

/** Spelled out, because spreading objects takes as long as a cheap query. */
function planned(
  { label, found, term }: Entry,
  node: TextNode,
  piece: Piece,
  role: Role,
  index: number | undefined,
): PlannedWord {
  return { label, found, term, node, piece, role, share: node.weight ?? 1, index, implied: false, typed: undefined };
}

/** Undefined unless it is a word, or a union of words. */
function termsOf(matcher: Matcher): Term[] | undefined {
  const options = matcher instanceof Union ? matcher.options : [matcher];
  return options.every((option) => option instanceof Term) ? options : undefined;
}

function heightOf(shape: Shape): number {
  if (shape.kind === 'near') return shape.height;
  return shape.kind === 'either' ? shape.parts.reduce((height, part) => Math.max(height, heightOf(part)), 0) : 0;
}

/** A query's tree, turned into matchers over the lists of one commit. It lasts for one piece of work in the kernel. */
export class Plan {
  readonly kernel: Workspace = workspace();
  readonly documents: Documents;
  /** The number of documents, removed ones included. */
  readonly size: number;
  readonly root: Matcher;
  readonly words: PlannedWord[] = [];
  readonly context: TermContext;
  private readonly walkers: (Positional | PhraseTerm)[] = [];
  private readonly phraseTerms = new Map<string, Entry>();
  private readonly lexicon: Lexicon;
  private readonly budget: Budget;

  constructor(
    readonly source: Source,
    readonly scope: Scope,
    readonly query: QueryNode,
    private readonly options: PlanOptions,
    private readonly notes: Set<string>,
  ) {
    const { kernel } = this;
    const { lengths, totals } = (this.documents = source.documents);
    this.size = totals.count;
    const lengthsOf: TermContext['lengthsOf'] = (field) => (isShortField(field) ? lengths.title : lengths.text);
    this.context = {
      kernel,
      fields: new FieldNumbers(),
      output: kernel.call.newBytes(),
      boostOf: options.boostOf,
      lengthsOf,
    };
    this.budget = new Budget(!options.loose);
    this.lexicon = new Lexicon(source, this.context, options.shares, this.budget);
    this.root = this.matcher(query, 'required');
  }

  /** Whether a document matches exactly if it has one of the words. */
  get isUnionOfWords(): boolean {
    return termsOf(this.root) !== undefined;
  }

  /** If a document matches exactly when it has one of the words and none of a few lists: those lists. */
  get exceptions(): TermList[] | undefined {
    const parts = this.root instanceof Intersection ? this.root.asDifference() : undefined;
    const [wanted, unwanted] = parts?.map(termsOf) ?? [];
    const lists = wanted && unwanted?.flatMap((term) => term.lists);
    const scored = this.words.every(({ term, role }) => role === 'excluded' || wanted?.includes(term));
    return scored && lists !== undefined && lists.length <= MAX_EXCEPTIONS ? lists : undefined;
  }

  /** Lets single documents be tested from the first one again. It is quicker if they are the `expected` ones. */
  rewind(expected?: number[]): void {
    for (const { term } of this.lexicon.entries.values()) term.rewind(expected);
    for (const walker of this.walkers) walker.rewind();
  }

  private matcher(node: QueryNode, role: Role): Matcher {
    const { source, budget } = this;
    if (node.kind === 'boolean') return this.boolean(node, role);
    if (node.kind === 'range') return rangeMatcher(source, this.scope, node, this.notes, budget);
    if (node.kind === 'value') return valueMatcher(source, node, budget);
    if (node.kind === 'file') return fileMatcher(source, node, budget);
    if (node.kind === 'text' && node.also?.length)
      return this.boolean(allOf([{ ...node, also: undefined }, ...node.also]), role);
    if (node.kind === 'text' && node.otherwise)
      return this.boolean(anyOf([{ ...node, otherwise: undefined }, node.otherwise]), role);
    return this.shapeMatcher(this.shape(node, role, false));
  }

  private boolean({ required, optional, excluded }: BooleanNode, role: Role): Matcher {
    const union = (nodes: QueryNode[], each: Role): Matcher | undefined =>
      nodes.length === 0
        ? undefined
        : this.union(nodes.map((node) => this.matcher(node, role === 'excluded' ? role : each)));
    const all = [...new Set(required.map((node) => this.matcher(node, role)))];
    const any = union(optional, optional.length === 1 && all.length === 0 ? role : 'optional');
    const none = union(excluded, 'excluded');
    if (all.length > 0 || any === undefined) return new Intersection(this.kernel, all, none, any);
    return none === undefined ? any : new Intersection(this.kernel, [any], none);
  }

  private union(matchers: Matcher[]): Matcher {
    if (matchers.length === 1) return matchers[0];
    const different = new Set<Matcher>();
    for (const matcher of matchers)
      for (const option of matcher instanceof Union ? matcher.options : [matcher]) different.add(option);
    const options = [...different];
    return options.length === 1 ? options[0] : new Union(this.kernel, options);
  }

  private shapeMatcher(shape: Shape): Matcher {
    if (shape.kind === 'term') return shape.term;
    if (shape.kind === 'any') throw new Error('A placeholder cannot stand alone');
    return shape.kind === 'either'
      ? this.union(shape.parts.map((part) => this.shapeMatcher(part)))
      : this.positional(shape);
  }

  private positional(shape: Shape & { parts: Shape[] }): Positional {
    const positional = new Positional(this.context, shape, this.source);
    // A cursor takes a quarter of the memory of its list.
    for (const { lists } of positional.terms) this.budget.spend('lists', lists.length / 4);
    this.walkers.push(positional);
    return positional;
  }

  /** `nested` tells that it is an operand of proximity. */
  private shape(node: QueryNode, role: Role, nested: boolean): Shape {
    const optional = role === 'required' ? 'optional' : role;
    const options = alternativesOf(node);
    if (options) return { kind: 'either', parts: options.map((option) => this.shape(option, optional, nested)) };
    if (node.kind === 'near') {
      const parts: [Shape, Shape] = [this.shape(node.left, role, true), this.shape(node.right, role, true)];
      const height = 1 + Math.max(...parts.map(heightOf));
      return { kind: 'near', parts, ordered: node.ordered, distance: node.distance, height };
    }
    if (node.kind !== 'text') throw new Error('The parser lets only operands with positions into proximity');
    const first = this.words.length;
    const typed = this.typed(node, role);
    if (node.alternatives === undefined) return typed;
    const others = node.alternatives.flatMap((other) => this.alternative(node, other, typed, optional, nested) ?? []);
    if (others.length === 0) return typed;
    for (let i = first; i < this.words.length; i++) this.words[i].role = optional;
    return { kind: 'either', parts: [typed, ...others] };
  }

  private typed(node: TextNode, role: Role): Shape {
    const { analyzer } = this.source;
    const { shape, entries } = this.sequence(node, node.pieces);
    if (node.whole && shape.kind !== 'term') {
      const entry = this.phraseTerm(node, node.pieces, shape);
      this.words.push(planned(entry, node, { kind: 'any' }, role, undefined));
      return { kind: 'term', term: entry.term };
    }
    node.pieces.forEach((piece, index) => {
      if (piece.kind !== 'any' && piece.word === '')
        this.notes.add(`A word of over ${MAX_WORD_BYTES} bytes is not indexed, and matches nothing.`);
      if (analyzer.settings.dropStopwords && piece.kind === 'word' && analyzer.isStopword(piece.word)) {
        const effect = entries[index] ? 'matches nothing by itself' : 'stands for any word';
        this.notes.add(`This index does not keep the stop word "${pieceText(piece)}", so it ${effect}.`);
      }
      if (entries[index]) this.words.push(planned(entries[index], node, piece, role, index));
    });
    return shape;
  }

  /** Undefined if no document has it. */
  private alternative(
    node: TextNode,
    { pieces, share }: Alternative,
    own: Shape,
    role: Role,
    nested: boolean,
  ): Shape | undefined {
    const { shape, entries } = this.sequence(node, pieces);
    if (entries.some((entry) => entry?.term.lists.length === 0)) return undefined;
    const typed = own.kind === 'term' ? own.term : undefined;
    const entry = shape.kind === 'term' ? entries[0]! : this.phraseTerm(node, pieces, shape, typed);
    if (entry.term === typed) return undefined;
    if (entry.term.lists.length > 0) {
      const word = planned(entry, node, pieces[0], role, undefined);
      word.share *= share * (pieces[0].kind === 'word' ? this.unscored(entry.term, own) : 1);
      word.implied = true;
      word.typed = typed;
      this.words.push(word);
    }
    return nested ? shape : { kind: 'term', term: entry.term };
  }

  /** `parseInvoice` is `parse invoice` joined, but also has those as parts. Returns the share of a term that does not. */
  private unscored(joined: Term, own: Shape): number {
    const first = own.kind === 'compound' ? own.parts[0] : own;
    const parts = first.kind === 'term' ? first.term.lists.filter(({ kind }) => isVariant(kind)) : [];
    if (parts.length === 0 || joined instanceof PhraseTerm) return 1;
    const { call } = this.kernel;
    const having = joined.collect(0, true);
    const parted = new Term(this.context, '', parts).collect(having, true);
    call.intersect(parted, having);
    const share = 1 - call.countSet(parted) / call.countSet(having);
    for (const set of [having, parted]) call.freeSet(set);
    return Math.max(share, LEAST_SHARE);
  }

  /** The shape of pieces in a row, and the entry of each that does not stand for any word. */
  private sequence({ field, quoted }: TextNode, pieces: Piece[]): { shape: Shape; entries: (Entry | undefined)[] } {
    const { analyzer } = this.source;
    const literal = quoted || this.options.exact;
    if (pieces.length === 1 && pieces[0].kind !== 'any') {
      const entry = this.lexicon.entryOf(pieces[0], field, literal ? 'literally' : 'widely', quoted);
      return { shape: { kind: 'term', term: entry.term }, entries: [entry] };
    }
    const isDropped = (piece: Piece): boolean =>
      analyzer.settings.dropStopwords && piece.kind === 'word' && analyzer.isStopword(piece.word);
    const lastWord = pieces.findLastIndex((piece) => piece.kind !== 'any' && !isDropped(piece));
    const isGap = (piece: Piece): boolean => piece.kind === 'any' || (lastWord >= 0 && isDropped(piece));
    const hasGaps = pieces.some(isGap);
    // Any word is a whole word, so its neighbours are too.
    const how: Strictness = literal ? 'literally' : hasGaps ? 'stemmed' : 'widely';
    const entries = pieces.map((piece) =>
      piece.kind === 'any' || isGap(piece) ? undefined : this.lexicon.entryOf(piece, field, how, quoted),
    );
    const parts = entries.map((entry, i): Shape =>
      entry ? { kind: 'term', term: entry.term } : { kind: 'any', final: i > lastWord },
    );
    if (parts.length === 1) return { shape: parts[0], entries };
    return { shape: { kind: how === 'widely' ? 'compound' : 'phrase', parts } as Shape, entries };
  }

  /** Documents that have the word as `typed` need no score for another spelling, which spares reading their positions. */
  private phraseTerm({ field, whole }: TextNode, pieces: Piece[], shape: Shape, typed?: Term): Entry {
    const label = (field === undefined ? '' : `${field}:`) + pieces.map(pieceText).join(whole ? '' : '-');
    const key = `${label} ${typed?.word}`;
    if (!this.phraseTerms.has(key)) {
      const { call } = this.kernel;
      let among: Address = 0;
      if (typed !== undefined) {
        const having = typed.collect(0, true);
        call.fillSet((among = call.newSet()));
        call.subtract(among, having);
        call.freeSet(having);
      }
      const term = new PhraseTerm(
        this.context,
        label,
        this.positional(shape as Shape & { parts: Shape[] }),
        among,
        this.source.vocabulary.file,
      );
      if (among !== 0) call.freeSet(among);
      this.walkers.push(term);
      this.phraseTerms.set(key, { label, found: NOTHING_FOUND, term });
    }
    return this.phraseTerms.get(key)!;
  }
}
