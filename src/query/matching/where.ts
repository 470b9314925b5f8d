// The documents that pass a `where`.
import { extensionKey } from '../../documents/values.js';
import type { Address } from '../../kernel/exports.js';
import { setBytesFor } from '../../kernel/outputs.js';
import { workspace } from '../../kernel/workspace.js';
import { fieldTag } from '../../postings/keys.js';
import { booleanKey, IN_TABLE, IN_TEXT, numberKeyOf, TYPED } from '../../postings/value-keys.js';
import { readValue } from '../../text/values.js';
import { needValues, type Source } from '../source.js';
import { adjacent } from '../syntax/ranges.js';
import type { Interval } from '../syntax/tree.js';
import type { Bound, Filter, Operand } from '../syntax/where.js';
import { type Column, columnOf, doubtAbout, fileColumn, TYPES } from './column.js';
import { Scope } from './scope.js';
import { addAmbiguous, addKeyed, addText } from './values.js';

type Range = Filter & { kind: 'range' };

/** The numbers or instants between two bounds. A text stands for what it would be read as in a table. */
function intervalOf({ low, high }: Range): Interval | undefined {
  const [from, to] = [low, high].map((bound): Interval | undefined => {
    if (typeof bound?.value !== 'string')
      return (
        bound && {
          kind: bound.value instanceof Date ? 'date' : 'number',
          from: Number(bound.value),
          to: Number(bound.value),
        }
      );
    const readings = readValue(bound.value);
    return readings.length === 1 ? readings[0] : undefined;
  });
  if ((low && !from) || (high && !to) || (from && to && from.kind !== to.kind)) return undefined;
  const end = (bound: Bound, own: number, other: number, sign: 1 | -1): number =>
    bound.inclusive ? own : other === sign * Infinity ? NaN : adjacent(other, sign);
  return {
    kind: (from ?? to)!.kind,
    from: low ? end(low, from!.from, from!.to, 1) : -Infinity,
    to: high ? end(high, to!.to, to!.from, -1) : Infinity,
  };
}

class Evaluator {
  private readonly kernel = workspace();

  constructor(
    private readonly source: Source,
    private readonly notes: Set<string>,
  ) {}

  setOf(filter: Filter): Address {
    const { call } = this.kernel;
    const set = call.newSet();
    if (filter.kind === 'in') for (const value of filter.values) this.addEqual(set, filter.field, value);
    else if (filter.kind === 'range') this.addRange(set, filter);
    else if (filter.kind === 'exists') this.addExisting(set, filter.field);
    else {
      if (filter.kind !== 'or') call.fillSet(set);
      const combine = { and: call.intersect, or: call.unite, not: call.subtract }[filter.kind];
      for (const part of filter.kind === 'not' ? [filter.part] : filter.parts) {
        const other = this.setOf(part);
        combine(set, other);
        call.freeSet(other);
      }
    }
    if ('field' in filter) this.addFiles(set, filter);
    return set;
  }

  /** As in the query language, a property of files matches beside any field of its name. */
  private addFiles(set: Address, filter: Extract<Filter, { field: string }>): void {
    const column = fileColumn(this.source, filter.field);
    if (column === undefined) return;
    if (filter.kind === 'exists') return this.addValues(set, column, 0, column.count);
    const ranges =
      filter.kind === 'range'
        ? [filter]
        : filter.values.flatMap((value): Range[] => {
            const bound = typeof value === 'boolean' ? undefined : { value, inclusive: true };
            return bound ? [{ kind: 'range', field: filter.field, low: bound, high: bound }] : [];
          });
    for (const range of ranges) {
      const interval = filter.field === 'modified' ? intervalOf(range) : undefined;
      if (interval) this.addInterval(set, column, { ...interval, kind: 'date' });
      else if (typeof (range.low ?? range.high)!.value === 'string') this.addTexts(set, column, range);
    }
  }

  private addTexts(set: Address, column: Column, { field, low, high }: Range): void {
    const noteDoubt = (): void => void this.notes.add(doubtAbout(field));
    if (column.doubtful) noteDoubt();
    const from = column.find(TYPES.text, low?.value as string | undefined, low?.inclusive === false, noteDoubt);
    const to = high
      ? column.find(TYPES.text, high.value as string, high.inclusive, noteDoubt)
      : column.find(TYPES.text + 1);
    this.addValues(set, column, from, to);
  }

  private addInterval(set: Address, column: Column, { kind, from, to }: Interval): void {
    if (from <= to) this.addValues(set, column, column.find(TYPES[kind], from), column.find(TYPES[kind], to, true));
  }

  private addEqual(set: Address, field: string, value: Operand): void {
    const { source } = this;
    const tag = fieldTag(field);
    if (typeof value === 'string') addText(source, set, tag, value);
    else if (typeof value === 'boolean') addKeyed(source, set, booleanKey(tag, value));
    else {
      const [kind, own] = typeof value === 'number' ? (['number', TYPED] as const) : (['date', IN_TEXT] as const);
      for (const reading of [own, IN_TABLE]) addKeyed(source, set, numberKeyOf(tag, kind, reading, Number(value)));
    }
    const named =
      field === 'id' && typeof value === 'string' && value.isWellFormed() ? source.documents.find(value) : undefined;
    if (named !== undefined) this.kernel.call.addDocument(set, named);
  }

  private addRange(set: Address, range: Range): void {
    const { source, kernel } = this;
    const { field, low, high } = range;
    const { value } = (low ?? high)!;
    const column = columnOf(source, field, value instanceof Date ? 'dates' : 'order');
    const interval = intervalOf(range);
    if (typeof value === 'string') {
      this.addTexts(set, column, range);
      if (interval === undefined) return;
      // A date or a number is not compared with the other texts of a table.
      const tables = kernel.call.newSet();
      for (const extension of ['csv', 'tsv']) addKeyed(source, tables, extensionKey(extension));
      kernel.call.subtract(set, tables);
      kernel.call.freeSet(tables);
    }
    if (interval === undefined || !(interval.from <= interval.to)) return;
    this.addInterval(set, column, interval);
    // No note names what is left out, since that lies outside the filter.
    kernel.call.freeSet(addAmbiguous(source, set, fieldTag(field), [interval], [IN_TABLE]));
  }

  /** A field that holds an object exists if any field within it does. */
  private addExisting(set: Address, field: string): void {
    for (const name of [field, ...this.source.fields().filter((other) => other.startsWith(`${field}.`))]) {
      const column = columnOf(this.source, name, 'given');
      this.addValues(set, column, 0, column.count);
    }
  }

  private addValues(set: Address, { starts, docs }: Column, from: number, to: number): void {
    const { bytes } = this.kernel;
    for (let i = starts[from], end = starts[to]; i < end; i++) bytes[set + (docs[i] >> 3)] |= 1 << (docs[i] & 7);
  }
}

/** Starts a search's work in the kernel, and finds the documents that it may see. */
export function scopeOf(source: Source, where: Filter | undefined, notes: Set<string>): Scope {
  const kernel = workspace();
  const { documents } = source;
  kernel.call.sizeSets(documents.totals.count, setBytesFor(documents.totals.count));
  const live = new Scope(kernel, documents, 0);
  if (where === undefined) return live;
  needValues(source, 'The option where');
  const set = new Evaluator(source, notes).setOf(where);
  live.narrow(set);
  return new Scope(kernel, documents, set);
}
