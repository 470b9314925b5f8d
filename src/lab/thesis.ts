// The results of Wung (1983), Tables III to VI, as printed.
import type { Waste } from './waste.js';

/** The pool is measured each time one of these numbers of regions runs out. */
export const STAGES = [10, 20, 30, 40, 50];

export interface Stage extends Waste {
  regions: number;
}

export interface StagedResult {
  stages: Stage[];
  /** Numbers of blocks. */
  allocated: number;
  released: number;
}

/** Internal, external and total percentages by stage, and then the two counts. */
function printed(percentages: [string, string, string], allocated: number, released: number): StagedResult {
  const [internal, external, total] = percentages.map((row) => row.split(' ').map(Number));
  const stages = STAGES.map((regions, i) => ({
    regions,
    internal: internal[i],
    external: external[i],
    total: total[i],
  }));
  return { stages, allocated, released };
}

/** By the name of the built-in table. */
export const THESIS: ReadonlyMap<string, StagedResult> = new Map([
  [
    'binary',
    printed(['32.36 33.18 31.84 30.75 31.28', '0.78 0.00 1.30 0.19 3.09', '32.88 33.18 32.72 30.88 33.40'], 2611, 977),
  ],
  [
    'weighted',
    printed(
      ['26.43 24.36 22.96 21.79 21.66', '22.65 18.12 17.53 15.74 15.00', '43.09 38.06 36.36 34.10 33.41'],
      3146,
      1512,
    ),
  ],
  [
    'fibonacci',
    printed(['44.69 39.28 37.64 36.09 34.50', '2.42 0.93 1.64 1.17 3.02', '46.03 39.84 38.66 37.19 36.07'], 2323, 1289),
  ],
  [
    'gf-1',
    printed(['39.77 35.96 34.24 32.06 32.39', '1.25 1.99 0.36 0.00 0.75', '40.52 37.23 34.47 32.06 32.89'], 2564, 920),
  ],
  [
    'gf-2',
    printed(['38.02 33.59 33.15 32.06 29.37', '0.00 0.23 4.74 6.58 1.29', '38.02 33.74 36.31 36.53 30.83'], 2580, 946),
  ],
  [
    'gf-3',
    printed(['43.06 38.43 37.81 36.45 34.10', '0.00 0.00 3.12 4.64 2.10', '43.06 38.43 39.75 39.39 35.48'], 2507, 873),
  ],
  [
    'gf-4',
    printed(['29.50 27.07 26.61 27.05 25.01', '2.96 1.25 4.01 9.49 0.90', '31.58 27.98 29.54 33.97 25.68'], 2740, 1106),
  ],
]);
