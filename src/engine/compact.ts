import { ChunkPacker } from '../documents/chunks.js';
import { docOf } from '../documents/documents.js';
import type { BTree } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { purgedVocabulary } from '../postings/purge.js';
import { ByteWriter, NO_BYTES } from '../storage/bytes.js';
import { addFields, readFields, readRoots, writeRoots } from './catalog.js';
import type { Draft } from './draft.js';
import { fileSizes } from './folder.js';
import type { Contents } from './manifest.js';
import type { Settings } from './settings.js';
import type { Snapshot } from './snapshot.js';
import type { Steps } from './steps.js';

/** Compaction starts when this share of the documents, or of their words, is removed... */
const REMOVED_SHARE = 0.2;
/** ...or when this share of the files is free. */
const UNUSED_SHARE = 0.45;
/** Less than this is not worth new files. */
const MIN_REMOVED = { documents: 64, words: 4000 };
const MIN_UNUSED_BYTES = 4 << 20;
/** A step copies so much of a tree, or of compressed text. */
const STEP_BYTES = 64 << 10;
const STEP_TEXT_BYTES = 256 << 10;

export function needsCompaction(contents: Contents, settings: Settings, unusedBytes: number): boolean {
  const { count, removed, textLength, removedLength } = contents.totals;
  const { pages, postings, text } = fileSizes(contents, settings);
  return (
    removed >= Math.max(MIN_REMOVED.documents, count * REMOVED_SHARE) ||
    removedLength >= Math.max(MIN_REMOVED.words, textLength * REMOVED_SHARE) ||
    unusedBytes >= Math.max(MIN_UNUSED_BYTES, (pages + postings + text) * UNUSED_SHARE)
  );
}

/** Fills an empty draft with all of a commit but its removed documents. The rest keep their order. None may be in the log. */
export function* copyLiveDocuments(from: Snapshot, draft: Draft): Steps {
  const { removed, totals, lengths } = from.documents;
  const numbers = new Int32Array(totals.count).fill(-1);
  for (let doc = 0; doc < totals.count; yield) doc = copyBatch(from, doc, draft, numbers);
  const number = new ByteWriter();
  yield* copyTree(from.trees.ids, draft.trees.ids, (value) => {
    number.length = 0;
    number.varint(numbers[docOf(value)]);
    return number.view();
  });
  for (const frame of purgedVocabulary(from.vocabulary, from.analyzer, { removed, numbers, lengths })) {
    draft.vocabulary.add([{ base: 0, frames: [frame] }]);
    yield;
  }
  addFields(draft.trees.catalog, readFields(from.trees.catalog));
  writeRoots(draft.trees.catalog, readRoots(from.trees.catalog));
  yield* copyTree(from.trees.files, draft.trees.files, (value) => value);
}

function* copyTree(from: BTree, to: TreeWriter, valueOf: (value: Uint8Array) => Uint8Array): Steps {
  const entries = new Entries();
  for (const cursor = from.seek(NO_BYTES); cursor.valid; yield) {
    for (entries.count = 0; cursor.valid && entries.byteLength < STEP_BYTES; cursor.next())
      entries.add(cursor.key(), valueOf(cursor.value()));
    to.apply(entries);
  }
}

/** Copies some documents from `first` on, without their ids, notes their new numbers, and returns the next to copy. */
function copyBatch({ documents, stores }: Snapshot, first: number, draft: Draft, numbers: Int32Array): number {
  const records = new Entries();
  const lengths = new ByteWriter();
  const packer = new ChunkPacker();
  let doc = first;
  for (; doc < numbers.length && records.byteLength < STEP_BYTES && packer.bytes < STEP_TEXT_BYTES; doc++) {
    if (documents.removed?.has(doc)) continue;
    numbers[doc] = draft.documents.totals.count + records.count;
    records.add(NO_BYTES, documents.recordBytes(doc));
    lengths.byte(documents.lengths.text.at(doc));
    lengths.byte(documents.lengths.title.at(doc));
    if (stores) packer.add([documents.store.bytes(doc)]);
  }
  draft.documents.appendWithoutIds({ records, lengths: lengths.view(), chunks: packer.take() });
  return doc;
}
