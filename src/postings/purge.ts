import { Entries } from '../index/entries.js';
import { ByteWriter, NO_BYTES, textOf } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import { END } from './bits.js';
import { BLOCK_POSTINGS } from './blocks.js';
import { isLive, ListCursor } from './cursor.js';
import type { DocSet } from './doc-set.js';
import { isList, writeOverlap } from './entry.js';
import { type DocumentLengths, lengthsFor } from './invert.js';
import { wordEnd } from './keys.js';
import { IN_MEMORY, ListBuilder } from './list-builder.js';
import type { List } from './list.js';
import { OverlapCounter } from './overlaps.js';
import { type LengthCodes, Postings } from './postings.js';
import type { Vocabulary } from './vocabulary.js';

const FRAME_BYTES = 1 << 20;
/** A long list is decoded about this many positions at a time. */
const SLICE_POSITIONS = 1 << 20;

/** How compaction numbers the documents anew. */
export interface Renumbering {
  readonly removed: DocSet | undefined;
  /** By old number: the new one, or -1. */
  readonly numbers: Int32Array;
  /** By new number. */
  readonly lengths: DocumentLengths;
}

class ListPurger {
  private readonly builder = new ListBuilder(IN_MEMORY);
  private readonly postings = new Postings();

  constructor(private readonly numbers: Int32Array) {}

  /** The list's value without its removed documents, packed afresh; undefined if none is left. */
  purge(list: List, lengths: LengthCodes): Uint8Array | undefined {
    const { builder, postings, numbers } = this;
    const slices: Uint8Array[] = [];
    const cursor = new ListCursor(list);
    postings.clear();
    for (let doc = cursor.seek(0); doc !== END; doc = cursor.seek(doc + 1)) {
      if (numbers[doc] < 0) continue;
      if (postings.count % BLOCK_POSTINGS === 0 && postings.occurrences > SLICE_POSITIONS) {
        slices.push(builder.encode(postings, lengths).slice());
        postings.clear();
      }
      const frequency = cursor.frequency();
      const start = postings.add(numbers[doc], frequency);
      const { gaps } = postings;
      cursor.startPositions();
      for (let i = 0, previous = -1; i < frequency; i++)
        gaps[start + i] = -previous - 1 + (previous = cursor.nextPosition());
    }
    if (postings.count === 0) return undefined;
    const last = builder.encode(postings, lengths);
    return slices.length === 0
      ? last
      : builder.extend(undefined, [...slices, last.slice()], Array(slices.length + 1).fill(0), lengths);
  }
}

/** The whole vocabulary as a run, as it would be had the removed documents never been added. */
export function* purgedVocabulary(
  vocabulary: Vocabulary,
  analyzer: Analyzer,
  { removed, numbers, lengths }: Renumbering,
): Generator<Entries> {
  const purger = new ListPurger(numbers);
  const overlaps = new OverlapCounter(vocabulary, analyzer, numbers.length);
  const out = new ByteWriter();
  const frame = new Entries();
  for (const cursor = vocabulary.seek(NO_BYTES); cursor.at.valid; cursor.next()) {
    const key = cursor.at.key();
    let value: Uint8Array | undefined = cursor.at.value();
    frame.addKey(key, 0, key.length);
    if (isList(value)) value = purger.purge(cursor.list(), lengthsFor(lengths, frame, frame.count - 1));
    else if (value.length > 0) {
      const overlap = removed === undefined ? cursor.overlap() : overlaps.count(key, removed);
      out.length = 0;
      writeOverlap(out, overlap);
      value = overlap > 0 ? out.view() : undefined;
    } else if (removed !== undefined) {
      const form = vocabulary.word(textOf(key, wordEnd(key, 1, key.length) + 1));
      if (!form?.lists.some(({ list }) => isLive(list, removed))) value = undefined;
    }
    if (value === undefined) frame.count--;
    else frame.extendValue(value, 0, value.length);
    if (frame.byteLength < FRAME_BYTES) continue;
    yield frame;
    frame.count = 0;
  }
  yield frame;
}
