import { surveyTree, type TreeShape } from '../index/survey.js';
import { LIST } from '../kernel/shared.js';
import { isVariant, isWordKey, listKindOf, wordEnd } from '../postings/keys.js';
import { compare, NO_BYTES } from '../storage/bytes.js';
import { COMMIT_FILE_BYTES } from '../storage/commit-file.js';
import { readFields, readRoots } from './catalog.js';
import { tableName } from './settings.js';
import type { Snapshot } from './snapshot.js';

export interface Stats {
  formatVersion: number;
  commit: number;
  documents: number;
  /** Documents that wait for compaction. */
  removed: number;
  /** Distinct words, with stop words and with the words of documents that wait for compaction. */
  words: number;
  fields: string[];
  /** Relative to the working folder. */
  roots: string[];
  bytes: { total: number; pages: number; postings: number; text: number };
  settings: {
    language: string;
    stem: boolean;
    stopwords: number;
    dropStopwords: boolean;
    store: boolean;
    table: string;
    pageSize: number;
  };
  /** The vocabulary's tree. */
  tree: TreeShape;
  /** Keys of recent small commits, which are not in that tree yet. */
  pendingKeys: number;
}

function countWords({ vocabulary }: Snapshot): number {
  let words = 0;
  let last: Uint8Array = NO_BYTES;
  for (const cursor = vocabulary.seek(NO_BYTES); cursor.at.valid; cursor.next()) {
    const { keyBytes, keyLength } = cursor.at;
    const length = wordEnd(keyBytes, 0, keyLength);
    const isLiteral =
      keyLength === length || (keyBytes[length] === LIST && !isVariant(listKindOf(keyBytes, length, keyLength)));
    if (!isWordKey(keyBytes) || !isLiteral || compare(keyBytes, 0, length, last, 0, last.length) === 0) continue;
    words++;
    last = keyBytes.slice(0, length);
  }
  return words;
}

function countPending({ vocabulary }: Snapshot): number {
  let keys = 0;
  for (const cursor = vocabulary.seekPending(NO_BYTES); cursor?.valid; cursor.next()) keys++;
  return keys;
}

export function bytesOf({ generation, log }: Snapshot): Stats['bytes'] {
  const [pages, postings, text] = generation.files.map((file) => file.stat().size);
  return { total: pages + postings + text + COMMIT_FILE_BYTES + 2 * log.size, pages, postings, text };
}

export function statsOf(snapshot: Snapshot): Stats {
  const { trees } = snapshot;
  const { version, language, stem, stopwords, dropStopwords, store, table, pageSize } = snapshot.settings;
  return {
    formatVersion: version,
    commit: snapshot.commit,
    documents: snapshot.documents.liveCount,
    removed: snapshot.documents.totals.removed,
    words: countWords(snapshot),
    fields: readFields(trees.catalog).sort(),
    roots: readRoots(trees.catalog).map(({ path }) => snapshot.shownPath(path) || '.'),
    bytes: bytesOf(snapshot),
    settings: { language, stem, stopwords: stopwords.length, dropStopwords, store, table: tableName(table), pageSize },
    tree: surveyTree(trees.vocabulary),
    pendingKeys: countPending(snapshot),
  };
}
