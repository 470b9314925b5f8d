import { END } from '../postings/bits.js';
import { DocSet } from '../postings/doc-set.js';
import { type Marks, Matcher } from './matcher.js';

/** Any of the options. */
export class Union extends Matcher {
  constructor(
    size: number,
    readonly options: Matcher[],
  ) {
    super(
      size,
      options.reduce((cost, option) => cost + option.cost, 0),
    );
  }

  candidate(target: number): number {
    let least = END;
    for (let i = 0; i < this.options.length && least > target; i++)
      least = Math.min(least, this.options[i].candidate(target));
    return least;
  }

  matches(doc: number): boolean {
    for (const option of this.options) if (option.matches(doc)) return true;
    return false;
  }

  addTo(set: DocSet, wanted?: DocSet): void {
    for (const option of this.options) option.addTo(set, wanted);
  }

  mark(doc: number, marks: Marks[]): void {
    for (const option of this.options) if (option.matches(doc)) option.mark(doc, marks);
  }
}

/** All of `required`, rarest first, and not `excluded`. `optional` changes nothing but what is marked. */
export class Intersection extends Matcher {
  private readonly required: Matcher[];

  constructor(
    size: number,
    required: Matcher[],
    private readonly excluded?: Matcher,
    private readonly optional?: Matcher,
  ) {
    super(
      size,
      required.reduce((cost, part) => Math.min(cost, part.cost), size),
    );
    this.required = required.toSorted((a, b) => a.cost - b.cost);
  }

  candidate(target: number): number {
    const { required } = this;
    for (let i = 0; i < required.length; i++) {
      const doc = required[i].candidate(target);
      if (doc > target) return doc;
    }
    return target;
  }

  matches(doc: number): boolean {
    const { required } = this;
    for (let i = 0; i < required.length; i++) if (!required[i].matches(doc)) return false;
    return this.excluded === undefined || !this.excluded.matches(doc);
  }

  addTo(set: DocSet, wanted?: DocSet): void {
    set.unite(this.collect(wanted));
  }

  override collect(wanted?: DocSet): DocSet {
    const { required } = this;
    const set = required.length === 0 ? new DocSet(this.size).fill() : required[0].collect(wanted);
    if (wanted !== undefined) set.intersect(wanted);
    for (let i = 1; i < required.length; i++) set.intersect(required[i].collect(set));
    if (this.excluded !== undefined) set.subtract(this.excluded.collect(set));
    return set;
  }

  mark(doc: number, marks: Marks[]): void {
    for (const part of this.required) part.mark(doc, marks);
    if (this.optional?.matches(doc)) this.optional.mark(doc, marks);
  }
}
