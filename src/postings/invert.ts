import { Entries } from '../index/entries.js';
import { keyOrder } from '../index/sort.js';
import { groupEntries } from './groups.js';
import { isWordKey, listKindOf, TITLE, wordEnd } from './keys.js';
import { IN_MEMORY, ListBuilder } from './list-builder.js';
import { type LengthCodes, Postings } from './postings.js';
import { ADVANCES, type TokenLog } from './token-log.js';

/** Scores weigh a title against the length of titles, and every other field against the rest of its document. */
export interface DocumentLengths<Codes extends LengthCodes = LengthCodes> {
  readonly title: Codes;
  readonly text: Codes;
}

/** The lengths that go with the list whose key is i. */
export function lengthsFor<Codes extends LengthCodes>(
  lengths: DocumentLengths<Codes>,
  { bytes, offsets }: Entries,
  i: number,
): Codes {
  const end = offsets[2 * i + 1];
  if (!isWordKey(bytes, offsets[2 * i])) return lengths.text;
  const suffix = wordEnd(bytes, offsets[2 * i], end);
  return end - suffix > 1 && listKindOf(bytes, suffix, end).field === TITLE ? lengths.title : lengths.text;
}

/** Positions map to sections through a table with one entry for this many bits of position. */
const COARSE = 4;

/** A log's positions, grouped by term through a counting sort. */
class Inversion {
  /** The keys in order, without terms that are not indexed. */
  readonly keys: Entries;
  /** The positions of list i are `positions[starts[i], ends[i])`. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly positions: Int32Array;
  private readonly sectionStarts: Int32Array;
  private readonly sectionDocs: Int32Array;
  private readonly coarseSections: Int32Array;
  /** By document: the last call of `overlapOf` that met it. */
  private readonly seenBy: Int32Array;
  private calls = 0;
  private readonly postings = new Postings();

  constructor(log: TokenLog) {
    const terms = log.dictionary.keys;
    const next = countTerms(log.tokens, log.tokenCount, terms.count);
    const drops = log.analyzer.settings.dropStopwords;
    this.keys = new Entries(terms.count, terms.byteLength);
    this.starts = new Int32Array(terms.count);
    this.ends = new Int32Array(terms.count);
    const order = keyOrder(terms);
    for (let i = 0, at = 0; i < order.length; i++) {
      const term = order[i];
      const start = at;
      at += next[term];
      next[term] = start;
      const tooLong = terms.keyLength(term) === 0 || terms.bytes[terms.offsets[2 * term]] === 0;
      if (tooLong || (drops && log.stopped[term] === 1)) continue;
      this.starts[this.keys.count] = start;
      this.ends[this.keys.count] = at;
      this.keys.addKeyOf(terms, term);
    }
    this.positions = scatter(log.tokens, log.tokenCount, next);
    this.sectionStarts = Int32Array.from(log.sectionStarts);
    this.sectionDocs = Int32Array.from(log.sectionDocs);
    this.coarseSections = coarseSections(this.sectionStarts);
    this.seenBy = new Int32Array((log.sectionDocs.at(-1) ?? 0) + 1);
  }

  overlapOf(lists: number[]): number {
    const { positions, sectionStarts, sectionDocs, seenBy } = this;
    const call = ++this.calls;
    let overlap = 0;
    for (const list of lists) {
      for (let at = this.starts[list], end = this.ends[list]; at < end;) {
        const section = this.sectionOf(positions[at]);
        while (++at < end && positions[at] < sectionStarts[section + 1]);
        if (seenBy[sectionDocs[section]] === call) overlap++;
        seenBy[sectionDocs[section]] = call;
      }
    }
    return overlap;
  }

  /** List i, valid until the next call. Its positions are turned into gaps in place, so it can be had only once. */
  postingsOf(list: number): Postings {
    const { positions, sectionStarts, postings } = this;
    postings.gaps = positions;
    postings.count = 0;
    postings.starts[0] = this.starts[list];
    for (let at = this.starts[list], end = this.ends[list]; at < end;) {
      const section = this.sectionOf(positions[at]);
      const sectionEnd = sectionStarts[section + 1];
      const first = at;
      for (let previous = sectionStarts[section] - 1; at < end && positions[at] < sectionEnd; at++) {
        const position = positions[at];
        positions[at] = position - previous - 1;
        previous = position;
      }
      postings.add(this.sectionDocs[section], at - first);
    }
    return postings;
  }

  private sectionOf(position: number): number {
    let section = this.coarseSections[position >> COARSE];
    while (this.sectionStarts[section + 1] <= position) section++;
    return section;
  }
}

function countTerms(tokens: Int32Array, count: number, termCount: number): Int32Array {
  const counts = new Int32Array(termCount);
  for (let i = 0; i < count; i++) counts[tokens[i] >> 1]++;
  return counts;
}

function scatter(tokens: Int32Array, count: number, next: Int32Array): Int32Array {
  const positions = new Int32Array(count);
  for (let i = 0, position = 0; i < count; i++) {
    positions[next[tokens[i] >> 1]++] = position;
    position += tokens[i] & ADVANCES;
  }
  return positions;
}

function coarseSections(starts: Int32Array): Int32Array {
  const end = starts[starts.length - 1];
  const sections = new Int32Array((end >> COARSE) + 1);
  for (let i = 0, section = 0; i << COARSE < end; i++) {
    while (starts[section + 1] <= i << COARSE) section++;
    sections[i] = section;
  }
  return sections;
}

/** Turns a log into a run: vocabulary entries in key order. With `packs` off, all its lists are short ones. */
export function invert(log: TokenLog, lengths: DocumentLengths, packs: boolean): Entries {
  const inversion = new Inversion(log);
  const { keys } = inversion;
  const groups = groupEntries(keys, log.analyzer, (lists) => inversion.overlapOf(lists));
  const builder = new ListBuilder(IN_MEMORY, packs);
  const run = new Entries(keys.count + groups.count, keys.byteLength * 2 + groups.byteLength + log.tokenCount * 2);
  let group = 0;
  for (let list = 0; list < keys.count; list++) {
    while (group < groups.count && groups.compareKey(group, keys, list) < 0) run.addEntryOf(groups, group++);
    const value = builder.encode(inversion.postingsOf(list), lengthsFor(lengths, keys, list));
    run.addKeyOf(keys, list);
    run.extendValue(value, 0, value.length);
  }
  while (group < groups.count) run.addEntryOf(groups, group++);
  return run;
}
