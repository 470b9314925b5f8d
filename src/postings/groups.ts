import { Entries } from '../index/entries.js';
import { keyOrder, sorted } from '../index/sort.js';
import { LIST } from '../kernel/shared.js';
import { ByteWriter, compare, textOf } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import { writeOverlap } from './entry.js';
import { formKey, isVariant, isWordKey, type ListKind, listKindOf, overlapKey, stemKey, wordEnd } from './keys.js';

/** Groups lists by sorting flat bytes: a Map of arrays takes several times the memory, and there can be millions. */
class ListsByStem {
  private readonly stems = new Entries();
  private readonly lists: number[] = [];
  private readonly encoded = new ByteWriter();

  add(stem: string, list: number): void {
    const { encoded } = this;
    encoded.length = 0;
    encoded.text(stem);
    this.stems.addKey(encoded.bytes, 0, encoded.length);
    this.lists.push(list);
  }

  /** Each stem that has more than one list, with those in the order of their addition. */
  *shared(): Generator<[stem: string, lists: number[]]> {
    const { stems, lists } = this;
    const order = keyOrder(stems);
    for (let first = 0, next = 1; first < order.length; first = next++) {
      while (next < order.length && stems.compareKey(order[first], stems, order[next]) === 0) next++;
      if (next - first > 1)
        yield [textOf(stems.key(order[first])), Array.from(order.subarray(first, next), (i) => lists[i])];
    }
  }
}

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
  const addOverlap = (key: Uint8Array, overlap: number): void => {
    value.length = 0;
    writeOverlap(value, overlap);
    if (overlap > 0) entries.add(overlapKey(key), value.view());
  };
  const addKey = (key: string): void => {
    value.length = 0;
    value.text(key);
    entries.addKey(value.bytes, 0, value.length);
  };
  const listsByStem = new ListsByStem();
  for (let first = 0, next = 1; first < keys.count; first = next++) {
    const start = offsets[2 * first];
    if (!isWordKey(bytes, start)) continue;
    const end = wordEnd(bytes, start, offsets[2 * first + 1]);
    while (next < keys.count && hasWord(keys, next, start, end)) next++;
    const kindOf = (list: number): ListKind =>
      listKindOf(bytes, offsets[2 * list] + end - start, offsets[2 * list + 1]);
    if (next - first > 1) {
      const all = Array.from({ length: next - first }, (_, i) => first + i);
      const literal = all.filter((list) => !isVariant(kindOf(list)));
      const overlap = literal.length > 1 ? overlapOf(literal) : 0;
      addOverlap(bytes.subarray(start, end), overlap);
      if (literal.length < all.length) addOverlap(overlapKey(bytes.subarray(start, end)), overlapOf(all) - overlap);
    }
    if (!analyzer.stems || hasDigit(bytes, start, end)) continue;
    const word = textOf(bytes, start, end);
    const ownStem = analyzer.stemOf(word);
    for (let list = first; ownStem !== undefined && list < next; list++) {
      const stem = kindOf(list).stem || ownStem;
      if (stem !== word) addKey(formKey(stem, word, analyzer.settings.version));
      listsByStem.add(stem, list);
    }
  }
  for (const [stem, lists] of listsByStem.shared()) addOverlap(stemKey(stem), overlapOf(lists));
  return sorted(entries);
}

/** Whether key i belongs to the word at `keys.bytes[start, end)`. */
function hasWord({ bytes, offsets }: Entries, i: number, start: number, end: number): boolean {
  if (offsets[2 * i + 1] - offsets[2 * i] <= end - start || bytes[offsets[2 * i] + end - start] !== LIST) return false;
  return compare(bytes, start, end, bytes, offsets[2 * i], offsets[2 * i] + end - start) === 0;
}

function hasDigit(bytes: Uint8Array, from: number, to: number): boolean {
  while (from < to && bytes[from] > 0x39) from++;
  return from < to;
}
