/** A number with `digits` decimals, or a dash where a measure does not apply. */
export function fixed(value, digits = 0) {
  if (value === undefined) return '–';
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function percent(value, digits = 0) {
  return value === undefined ? '–' : `${fixed(value, digits)}%`;
}

/** A Markdown table whose first `textColumns` are aligned left and the others right. */
export function table(headings, rows, textColumns = 1) {
  const widths = headings.map((heading, i) => Math.max(3, heading.length, ...rows.map((row) => row[i].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i < textColumns ? '-' : ':'));
  return [headings, rule, ...rows].map(line).join('\n');
}
