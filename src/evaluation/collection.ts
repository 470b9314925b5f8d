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

/** The columns of the query, the document and the grade, if these cells are a header that names all three. */
function namedColumns(cells: string[]): number[] | undefined {
  const names = [/^(query|qid|topic)/i, /^(corpus|doc)/i, /^(score|rel|grade|label)/i];
  const columns = names.map((name) => cells.findIndex((cell) => name.test(cell)));
  return columns.includes(-1) ? undefined : columns;
}

/** TREC's `query 0 document grade`, `query document grade`, or any columns under a header such as BEIR's. */
export function readJudgements(contents: string, file: string): Judgements {
  const judgements: Judgements = new Map();
  let named: number[] | undefined;
  for (const [line, number] of numberedLines(contents)) {
    const separator = line.includes('\t') ? / *\t */ : /\s/.test(line) ? /\s+/ : /[,;]/;
    const cells = line.split(separator).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
    if (judgements.size === 0 && named === undefined && (named = namedColumns(cells))) continue;
    const columns = named ?? (cells.length === 3 ? [0, 1, 2] : cells.length === 4 ? [0, 2, 3] : []);
    const [query, document, grade] = columns.map((column) => cells[column]);
    if (!query || !document || !grade || !Number.isFinite(Number(grade))) {
      throw new IrError(
        'INVALID_INPUT',
        `Line ${number} of ${file} is not a judgement; write it as: query 0 document grade.`,
      );
    }
    judgements.set(query, (judgements.get(query) ?? new Map<string, number>()).set(document, Number(grade)));
  }
  return judgements;
}
