// A report for the terminal, and as CSV.
import { formatTable } from '../format.js';
import { safe, styled } from '../output.js';
import { type CsvRecord, insideShare, type Report, type Sheet } from './report.js';

const BAR_WIDTH = 20;
const INSIDE = '█';
const OUTSIDE = '░';

function sheetLines({ title, note, headings, rows }: Sheet): string[] {
  const [head, ...lines] = formatTable([headings, ...rows.map(({ cells }) => cells.map(safe))]);
  const largest = Math.max(...rows.map(({ waste }) => waste?.total ?? 0));
  const widthOf = (share: number): number => Math.round((BAR_WIDTH * share) / largest);
  const barred = rows.map(({ waste }, i) => {
    if (waste === undefined || largest === 0) return lines[i];
    const bar = INSIDE.repeat(widthOf(insideShare(waste))).padEnd(widthOf(waste.total), OUTSIDE);
    return `${lines[i]}  ${styled('number', bar)}`.trimEnd();
  });
  const legend = largest > 0 ? `  ${INSIDE} internal ${OUTSIDE} external` : '';
  return ['', styled('bold', title), styled('dim', head + legend), ...barred, ...(note ? [safe(note)] : [])];
}

export function terminalLines({ summary, sheets }: Report): string[] {
  return [safe(summary), ...sheets.flatMap(sheetLines)];
}

function csvCell(value: CsvRecord[string] = ''): string {
  if (typeof value === 'number') return String(Number(value.toFixed(4)));
  // A spreadsheet would run text that starts like a formula.
  const text = safe(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLines({ records }: Report): string[] {
  const columns = Object.keys(records[0]);
  return [columns.join(), ...records.map((record) => columns.map((column) => csvCell(record[column])).join())];
}
