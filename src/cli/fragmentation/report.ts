// What every mode of the command hands to the terminal, CSV and HTML writers. Text in it is raw: each writer escapes it.
import type { Waste } from '../../lab/waste.js';

export interface Sheet {
  title: string;
  note?: string;
  headings: string[];
  /** The first cell names the row. A row with `waste` also gets a bar. */
  rows: { cells: string[]; waste?: Waste }[];
}

/** Total waste over time, a line for each table. */
export interface Timeline {
  title: string;
  /** What `x` counts. */
  unit: string;
  lines: { name: string; points: [x: number, total: number][] }[];
}

export type CsvRecord = Record<string, string | number | undefined>;

export interface Report {
  summary: string;
  sheets: Sheet[];
  timeline?: Timeline;
  json: object;
  /** All have the keys of the first. */
  records: CsvRecord[];
}

export function percent(value: number): string {
  return `${value.toFixed(2)}%`;
}

/** The part of the total that lies inside blocks. With `external`, it adds up to `total`. */
export function insideShare({ external, total }: Waste): number {
  return total - external;
}
