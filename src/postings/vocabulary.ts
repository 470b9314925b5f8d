import { BTree, type Skimming, TreeCursor } from '../index/btree.js';
import type { KeyCursor } from '../index/cursor.js';
import { LayeredCursor } from '../index/layer.js';
import { LIST, OVERLAP } from '../kernel/shared.js';
import { ByteWriter, compare, compareBytes, textOf, utf8 } from '../storage/bytes.js';
import { Cache } from '../storage/cache.js';
import type { DataFile } from '../storage/data-file.js';
import { NO_PAGE } from '../storage/pages.js';
import type { DocSet } from './doc-set.js';
import { isShortList, joinShort, readOverlap } from './entry.js';
import { FIRST_WORD, formInKey, isVariant, type ListKind, listKindOf, stemKey, wordEnd } from './keys.js';
import { List } from './list.js';
import type { LoggedLists } from './logged-lists.js';

const CACHE_BYTES = 32 << 20;
/** What a cached list takes beside its value. Its streams are in the kernel. */
const LIST_OVERHEAD = 1024;

/** One of a word's lists. */
export interface WordList {
  readonly list: List;
  readonly kind: ListKind;
}

/** All that the vocabulary holds about a word. */
export interface WordEntry {
  readonly word: string;
  readonly lists: WordList[];
  /** The documents in any of the lists, removed ones included. */
  readonly documentCount: number;
  /** The same without the lists of variants. */
  readonly literalCount: number;
}

/** The word where it stands as written, and not as a variant; undefined if it never does. */
export function literalOnly(entry: WordEntry): WordEntry | undefined {
  if (!entry.lists.some(({ kind }) => isVariant(kind))) return entry;
  const { word, literalCount } = entry;
  const lists = entry.lists.filter(({ kind }) => !isVariant(kind));
  return lists.length === 0 ? undefined : { word, lists, documentCount: literalCount, literalCount };
}

/** Whether a document that is not removed has the word. */
export function isLiveWord({ lists }: WordEntry, removed: DocSet | undefined): boolean {
  return lists.some(({ list }) => list.isLive(removed));
}

const joinPending = (older: Uint8Array, newer: Uint8Array): Uint8Array => joinShort(new ByteWriter(), older, newer, 0);

/** A small integer that few other values have. Most end in the checksum of a block. */
function hashOf(value: Uint8Array): number {
  let hash = value.length;
  for (let i = Math.max(0, value.length - 8); i < value.length; i++) hash = Math.imul(hash ^ value[i], 0x01000193);
  return hash >>> 2;
}

/** Walks the keys of the vocabulary and the pending ones as one. */
export class VocabularyCursor {
  /** The cursor that is at the current key. It is not valid once both are exhausted. */
  at: KeyCursor;
  /** Negative if only the vocabulary has the key, positive if it is only pending, and 0 if both. */
  private side = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly main: TreeCursor,
    private readonly pending: KeyCursor | undefined,
  ) {
    this.at = main;
    this.settle();
  }

  seek(key: Uint8Array): void {
    this.main.seek(key);
    this.pending?.seek(key);
    this.settle();
  }

  next(): void {
    if (this.side <= 0) this.main.next();
    if (this.side >= 0) this.pending?.next();
    this.settle();
  }

  /** The list at the cursor. */
  list(): List {
    return this.vocabulary.open(this.at, this.side === 0 ? this.pending : undefined);
  }

  /** The overlap at the cursor. */
  overlap(): number {
    return readOverlap(this.at.value()) + (this.side === 0 ? readOverlap(this.pending?.value()) : 0);
  }

  /** The word at the cursor, which must be at a word's first key. */
  word(): string {
    return textOf(this.at.keyBytes, 0, wordEnd(this.at.keyBytes, 0, this.at.keyLength));
  }

  /** Reads the entries of `word`, at whose first key the cursor must be, and moves past them. */
  takeWord(word: string): WordEntry {
    const length = wordEnd(this.at.keyBytes, 0, this.at.keyLength);
    // An overlap never comes first.
    const lists = [this.takeList(length)];
    let documentCount = 0;
    let literalCount = 0;
    while (this.continuesWord(word, length)) {
      if (this.at.keyBytes[length] === OVERLAP) {
        documentCount -= this.overlap();
        if (this.at.keyLength === length + 1) literalCount -= this.overlap();
        this.next();
      } else lists.push(this.takeList(length));
    }
    for (const { list, kind } of lists) {
      documentCount += list.documentCount;
      if (!isVariant(kind)) literalCount += list.documentCount;
    }
    return { word, lists, documentCount, literalCount };
  }

  private takeList(wordLength: number): WordList {
    const taken = { list: this.list(), kind: listKindOf(this.at.keyBytes, wordLength, this.at.keyLength) };
    this.next();
    return taken;
  }

  private continuesWord(word: string, length: number): boolean {
    const { valid, keyBytes, keyLength } = this.at;
    return valid && keyLength > length && keyBytes[length] <= OVERLAP && textOf(keyBytes, 0, length) === word;
  }

  private settle(): void {
    const { main, pending } = this;
    if (pending === undefined || !pending.valid) this.side = -1;
    else this.side = main.valid ? compare(main.keyBytes, 0, main.keyLength, pending.keyBytes, 0, pending.keyLength) : 1;
    this.at = this.side > 0 ? pending! : main;
  }
}

/** The words and lists of one commit. */
export class Vocabulary {
  /** The same for successive commits that differ only by the pending postings that the later ones have added. */
  readonly lineage: object;
  /** Lists that have bytes in the postings file, by the hash of their value. */
  private readonly lists: Cache<number, List>;
  private spare: VocabularyCursor | undefined;

  /** Pending postings are those of the tree `pending`, and then `logged`. `earlier` is of an earlier commit in the same files. */
  constructor(
    private readonly tree: BTree,
    private readonly pending: BTree,
    private readonly logged: LoggedLists | undefined,
    readonly file: DataFile,
    earlier?: Vocabulary,
  ) {
    const same = earlier?.tree.root.page === tree.root.page && earlier.tree.root.checksum === tree.root.checksum;
    this.lineage = same ? earlier.lineage : {};
    this.lists = earlier?.lists ?? new Cache(CACHE_BYTES);
  }

  /** The least part that has all that was added since `earlier`, which is of the same lineage. */
  since(earlier: Vocabulary): Vocabulary {
    const none = new BTree(this.pending.pages, NO_PAGE);
    const [now, then] = [this.pending.root, earlier.pending.root];
    const same = now.page === then.page && now.checksum === then.checksum;
    return new Vocabulary(none, same ? none : this.pending, this.logged, this.file);
  }

  seek(key: Uint8Array, skimming?: Skimming): VocabularyCursor {
    return new VocabularyCursor(this, this.tree.seek(key, skimming), this.seekPending(key));
  }

  /** Undefined if nothing is pending. */
  seekPending(key: Uint8Array): KeyCursor | undefined {
    const { pending, logged } = this;
    if (logged === undefined) return pending.root.page === 0 ? undefined : pending.seek(key);
    const cursor = new LayeredCursor(new TreeCursor(pending), logged.entries, joinPending);
    cursor.seek(key);
    return cursor;
  }

  word(word: string): WordEntry | undefined {
    const key = utf8(word);
    const cursor = this.lookAt(key);
    const { at } = cursor;
    const found = at.startsWith(key) && (at.keyLength === key.length || at.keyBytes[key.length] === LIST);
    return found && word !== '' ? cursor.takeWord(word) : undefined;
  }

  /** The words that start with `prefix` and are `wanted`, in order. */
  *words(
    prefix: string,
    wanted?: (key: Uint8Array, wordLength: number) => boolean,
    skimming?: Skimming,
  ): Generator<WordEntry> {
    const key = utf8(prefix);
    for (const cursor = this.seek(prefix === '' ? FIRST_WORD : key, skimming); cursor.at.startsWith(key);) {
      const { keyBytes, keyLength } = cursor.at;
      if (wanted === undefined || wanted(keyBytes, wordEnd(keyBytes, 0, keyLength)))
        yield cursor.takeWord(cursor.word());
      else cursor.next();
    }
  }

  /** The forms of a stem other than itself, and the overlap of the lists of all its forms. */
  stem(stem: string): { forms: string[]; overlap: number } {
    const key = stemKey(stem);
    const forms: string[] = [];
    const cursor = this.lookAt(key);
    for (; cursor.at.startsWith(key) && cursor.at.keyBytes[key.length] === LIST; cursor.next()) {
      forms.push(formInKey(cursor.at.keyBytes, cursor.at.keyLength));
    }
    const overlaps = cursor.at.startsWith(key) && cursor.at.keyBytes[key.length] === OVERLAP;
    return { forms: forms.sort(), overlap: overlaps ? cursor.overlap() : 0 };
  }

  list(key: Uint8Array): List | undefined {
    const cursor = this.lookAt(key);
    return cursor.at.valid && compareBytes(cursor.at.key(), key) === 0 ? cursor.list() : undefined;
  }

  /** The list of a vocabulary entry, followed by that of a pending one. */
  open(main: KeyCursor, pending: KeyCursor | undefined): List {
    const value = main.value();
    const more = pending?.value();
    if (isShortList(value)) return new List(value, more, this.file);
    const hash = hashOf(value);
    const known = this.lists.get(hash);
    const list = known?.reusedFor(value, more) ?? new List(value, more?.slice(), this.file);
    if (list !== known) this.lists.set(hash, list, value.length + LIST_OVERHEAD);
    return list;
  }

  /** As `seek`, with the one cursor that all single look-ups share. */
  private lookAt(key: Uint8Array): VocabularyCursor {
    this.spare?.seek(key);
    return (this.spare ??= this.seek(key));
  }
}
