// Chooses the passages of a document that show best why it matched. It needs positions only, and no text.
import type { FieldTag } from '../postings/keys.js';
import { TITLE } from '../postings/keys.js';
import { idf } from './bm25.js';
import type { Marks } from './matcher.js';

/** The marks of a passage lie within this many words. */
const SPREAD = 18;
const MAX_PASSAGES = 2;

export interface Passage {
  readonly field: FieldTag;
  /** The positions of its first and last mark. */
  readonly first: number;
  readonly last: number;
}

interface Candidate extends Passage {
  readonly value: number;
}

/** The window with the most valuable different words, and of those the one with the most marks. */
function bestIn(field: FieldTag, marks: Marks[], words: string[], values: number[]): Candidate {
  // A mark is one number, so that they can be sorted natively: its position, and then its word.
  const codes = new Float64Array(marks.reduce((count, { firsts }) => count + firsts.length, 0));
  let count = 0;
  for (const { firsts, word } of marks) {
    const index = words.indexOf(word);
    for (let i = 0; i < firsts.length; i++) codes[count++] = firsts[i] * words.length + index;
  }
  if (marks.length > 1) codes.sort();
  const inWindow = new Int32Array(words.length);
  const most = marks.length === 1 ? values[words.indexOf(marks[0].word)] : Infinity;
  let best: Candidate = { field, first: 0, last: 0, value: 0 };
  for (let from = 0, to = 0, value = 0; to < count; to++) {
    if (inWindow[codes[to] % words.length]++ === 0) value += values[codes[to] % words.length];
    for (; codes[to] - codes[from] >= SPREAD * words.length; from++) {
      if (--inWindow[codes[from] % words.length] === 0) value -= values[codes[from] % words.length];
    }
    const total = value * (1 + Math.min(2, to - from) / 64);
    if (total <= best.value) continue;
    best = {
      field,
      first: Math.floor(codes[from] / words.length),
      last: Math.floor(codes[to] / words.length),
      value: total,
    };
    if (value === most && to - from >= 2) break;
  }
  return best;
}

/** The best passage and then, if that lacks some of the words, the best for those. The title comes last. */
export function choosePassages(all: Marks[], size: number): Passage[] {
  const passages: Passage[] = [];
  let marks = all.filter(({ firsts }) => firsts.length > 0);
  for (let round = 0; round < MAX_PASSAGES && marks.length > 0; round++) {
    const counts = new Map(marks.map(({ word, documentCount }) => [word, Math.min(documentCount, size)]));
    // Whole numbers, so that adding and subtracting them leaves no residue.
    const values = [...counts.values()].map((count) => Math.ceil(256 * idf(count, size)));
    const fields = new Set(marks.map(({ field }) => field));
    if (fields.size > 1) fields.delete(TITLE);
    const best = [...fields]
      .map((field) =>
        bestIn(
          field,
          marks.filter((mark) => mark.field === field),
          [...counts.keys()],
          values,
        ),
      )
      .reduce((a, b) => (b.value > a.value ? b : a));
    const near = passages.find(
      ({ field, first, last }) => field === best.field && Math.max(first - best.last, best.first - last) < 2 * SPREAD,
    );
    // Passages so close that their snippets could overlap become one.
    if (near) Object.assign(near, { first: Math.min(near.first, best.first), last: Math.max(near.last, best.last) });
    else passages.push(best);
    const isShown = ({ field, firsts }: Marks): boolean =>
      field === best.field && firsts.some((at) => at >= best.first && at <= best.last);
    const shown = new Set(marks.filter(isShown).map(({ word }) => word));
    marks = marks.filter(({ word }) => !shown.has(word));
  }
  return passages;
}
