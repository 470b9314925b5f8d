import type { Origin } from '../documents/document.js';
import type { StoredDocument, StoredField } from '../documents/stored-document.js';
import { fieldTag } from '../postings/keys.js';
import { textOf } from '../storage/bytes.js';
import { PARAGRAPH, SENTENCE } from '../text/gaps.js';
import { BATCH, Tokenizer, UNSPACED } from '../text/tokenizer.js';
import type { Marks } from './matcher.js';
import { choosePassages, type Passage } from './passages.js';
import type { Snippet } from './results.js';

/** A snippet has about this many words, of which up to LEAD come before its first match. */
const WORDS = 26;
const LEAD = 8;
/** Longer words, and longer stretches between words, are cut short. */
const MAX_STRETCH = 160;

let tokenizer: Tokenizer | undefined;

/** Some successive words of a field, with their places in `text`. */
interface Stretch {
  readonly text: Uint8Array;
  /** The position of the word at index 0. */
  readonly base: number;
  readonly starts: number[];
  readonly ends: number[];
  readonly flags: number[];
  /** The lines and pages that end before `text`. */
  readonly lines: number;
  readonly pages: number;
}

/** Words `from` to `to` and some around them. It starts at a checkpoint, so its cost does not grow with the field. */
function readStretch(field: StoredField, from: number, to: number): Stretch {
  const batch = Math.floor(Math.max(0, from) / BATCH);
  const { offset, lines, pages } = field.checkpoint(batch);
  const text = field.bytes(offset, field.checkpoint(Math.floor(to / BATCH) + 1).offset);
  const stretch: Stretch = { text, base: batch * BATCH, starts: [], ends: [], flags: [], lines, pages };
  tokenizer ??= new Tokenizer();
  for (tokenizer.start(text, batch > 0); tokenizer.next(to + 1 - stretch.base - stretch.starts.length);) {
    stretch.starts.push(...tokenizer.starts.subarray(1, tokenizer.count + 1));
    stretch.ends.push(...tokenizer.ends.subarray(1, tokenizer.count + 1));
    stretch.flags.push(...tokenizer.flags.subarray(1, tokenizer.count + 1));
  }
  return stretch;
}

/** The marked words among positions `from` to `to`, as ranges of positions. The words of a phrase make one range. */
function markedRanges(marks: Marks[], from: number, to: number): [first: number, last: number][] {
  const spans: [number, number, boolean][] = [];
  for (const { firsts, lasts, continued } of marks) {
    for (let i = 0; i < firsts.length && firsts[i] <= to; i++) {
      if (lasts[i] >= from) spans.push([Math.max(from, firsts[i]), Math.min(to, lasts[i]), continued]);
    }
  }
  const ranges: [number, number][] = [];
  let reach = -1;
  for (const [first, last, continued] of spans.sort((a, b) => a[0] - b[0])) {
    if (first > reach) ranges.push([first, last]);
    else ranges[ranges.length - 1][1] = Math.max(ranges[ranges.length - 1][1], last);
    reach = Math.max(reach, continued ? last + 1 : last);
  }
  return ranges;
}

/** Text on one line, cut between characters if it is too long. */
function shown(text: Uint8Array, from: number, to: number): string {
  const whole = textOf(text, from, to).replace(/\s+/g, ' ');
  return whole.length <= MAX_STRETCH
    ? whole
    : `${[...whole.slice(0, MAX_STRETCH)]
        .slice(0, -1)
        .join('')
        .replace(/\P{M}\p{M}*$/u, '')}… `;
}

/** The indexes of a snippet's first and last word. It starts at a sentence and ends at a paragraph, if one is near. */
function extentOf({ base, flags }: Stretch, passage: Passage): [number, number] {
  const scale = flags[passage.first - base] & UNSPACED ? 2 : 1;
  let from = passage.first - base;
  const earliest = Math.max(0, from - LEAD * scale);
  while (from > earliest && !(flags[from] & (SENTENCE | PARAGRAPH))) from--;
  let to = passage.last - base;
  const latest = Math.min(flags.length - 1, Math.max(to + 3, from + WORDS * scale));
  while (to < latest && !(flags[to + 1] & PARAGRAPH)) to++;
  return [from, to];
}

function placeOf(
  { text, lines, pages }: Stretch,
  offset: number,
  field: string,
  origin: Origin | undefined,
): Pick<Snippet, 'line' | 'page'> {
  const before = textOf(text, 0, offset);
  const line = 1 + lines + (before.match(/\r\n?|\n/g)?.length ?? 0);
  if (origin?.row !== undefined) return { line: origin.row };
  if (origin?.paged && field === 'body') return { line, page: 1 + pages + (before.match(/\f/g)?.length ?? 0) };
  const map = field === 'body' ? (origin?.lines ?? []) : [];
  const pair = map.findLastIndex((start, i) => i % 2 === 0 && start <= line);
  return { line: pair < 0 ? line : line - map[pair] + map[pair + 1] };
}

function snippetOf(stored: StoredDocument, passage: Passage, marks: Marks[]): Snippet {
  const field = stored.fields.find(({ name }) => fieldTag(name) === passage.field)!;
  const stretch = readStretch(field, passage.first - 2 * LEAD, passage.last + 2 * WORDS);
  const { text, base, starts, ends } = stretch;
  const [from, to] = extentOf(stretch, passage);
  const ranges = markedRanges(
    marks.filter((mark) => mark.field === passage.field),
    base + from,
    base + to,
  );
  // Punctuation that clings to the first and last word comes along.
  const around = (start: number, end: number): string => (end - start > MAX_STRETCH ? '' : textOf(text, start, end));
  let line = /(?<=^|\s)["'(<[“‘«¿¡]*$/.exec(around(from > 0 ? ends[from - 1] : 0, starts[from]))?.[0] ?? '';
  let done = starts[from];
  const upTo = (offset: number): number => {
    for (let i = from; i <= to && done < offset; i++) {
      for (const next of [starts[i], ends[i]])
        if (next > done && next <= offset) line += shown(text, done, (done = next));
    }
    return line.length;
  };
  const matches = ranges.map(([first, last]): [number, number] => [
    upTo(starts[first - base]),
    upTo(ends[last - base]),
  ]);
  upTo(ends[to]);
  line += /^\S{1,4}(?=\s|$)/u.exec(around(ends[to], starts[to + 1] ?? text.length))?.[0] ?? '';
  return {
    field: field.name,
    ...placeOf(stretch, starts[(ranges[0]?.[0] ?? passage.first) - base], field.name, stored.origin),
    text: line,
    matches,
  };
}

export function snippetsOf(stored: StoredDocument, marks: Marks[], size: number): Snippet[] {
  return choosePassages(marks, size).map((passage) => snippetOf(stored, passage, marks));
}

/** A whole field with all its matches, as UTF-16 offsets. */
export function markedText(field: StoredField, marks: Marks[]): { text: string; matches: [number, number][] } {
  const tag = fieldTag(field.name);
  const ranges = markedRanges(
    marks.filter((mark) => mark.field === tag),
    0,
    Infinity,
  );
  const { text, starts, ends } = readStretch(field, 0, ranges.at(-1)?.[1] ?? 0);
  let bytes = 0;
  let units = 0;
  const unitsAt = (offset: number): number => (units += textOf(text, bytes, (bytes = offset)).length);
  return {
    text: textOf(field.bytes()),
    matches: ranges.map(([first, last]) => [unitsAt(starts[first]), unitsAt(ends[last])]),
  };
}
