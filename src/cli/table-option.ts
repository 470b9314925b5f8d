import { existsSync } from 'node:fs';
import { BUILT_IN_TABLES } from '../alloc/built-in-tables.js';
import { SizeTable } from '../alloc/size-table.js';
import { IrError } from '../errors.js';
import { isRecurrence, parseRecurrence } from '../lab/recurrence-text.js';
import { parseTableFile } from '../lab/table-file.js';
import { readOptionFile } from './option-files.js';

/** The size tables that a built-in name, a file or a recurrence gives, by name. They are tried in that order. */
export function readTables(text: string): Map<string, SizeTable> {
  const name = text.toLowerCase();
  if (BUILT_IN_TABLES.has(name)) return new Map([[name, new SizeTable(BUILT_IN_TABLES.get(name))]]);
  if (existsSync(text)) return parseTableFile(readOptionFile(text), text);
  if (isRecurrence(text)) return new Map([[text, parseRecurrence(text)]]);
  throw new IrError(
    'INVALID_OPTION',
    `There is no size table or file "${text}"; give a file, a recurrence such as k=4, or one of ${[...BUILT_IN_TABLES.keys()].join(', ')}.`,
  );
}

/** The one size table that an option names. */
export function readTable(text: string): SizeTable {
  const tables = [...readTables(text).values()];
  if (tables.length === 1) return tables[0];
  throw new IrError('INVALID_OPTION', `${text} holds ${tables.length} size tables; give a file with only one.`);
}
