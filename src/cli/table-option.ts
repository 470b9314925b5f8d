import { existsSync } from 'node:fs';
import { SizeTable } from '../alloc/size-table.js';
import { tableRows } from '../engine/settings.js';
import { readOptionFile } from './option-files.js';

/** A size table by its name, or from a file. */
export function readTable(text: string): SizeTable {
  return new SizeTable(existsSync(text) ? JSON.parse(readOptionFile(text)) : tableRows(text));
}
