import { ByteReader, NO_BYTES, uint32At } from '../storage/bytes.js';
import { type PageRef, type PageSource, readChain, readChainPointer } from '../storage/pages.js';
import { KeyCursor } from './cursor.js';
import { Entries } from './entries.js';
import * as node from './node.js';

/** The value of a leaf's entry i. `visit` is told of the pages of its chain, if it has one. */
export function valueAt(pages: PageSource, leaf: Uint8Array, i: number, visit?: (page: number) => void): Uint8Array {
  const stored = leaf.subarray(node.valueStart(leaf, i), node.valueEnd(leaf, i));
  return node.overflows(leaf, i) ? readChain(pages, readChainPointer(new ByteReader(stored)), visit) : stored;
}

function childAt(pages: PageSource, branch: Uint8Array, i: number): Uint8Array {
  const at = node.valueStart(branch, i);
  return pages.read(uint32At(branch, at), uint32At(branch, at + 4));
}

/** A simple prefix B-tree (Bayer and Unterauer 1977), for reading. Keys are ordered as bytes. */
export class BTree {
  constructor(
    readonly pages: PageSource,
    public root: PageRef,
  ) {}

  /** The key's value, which must not be changed. */
  get(key: Uint8Array): Uint8Array | undefined {
    if (this.root.page === 0) return undefined;
    let page = this.pages.read(this.root.page, this.root.checksum);
    while (node.levelOf(page) > 0) page = childAt(this.pages, page, node.childFor(page, key, 0, key.length));
    const i = node.search(page, key, 0, key.length);
    return i < 0 ? undefined : valueAt(this.pages, page, i);
  }

  /** A cursor at the first key at or after `key`. Once the tree has changed, only `seek` may follow. */
  seek(key: Uint8Array, skimming?: Skimming): TreeCursor {
    const cursor = new TreeCursor(this, skimming);
    cursor.seek(key);
    return cursor;
  }

  /** A copy of all keys and values, in order. */
  entries(): Entries {
    const entries = new Entries();
    for (const cursor = this.seek(NO_BYTES); cursor.valid; cursor.next()) entries.add(cursor.key(), cursor.value());
    return entries;
  }
}

/** How a cursor walks many keys, of which few are wanted. The tree must not change. */
export interface Skimming {
  /** It may pass over keys that do not have these bytes. */
  readonly having?: Uint8Array;
  /** Hears how many keys were passed over. */
  readonly onPass?: (count: number) => void;
}

/** Walks a tree. Pages are copied on write and cannot link to their neighbours, so it keeps its path. */
export class TreeCursor extends KeyCursor {
  /** The pages from the leaf (0) up to the root, and the entry taken in each. */
  private readonly path: Uint8Array[] = [];
  private readonly slots: number[] = [];
  private top = -1;
  private leaf: Uint8Array | undefined;

  /** Holds a leaf that has only been skimmed, and that leaf's number. */
  private scratch: Uint8Array | undefined;
  private skimmed = 0;

  constructor(
    private readonly tree: BTree,
    private readonly skimming?: Skimming,
  ) {
    super();
  }

  seek(key: Uint8Array): void {
    const { pages, root } = this.tree;
    this.valid = false;
    if (root.page === 0) return;
    let page = pages.read(root.page, root.checksum);
    this.top = node.levelOf(page);
    while (this.path.length <= this.top) {
      this.path.push(page);
      this.slots.push(0);
    }
    this.path[this.top] = page;
    for (let level = this.top; level > 0; level--) {
      this.slots[level] = node.childFor(page, key, 0, key.length);
      this.path[level - 1] = page = this.child(level);
    }
    const found = node.search(page, key, 0, key.length);
    this.slots[0] = (found < 0 ? ~found : found) - 1;
    this.next();
  }

  next(): void {
    const { path, slots, top, skimming } = this;
    if (top < 0) return;
    for (slots[0]++; ;) {
      if (skimming?.having !== undefined) {
        const from = slots[0];
        slots[0] = node.nextHaving(path[0], from, skimming.having);
        skimming.onPass?.(slots[0] - from);
      }
      if (slots[0] < node.countOf(path[0])) break;
      let level = 1;
      while (level <= top && ++slots[level] >= node.countOf(path[level])) level++;
      if (level > top) return void (this.valid = false);
      for (; level > 0; level--) {
        path[level - 1] = this.child(level);
        slots[level - 1] = 0;
      }
    }
    this.valid = true;
    this.loadKey(path[0], slots[0]);
  }

  /** A number that no other entry of any tree in the same commit has. */
  get place(): number {
    const { path, slots } = this;
    const page = this.top > 0 ? uint32At(path[1], node.valueStart(path[1], slots[1])) : this.tree.root.page;
    return (page * this.tree.pages.pageSize) / 2 + slots[0];
  }

  value(): Uint8Array {
    const { path, slots } = this;
    const { pages } = this.tree;
    if (path[0] === this.scratch) path[0] = childAt(pages, path[1], slots[1]);
    return valueAt(pages, path[0], slots[0]);
  }

  /** The page under the entry taken at a level. */
  private child(level: number): Uint8Array {
    const { pages } = this.tree;
    const branch = this.path[level];
    if (level > 1 || this.skimming === undefined || pages.skim === undefined)
      return childAt(pages, branch, this.slots[level]);
    const at = node.valueStart(branch, this.slots[level]);
    const page = uint32At(branch, at);
    if (page === this.skimmed) return this.scratch!;
    this.skimmed = 0;
    this.leaf = undefined;
    const leaf = pages.skim(page, uint32At(branch, at + 4), (this.scratch ??= new Uint8Array(pages.pageSize)));
    if (leaf === this.scratch) this.skimmed = page;
    return leaf;
  }

  private loadKey(leaf: Uint8Array, i: number): void {
    const length = node.keyLength(leaf, i);
    const outgrown = length > this.keyBytes.length;
    if (outgrown) this.keyBytes = new Uint8Array(256);
    if (outgrown || leaf !== this.leaf) node.copyPrefix(leaf, this.keyBytes);
    node.copySuffix(leaf, i, this.keyBytes);
    this.leaf = leaf;
    this.keyLength = length;
  }
}
