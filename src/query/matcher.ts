import { END } from '../postings/bits.js';
import { DocSet } from '../postings/doc-set.js';
import type { FieldTag } from '../postings/keys.js';

/** Occurrences that made a document match: the first and last position of each, in one field. */
export interface Marks {
  readonly field: FieldTag;
  readonly firsts: number[];
  readonly lasts: number[];
  /** The word of the query, and how many documents have it. */
  readonly word: string;
  readonly documentCount: number;
  /** Whether the next word of the same phrase follows each. */
  readonly continued: boolean;
}

/**
 * The contract of every operator. A tree of matchers is walked one document at a time through `candidate` and
 * `matches`, whose arguments must never fall until the tree's terms are rewound. Each passes its argument down
 * unchanged, so no term runs ahead of it, and ranking can read the very same terms.
 */
export abstract class Matcher {
  /** `size` is the number of documents in the index, and `cost` at least the number that match. */
  constructor(
    readonly size: number,
    readonly cost: number,
  ) {}

  /** `target` if it may match. Otherwise a later document, or END, before which none matches. Reads no positions. */
  abstract candidate(target: number): number;

  abstract matches(doc: number): boolean;

  /** Adds all matches to `set` at once, whatever the walk has reached. It may leave out those not in `wanted`. */
  abstract addTo(set: DocSet, wanted?: DocSet): void;

  /** For a document that matches, adds what made it match. */
  abstract mark(doc: number, marks: Marks[]): void;

  /** The matches as a new set, with the same licence as `addTo`. */
  collect(wanted?: DocSet): DocSet {
    const set = new DocSet(this.size);
    this.addTo(set, wanted);
    return set;
  }

  /** Walks to the first match at or after `target` that is in `wanted`, or END. */
  next(target: number, wanted?: DocSet): number {
    for (let doc = target; ;) {
      if (wanted !== undefined) doc = wanted.next(doc);
      if (doc >= this.size) return END;
      const candidate = this.candidate(doc);
      if (candidate === doc && this.matches(doc)) return doc;
      doc = Math.max(candidate, doc + 1);
    }
  }

  /** `addTo` for matchers that have no faster way than to walk. */
  protected addByWalking(set: DocSet, wanted?: DocSet): void {
    for (let doc = this.next(0, wanted); doc !== END; doc = this.next(doc + 1, wanted)) set.add(doc);
  }
}

/** Documents that are already known. */
export class SetMatcher extends Matcher {
  constructor(
    readonly set: DocSet,
    cost = set.count(),
  ) {
    super(set.size, cost);
  }

  candidate(target: number): number {
    return this.set.next(target);
  }

  matches(doc: number): boolean {
    return this.set.has(doc);
  }

  addTo(set: DocSet): void {
    set.unite(this.set);
  }

  mark(): void {}
}

/** Documents that pass a test, which is made as late and as seldom as possible. */
export class TestMatcher extends Matcher {
  constructor(
    size: number,
    readonly matches: (doc: number) => boolean,
  ) {
    super(size, size + 1);
  }

  candidate(target: number): number {
    return target;
  }

  addTo(set: DocSet, wanted?: DocSet): void {
    this.addByWalking(set, wanted);
  }

  mark(): void {}
}
