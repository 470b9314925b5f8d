import { LIMITS } from '../limits.js';
import type { Line } from '../lines.js';

export interface TableRecord {
  /** Trimmed. Null if the record is over the limit on length. */
  cells: string[] | null;
  /** The index of the line after the record. */
  next: number;
  /** A quote opened a cell and never closed it, so it was taken as an ordinary character. */
  unclosedQuote: boolean;
}

interface Place {
  index: number;
  at: number;
}

const QUOTE = 0x22;

/** The first place from `at` that is not padding. */
function skipSpaces(text: string, at: number): number {
  while (text.charCodeAt(at) === 0x20) at++;
  return at;
}

/**
 * Finds the quote that closes a cell: a single one before a separator or a line's end. On the first line any other
 * single quote is part of the text. On a later line it belongs to another row, so the cell was never closed.
 */
function findClosingQuote(lines: Line[], start: Place, separator: string, final: boolean): Place | 'none' | 'more' {
  let length = 0;
  for (let index = start.index; index < lines.length; index++) {
    const text = lines[index];
    if (text === null || (length += text.length + 1) > LIMITS.rowLength) return 'none';
    if (index - start.index >= LIMITS.cellLines) return 'none';
    let strayQuote = false;
    for (let at = text.indexOf('"', index === start.index ? start.at : 0); at >= 0; at = text.indexOf('"', at + 1)) {
      if (text.charCodeAt(at + 1) === QUOTE) {
        at++;
        continue;
      }
      const after = skipSpaces(text, at + 1);
      if (after === text.length || text[after] === separator) return { index, at };
      // A quote that opens the next cell cannot also be inside this one.
      if (index > start.index || text[at - 1] === separator) return 'none';
      strayQuote = true;
    }
    if (strayQuote) return 'none';
  }
  return final ? 'none' : 'more';
}

function textBetween(lines: Line[], from: Place, to: Place): string {
  if (from.index === to.index) return lines[from.index]!.slice(from.at, to.at);
  const middle = lines.slice(from.index + 1, to.index);
  return [lines[from.index]!.slice(from.at), ...middle, lines[to.index]!.slice(0, to.at)].join('\n');
}

/**
 * Reads the record that starts at `lines[index]`. Returns undefined if it may go on past the last line and `final`
 * is false. A quote that is never closed spoils nothing after it. Cells past the limit on columns are not read.
 */
export function readRecord(lines: Line[], index: number, separator: string, final: boolean): TableRecord | undefined {
  let text = lines[index];
  if (text === null) return { cells: null, next: index + 1, unclosedQuote: false };
  const cells: string[] = [];
  let unclosedQuote = false;
  for (let at = 0; at <= text.length && cells.length <= LIMITS.columns;) {
    at = skipSpaces(text, at);
    if (text.charCodeAt(at) === QUOTE) {
      const start = { index, at: at + 1 };
      const close = findClosingQuote(lines, start, separator, final);
      if (close === 'more') return undefined;
      if (close !== 'none') {
        cells.push(textBetween(lines, start, close).replaceAll('""', '"').trim());
        index = close.index;
        text = lines[index]!;
        at = skipSpaces(text, close.at + 1) + 1;
        continue;
      }
    }
    const found = text.indexOf(separator, at);
    const end = found < 0 ? text.length : found;
    const cell = text.slice(at, end).trim();
    // A cell such as `"Weird" Al` closes its own quote.
    unclosedQuote ||= cell.charCodeAt(0) === QUOTE && !cell.includes('"', 1);
    cells.push(cell);
    at = end + 1;
  }
  return { cells, next: index + 1, unclosedQuote };
}
