import { IrError } from '../errors.js';

/** `[size, k]`: a block of row i splits into blocks of rows i - 1 and i - k. With k = 0 it cannot split. */
export type SizeRow = readonly [size: number, k: number];

/** A size index fits in a byte. */
export const MAX_ROWS = 255;
export const MIN_REGION = 64;
export const MAX_REGION = 1 << 24;

/** For messages: what to call a table, and the line of its file that each row is on. */
export interface TableSource {
  readonly name: string;
  readonly lines?: readonly number[];
}

function faultIn(rows: readonly unknown[], i: number): string | undefined {
  const row = rows[i];
  if (!Array.isArray(row) || row.length !== 2 || !row.every(Number.isInteger))
    return 'must be two whole numbers, a size and its k';
  const [size, k] = row as number[];
  const sizeOf = (index: number): number => (rows[index] as SizeRow)[0];
  if (size < 1 || size > MAX_REGION) return `has size ${size}, which must be from 1 to ${MAX_REGION}`;
  if (i > 0 && size < sizeOf(i - 1))
    return `has size ${size}, smaller than the ${sizeOf(i - 1)} before it; put the sizes in rising order`;
  if (k < 0 || k > i) return `has k = ${k}, which must be from 0 to ${i}`;
  if (k > 0 && size !== sizeOf(i - 1) + sizeOf(i - k)) {
    return `has size ${size}, but with k = ${k} it must be ${sizeOf(i - 1)} + ${sizeOf(i - k)}`;
  }
  if (i === rows.length - 1 && size < MIN_REGION) return `is the region, which must be at least ${MIN_REGION} bytes`;
  return undefined;
}

/** The block sizes of a generalized Fibonacci buddy system (Hinds 1975; Burton 1976). The last size is a region. */
export class SizeTable {
  readonly rows: readonly SizeRow[];
  readonly sizes: readonly number[];
  readonly regionSize: number;

  /** Throws, naming the row at fault, unless `rows` is a valid list of `SizeRow`. `source` tells where they are from. */
  constructor(rows: unknown, source: TableSource = { name: 'the size table' }) {
    if (!Array.isArray(rows) || rows.length < 1 || rows.length > MAX_ROWS) {
      throw new IrError('INVALID_OPTION', `Cannot use ${source.name}: give a list of 1 to ${MAX_ROWS} [size, k] rows.`);
    }
    for (let i = 0; i < rows.length; i++) {
      const fault = faultIn(rows, i);
      if (fault === undefined) continue;
      const line = source.lines ? `, on line ${source.lines[i]}` : '';
      throw new IrError('INVALID_OPTION', `Row ${i} of ${source.name} (counting from 0${line}) ${fault}.`);
    }
    this.rows = (rows as SizeRow[]).map(([size, k]) => [size, k]);
    this.sizes = this.rows.map(([size]) => size);
    this.regionSize = this.sizes[rows.length - 1];
  }

  /** The first row whose blocks hold `bytes`, which must not exceed a region. */
  indexFor(bytes: number): number {
    let low = 0;
    for (let high = this.sizes.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.sizes[middle] < bytes) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Rows that start with unsplittable `seeds` and follow size[i] = size[i-1] + size[i-k] until they reach `region`. */
export function recurrence(seeds: readonly number[], k: number, region: number): SizeRow[] {
  const rows: SizeRow[] = seeds.map((size) => [size, 0]);
  for (let i = rows.length; rows[i - 1][0] < region && i <= MAX_ROWS; i++) {
    const reach = Math.min(k, i);
    rows.push([rows[i - 1][0] + rows[i - reach][0], reach]);
  }
  return rows;
}
