import { fieldTag, isVariant, NAME, NAME_FIELD } from '../../postings/keys.js';
import type { WordEntry } from '../../postings/vocabulary.js';
import type { Source } from '../source.js';
import { type Piece, pieceText } from '../syntax/tree.js';
import type { Budget } from './budget.js';
import { type Found, lookUp, type Strictness } from './lookup.js';
import { Term, type TermContext, type TermList } from './term.js';

/** What an occurrence counts for, if it is a variant; or another form of a word, a pattern or a fuzzy word. */
export interface FormShares {
  readonly variant: number;
  readonly word: number;
  readonly pattern: number;
  readonly fuzzy: number;
  readonly guess: number;
}

type TermPiece = Exclude<Piece, { kind: 'any' }>;

export interface Entry {
  /** As a query would have to spell it alone. */
  readonly label: string;
  readonly found: Found;
  readonly term: Term;
}

/** The terms of one query. Operands that match alike share one. */
export class Lexicon {
  readonly entries = new Map<string, Entry>();
  private readonly found = new Map<string, Found>();

  constructor(
    private readonly source: Source,
    private readonly context: TermContext,
    private readonly shares: FormShares,
    private readonly budget: Budget,
  ) {}

  entryOf(piece: TermPiece, field: string | undefined, how: Strictness, quoted: boolean): Entry {
    const accents = piece.kind === 'word' && how === 'widely' && this.source.analyzer.needsAccents;
    const spelled = accents ? piece.written.toLowerCase() : pieceText(piece);
    const name = `${how} ${piece.kind} ${spelled}`;
    const key = field === undefined ? name : `${name} ${field}`;
    let entry = this.entries.get(key);
    if (entry !== undefined) return entry;
    let found = this.found.get(name);
    if (found === undefined) {
      const work = { keys: 0 };
      this.found.set(name, (found = lookUp(this.source, piece, how, work)));
      this.budget.spend('keys', work.keys);
    }
    const label =
      (field === undefined ? '' : `${field}:`) + (quoted && piece.kind === 'word' ? `"${spelled}"` : spelled);
    this.entries.set(key, (entry = { label, found, term: this.newTerm(label, piece, found, field) }));
    return entry;
  }

  /** A word in one field is as rare as it is in that field. */
  private newTerm(label: string, piece: TermPiece, { forms, documentCount }: Found, field: string | undefined): Term {
    const typed = piece.kind === 'pattern' ? piece.word.replaceAll('*', '') : piece.word;
    const isTyped = ({ word }: WordEntry): boolean => word === typed;
    const otherShare = forms.some(isTyped) ? this.shares[piece.kind] : 1;
    // Accents that change the stem are part of the word as typed.
    const stem = piece.kind === 'word' ? this.source.analyzer.accentedStem(piece.written, piece.word) : '';
    const accented =
      stem !== '' && forms.some((form) => isTyped(form) && form.lists.some(({ kind }) => kind.stem === stem));
    const tag = field === undefined ? undefined : fieldTag(field);
    const lists: TermList[] = [];
    let all = 0;
    for (const form of forms) {
      all += form.lists.length;
      for (const { list, kind } of form.lists) {
        if (tag !== undefined && kind.field !== tag && !(kind.field === NAME && field === NAME_FIELD)) continue;
        lists.push({
          list,
          kind,
          share:
            (isTyped(form) && (!accented || kind.stem === stem) ? 1 : otherShare) *
            (isVariant(kind) ? this.shares.variant : 1),
        });
      }
    }
    this.budget.spend('lists', all);
    return new Term(this.context, label, lists, lists.length === all ? documentCount : undefined);
  }
}
