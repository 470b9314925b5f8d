import { Entries } from '../index/entries.js';
import { sorted } from '../index/sort.js';
import { ByteWriter, compare, NO_BYTES, textOf } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import { writeOverlap } from './entry.js';
import { formKey, isWordKey, listKindOf, overlapKey, stemKey, wordEnd } from './keys.js';

/**
 * A search scores all lists of a word, or of a stem, as one word, and so needs the number of documents in any of
 * them. That is their counts less an overlap, which adds up from batch to batch and is usually 0.
 *
 * Given the keys of some lists in order, this returns the sorted entries that tie them together: each stem's forms,
 * and the overlaps. `overlapOf` counts the postings that repeat a document among the lists with these indexes.
 */
export function groupEntries(keys: Entries, analyzer: Analyzer, overlapOf: (lists: number[]) => number): Entries {
  const { bytes, offsets } = keys;
  const entries = new Entries();
  const value = new ByteWriter();
  const addOverlap = (key: Uint8Array, lists: number[]): void => {
    const overlap = overlapOf(lists);
    value.length = 0;
    writeOverlap(value, overlap);
    if (overlap > 0) entries.add(overlapKey(key), value.view());
  };
  const listsByStem = new Map<string, number[]>();
  for (let first = 0, next = 1; first < keys.count; first = next++) {
    const start = offsets[2 * first];
    if (!isWordKey(bytes, start)) continue;
    const end = wordEnd(bytes, start, offsets[2 * first + 1]);
    while (next < keys.count && hasWord(keys, next, start, end)) next++;
    if (next - first > 1)
      addOverlap(
        bytes.subarray(start, end),
        Array.from({ length: next - first }, (_, i) => first + i),
      );
    if (!analyzer.stems || hasDigit(bytes, start, end)) continue;
    const word = textOf(bytes, start, end);
    const ownStem = analyzer.stemOf(word);
    for (let list = first; ownStem !== undefined && list < next; list++) {
      const stem = listKindOf(bytes, offsets[2 * list] + end - start, offsets[2 * list + 1]).stem || ownStem;
      if (stem !== word) entries.add(formKey(stem, word), NO_BYTES);
      if (!listsByStem.get(stem)?.push(list)) listsByStem.set(stem, [list]);
    }
  }
  for (const [stem, lists] of listsByStem) if (lists.length > 1) addOverlap(stemKey(stem), lists);
  return sorted(entries);
}

/** Whether key i belongs to the word at `keys.bytes[start, end)`. */
function hasWord({ bytes, offsets }: Entries, i: number, start: number, end: number): boolean {
  if (offsets[2 * i + 1] - offsets[2 * i] <= end - start || bytes[offsets[2 * i] + end - start] !== 0) return false;
  return compare(bytes, start, end, bytes, offsets[2 * i], offsets[2 * i] + end - start) === 0;
}

function hasDigit(bytes: Uint8Array, from: number, to: number): boolean {
  while (from < to && bytes[from] > 0x39) from++;
  return from < to;
}
