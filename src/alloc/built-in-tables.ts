import { recurrence, type SizeRow } from './size-table.js';

/** Reads rows written as `size/k`. */
function rows(text: string): SizeRow[] {
  return text.split(' ').map((row) => row.split('/').map(Number) as [number, number]);
}

/** The engine's default, the seven tables of Wung (1983), and the two of Burton (1976). */
export const BUILT_IN_TABLES: ReadonlyMap<string, readonly SizeRow[]> = new Map([
  ['default', recurrence([12], 4, 32768)],
  ['binary', rows('16/0 32/1 64/1 128/1 256/1 512/1 1024/1')],
  ['weighted', rows('8/0 12/0 16/0 24/3 32/4 48/3 64/4 96/3 128/4 192/3 256/4 384/3 512/4 768/3 1024/4')],
  ['fibonacci', rows('12/0 12/0 40/0 52/3 64/3 104/3 156/3 220/3 324/3 480/3 700/3 1024/3')],
  ['gf-1', rows('16/0 24/0 40/2 64/2 88/3 128/3 256/1 384/2 640/2 1024/2')],
  ['gf-2', rows('16/0 24/0 40/2 64/2 104/2 168/2 272/2 376/3 480/4 584/5 752/5 920/6 1024/8')],
  ['gf-3', rows('16/0 28/0 44/2 72/2 100/3 116/5 160/4 276/2 348/5 464/4 624/4 724/7 824/8 924/9 1024/10')],
  ['gf-4', rows('16/0 32/1 48/2 80/2 112/3 160/3 208/4 320/3 432/4 544/5 704/5 864/6 944/9 1024/10')],
  ['burton-regular', rows('16/0 32/1 48/2 80/2 128/2 256/1 384/2 640/2 1024/2 2048/1 4096/1 6144/2 10240/2')],
  [
    'burton-irregular',
    rows('22/0 28/0 50/2 78/2 106/3 128/5 150/6 256/3 384/3 640/2 1024/2 2048/1 4096/1 6144/2 10240/2'),
  ],
]);
