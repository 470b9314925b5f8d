import { Entries } from '../index/entries.js';
import { inWorkspace, Kept } from '../kernel/workspace.js';
import { ByteWriter, NO_BYTES } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import type { DocSet } from './doc-set.js';
import { isList, isShortList, writeOverlap } from './entry.js';
import { formInKey } from './keys.js';
import { type DocumentLengths, lengthsFor } from './lengths.js';
import { rewrite } from './list.js';
import { OverlapCounter } from './overlaps.js';
import { isLiveWord, type Vocabulary } from './vocabulary.js';

/** A frame is some milliseconds of work. It is empty if all its keys go. */
const FRAME = { bytes: 128 << 10, keys: 1024 };
/** A longer list comes in pieces, each of which ends a frame. */
const PIECE_OCCURRENCES = 1 << 19;

/** How compaction numbers the documents anew. */
export interface Renumbering {
  readonly removed: DocSet | undefined;
  /** By old number: the new one, or -1. */
  readonly numbers: Int32Array;
  /** By old number. */
  readonly lengths: DocumentLengths;
}

/** The whole vocabulary as runs of one frame each, as it would be had the removed documents never been added. */
export function* purgedVocabulary(
  vocabulary: Vocabulary,
  analyzer: Analyzer,
  { removed, numbers, lengths }: Renumbering,
): Generator<Entries> {
  const newNumbers = Kept.copyOf(numbers);
  const overlaps = new OverlapCounter(vocabulary, analyzer, numbers.length);
  const out = new ByteWriter();
  const frame = new Entries();
  let keys = 0;
  for (const cursor = vocabulary.seek(NO_BYTES); cursor.at.valid; cursor.next()) {
    const key = cursor.at.key();
    let value: Uint8Array | undefined = cursor.at.value();
    if (isList(value)) {
      const list = cursor.list();
      const pieces = isShortList(value) ? 1 : Math.ceil(list.occurrences / PIECE_OCCURRENCES);
      for (let piece = 0; piece < pieces; piece++) {
        const [from, to] = [piece, piece + 1].map((n) => Math.floor((numbers.length * n) / pieces));
        value = inWorkspace((kernel) =>
          rewrite(kernel, list.address, lengthsFor(lengths, key), { from, to, numbers: newNumbers.address }),
        );
        if (value.length === 0) value = undefined;
        if (piece === pieces - 1 || value === undefined) continue;
        frame.add(key, value);
        yield frame;
        frame.count = keys = 0;
      }
    } else if (value.length > 0) {
      const overlap = removed === undefined ? cursor.overlap() : overlaps.count(key, removed);
      out.length = 0;
      writeOverlap(out, overlap);
      value = overlap > 0 ? out.view() : undefined;
    } else if (removed !== undefined) {
      const form = vocabulary.word(formInKey(key, key.length));
      if (form === undefined || !isLiveWord(form, removed)) value = undefined;
    }
    if (value !== undefined) frame.add(key, value);
    if (frame.byteLength < FRAME.bytes && ++keys < FRAME.keys) continue;
    yield frame;
    frame.count = keys = 0;
  }
  yield frame;
}
