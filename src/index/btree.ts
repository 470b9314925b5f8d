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
  seek(key: Uint8Array): TreeCursor {
    const cursor = new TreeCursor(this);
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

/** Walks a tree. Pages are copied on write and cannot link to their neighbours, so it keeps its path. */
export class TreeCursor extends KeyCursor {
  /** The pages from the leaf (0) up to the root, and the entry taken in each. */
  private readonly path: Uint8Array[] = [];
  private readonly slots: number[] = [];
  private top = -1;
  private leaf: Uint8Array | undefined;

  constructor(private readonly tree: BTree) {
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
      this.path[level - 1] = page = childAt(pages, page, this.slots[level]);
    }
    const found = node.search(page, key, 0, key.length);
    this.slots[0] = (found < 0 ? ~found : found) - 1;
    this.next();
  }

  next(): void {
    const { path, slots, top } = this;
    let level = 0;
    while (level <= top && ++slots[level] >= node.countOf(path[level])) level++;
    this.valid = level <= top;
    if (!this.valid) return;
    for (; level > 0; level--) {
      path[level - 1] = childAt(this.tree.pages, path[level], slots[level]);
      slots[level - 1] = 0;
    }
    this.loadKey(path[0], slots[0]);
  }

  /** A number that no other entry of any tree in the same commit has. */
  get place(): number {
    const { path, slots } = this;
    const page = this.top > 0 ? uint32At(path[1], node.valueStart(path[1], slots[1])) : this.tree.root.page;
    return (page * this.tree.pages.pageSize) / 2 + slots[0];
  }

  value(): Uint8Array {
    return valueAt(this.tree.pages, this.path[0], this.slots[0]);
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
