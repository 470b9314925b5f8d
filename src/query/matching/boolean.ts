import type { Address } from '../../kernel/exports.js';
import { END } from '../../kernel/shared.js';
import type { Workspace } from '../../kernel/workspace.js';
import { type Marks, Matcher } from './matcher.js';

/** Any of the options. */
export class Union extends Matcher {
  constructor(
    kernel: Workspace,
    readonly options: Matcher[],
  ) {
    super(
      kernel,
      options.reduce((cost, option) => cost + option.cost, 0),
      options.some((option) => option.costly),
    );
  }

  addTo(set: Address, wanted: Address, exact: boolean): void {
    for (const option of this.options) option.addTo(set, wanted, exact);
  }

  matches(doc: number): boolean {
    return this.options.some((option) => option.matches(doc));
  }

  override mark(doc: number, marks: Marks[]): void {
    for (const option of this.options) if (option.matches(doc)) option.mark(doc, marks);
  }
}

/** All of `required` and not `excluded`. `optional` changes nothing but what is marked. */
export class Intersection extends Matcher {
  /** The rarest first, so that the others skip most of their blocks; the costly ones last. */
  private readonly required: Matcher[];

  constructor(
    kernel: Workspace,
    required: Matcher[],
    private readonly excluded?: Matcher,
    private readonly optional?: Matcher,
  ) {
    super(
      kernel,
      required.reduce((cost, part) => Math.min(cost, part.cost), END),
      excluded?.costly || required.some((part) => part.costly),
    );
    this.required = required.toSorted((a, b) => Number(a.costly) - Number(b.costly) || a.cost - b.cost);
  }

  addTo(set: Address, wanted: Address, exact: boolean): void {
    const own = this.collect(wanted, exact);
    this.kernel.call.unite(set, own);
    this.kernel.call.freeSet(own);
  }

  override collect(wanted: Address, exact: boolean): Address {
    const { call } = this.kernel;
    const { required, excluded } = this;
    const set = required.length === 0 ? call.newSet() : required[0].collect(wanted, exact);
    if (required.length === 0) call.fillSet(set);
    if (wanted !== 0) call.intersect(set, wanted);
    for (let i = 1; i < required.length; i++) {
      const part = required[i].collect(set, exact);
      call.intersect(set, part);
      call.freeSet(part);
    }
    if (excluded !== undefined && (exact || !excluded.costly)) {
      const part = excluded.collect(set, true);
      call.subtract(set, part);
      call.freeSet(part);
    }
    return set;
  }

  /** Its two parts, if it is just one without another. */
  asDifference(): [Matcher, Matcher] | undefined {
    const { required, excluded, optional } = this;
    return required.length === 1 && excluded && !optional ? [required[0], excluded] : undefined;
  }

  matches(doc: number): boolean {
    return this.required.every((part) => part.matches(doc)) && !this.excluded?.matches(doc);
  }

  override mark(doc: number, marks: Marks[]): void {
    for (const part of this.required) part.mark(doc, marks);
    if (this.optional?.matches(doc)) this.optional.mark(doc, marks);
  }
}
