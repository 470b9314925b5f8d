// The tree of files says what each one was like when it was read:
//
//   path -> size:8 modified:8 changed:8 [JSON: { path, options, revision, hash, skip }]
import { nameKey } from '../documents/records.js';
import type { BTree, TreeCursor } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import { sorted } from '../index/sort.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { compare, concat, NO_BYTES, textOf, utf8, viewOf } from '../storage/bytes.js';

export interface FileStamp {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
}

export interface FileState extends FileStamp {
  /** The options that it was read with, unless they were the defaults. */
  readonly options?: string;
  /** The revision of the extractor that read it. The first release noted none. */
  readonly revision?: number;
  /** Its checksum, if it was so recent that another edit could leave the same timestamps. */
  readonly hash?: number;
  /** Why it has no documents. */
  readonly skip?: string;
}

/** The state of a file that has documents, and must be read again. */
export const STALE: FileState = { size: -1, mtimeMs: 0, ctimeMs: 0 };

const STAMP_BYTES = 24;
const stamp = new Uint8Array(STAMP_BYTES);
const stampView = viewOf(stamp);

type StoredState = FileState & { readonly path?: string };

/** Most files have the same JSON, so the last one is kept parsed. */
let last: { bytes: Uint8Array; fields: Partial<StoredState> } = { bytes: NO_BYTES, fields: {} };

function stateAt(cursor: TreeCursor): StoredState {
  const value = cursor.value();
  for (let i = 0; i < STAMP_BYTES; i++) stamp[i] = value[i];
  if (compare(value, STAMP_BYTES, value.length, last.bytes, 0, last.bytes.length) !== 0) {
    const bytes = Uint8Array.from(value.subarray(STAMP_BYTES));
    last = { bytes, fields: bytes.length === 0 ? {} : (JSON.parse(textOf(bytes)) as Partial<StoredState>) };
  }
  const { path, options, revision, hash, skip } = last.fields;
  const size = stampView.getFloat64(0, true);
  const mtimeMs = stampView.getFloat64(8, true);
  const ctimeMs = stampView.getFloat64(16, true);
  return { size, mtimeMs, ctimeMs, path, options, revision, hash, skip };
}

/** The files that an index knows, and that a walk has not met yet. */
export interface UnmetFiles extends Iterable<[path: string, state: FileState]> {
  /** The state of a file that the walk meets now. */
  take(path: string): FileState | undefined;
}

/** Files that all count as changed. */
export function staleFiles(paths: Iterable<string>): UnmetFiles {
  const unmet = new Map(Array.from(paths, (path) => [path, STALE]));
  return { take: (path) => (unmet.delete(path) ? STALE : undefined), [Symbol.iterator]: () => unmet.entries() };
}

/** A walk meets files nearly in the order of their keys, so this follows it with a cursor and decodes no path. */
export class KnownFiles implements UnmetFiles {
  private readonly cursor: TreeCursor;
  /** The places of their entries. */
  private readonly met = new Set<number>();

  constructor(private readonly tree: BTree) {
    this.cursor = tree.seek(NO_BYTES);
  }

  take(path: string): FileState | undefined {
    const { cursor } = this;
    let same = cursor.valid && cursor.keyLength === path.length;
    for (let i = path.length - 1; same && i >= 0; i--)
      same = cursor.keyBytes[i] < 0x80 && cursor.keyBytes[i] === path.charCodeAt(i);
    if (!same) {
      const key = nameKey(path);
      cursor.seek(key);
      if (!cursor.startsWith(key) || cursor.keyLength !== key.length) return undefined;
    }
    const state = stateAt(cursor);
    this.met.add(cursor.place);
    cursor.next();
    return state;
  }

  *[Symbol.iterator](): Generator<[string, FileState]> {
    for (const cursor = this.tree.seek(NO_BYTES); cursor.valid; cursor.next()) {
      if (this.met.has(cursor.place)) continue;
      const state = stateAt(cursor);
      yield [state.path ?? textOf(cursor.key()), state];
    }
  }
}

/** The files in a snapshot's tree of files that have no documents, by stored path, and why. */
export function* skippedFiles(tree: BTree): Generator<{ path: string; reason: string }> {
  for (const [path, { skip }] of new KnownFiles(tree)) if (skip !== undefined) yield { path, reason: skip };
}

/** Sets the states of files, or with undefined forgets them. */
export function writeFileStates(tree: TreeWriter, states: Iterable<[string, FileState | undefined]>): void {
  const changes = new Entries();
  for (const [path, state] of states) {
    const key = nameKey(path);
    if (state === undefined) {
      changes.addRemoval(key);
      continue;
    }
    const { size, mtimeMs, ctimeMs, options, revision, hash, skip } = state;
    [size, mtimeMs, ctimeMs].forEach((number, i) => stampView.setFloat64(8 * i, number, true));
    const rest = JSON.stringify({ path: textOf(key) === path ? undefined : path, options, revision, hash, skip });
    changes.add(key, rest === '{}' ? stamp : concat(stamp, utf8(rest)));
  }
  tree.apply(sorted(changes));
}
