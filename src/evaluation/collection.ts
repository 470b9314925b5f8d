// The files of a test collection.
import { IrError } from '../errors.js';

/** Query id -> document key -> grade. A grade above 0 is relevant. */
export type Judgements = Map<string, Map<string, number>>;

function* numberedLines(text: string): Generator<[line: string, number: number]> {
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) if (line.trim() !== '') yield [line.trim(), i + 1];
}

function parsed(line: string): Record<string, unknown> {
  try {
    return Object.fromEntries(
      Object.entries(JSON.parse(line) as object).map(([key, value]) => [key.trim().toLowerCase(), value]),
    );
  } catch {
    return {};
  }
}

/** Query id -> text, from JSON Lines with `_id` (or `id`) and `text`. */
export function readQueries(contents: string, file: string): Map<string, string> {
  const queries = new Map<string, string>();
  for (const [line, number] of numberedLines(contents)) {
    const { _id, id, text } = parsed(line);
    const key = _id ?? id;
    if ((typeof key !== 'string' && typeof key !== 'number') || typeof text !== 'string') {
      throw new IrError(
        'INVALID_INPUT',
        `Line ${number} of ${file} is not a query; each line must be JSON with "_id" and "text".`,
      );
    }
    if (queries.has(String(key).trim()))
      throw new IrError('INVALID_INPUT', `Line ${number} of ${file} repeats the id ${key}; give each query its own.`);
    queries.set(String(key).trim(), text);
  }
  if (queries.size === 0)
    throw new IrError('INVALID_INPUT', `${file} holds no query; each line must be JSON with "_id" and "text".`);
  return queries;
}

/** TREC's `query 0 document grade`, or BEIR's `query document grade` under a header. */
export function readJudgements(contents: string, file: string): Judgements {
  const judgements: Judgements = new Map();
  let first = true;
  for (const [line, number] of numberedLines(contents)) {
    const separator = line.includes('\t') ? /\s*\t\s*/ : /\s/.test(line) ? /\s+/ : /[,;]/;
    const cells = line.split(separator).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
    const grade = /^[-+]?\d+(\.\d+)?$/.test(cells.at(-1)!) ? Number(cells.at(-1)) : undefined;
    const isHeader = first && grade === undefined;
    first = false;
    if (isHeader) continue;
    if (grade === undefined || cells.length < 3 || cells.length > 4) {
      throw new IrError(
        'INVALID_INPUT',
        `Line ${number} of ${file} is not a judgement; write it as: query 0 document grade.`,
      );
    }
    judgements.set(cells[0], (judgements.get(cells[0]) ?? new Map<string, number>()).set(cells.at(-2)!, grade));
  }
  return judgements;
}
