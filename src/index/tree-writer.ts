import { ByteWriter, NO_BYTES } from '../storage/bytes.js';
import {
  NO_PAGE,
  type PageRef,
  type PageStore,
  refAt,
  writeChain,
  writeChainPointer,
  writeRef,
} from '../storage/pages.js';
import { BTree, valueAt } from './btree.js';
import { Entries, OVERFLOW, REMOVE } from './entries.js';
import * as node from './node.js';
import { separatorLength, Splitter } from './split.js';

/** What a `Merge` returns to store the change's own value. */
export const AS_GIVEN = Symbol('as given');

/** Gives the value to store for `changes`' entry i, from the value that the key has now. Undefined deletes the key. */
export type Merge = (
  old: Uint8Array | undefined,
  changes: Entries,
  i: number,
) => Uint8Array | undefined | typeof AS_GIVEN;

const replace: Merge = (_old, changes, i) => (changes.flags[i] === REMOVE ? undefined : AS_GIVEN);

/** How many entries to either side of the ideal cut are tried for a shorter separator. */
const SPLIT_INTERVAL = 1;
/** Changes go in slices of this many, which bounds the memory that a batch needs. */
const SLICE = 8192;

/** Neighbouring nodes of one level, taken apart and not yet written again. */
class Group {
  entries = new Entries();
  /** The separator before the first node. */
  lower: Uint8Array = NO_BYTES;
  /** How many pages the entries came from. */
  pages = 0;
  /** Whether the only change is new keys at the right edge of the tree. */
  appended = false;
}

/**
 * Changes a tree by sorted batches, copying each touched page once. A single change is a batch of one, and
 * bottom-up loading is a batch on an empty tree.
 */
export class TreeWriter extends BTree {
  private readonly splitter: Splitter;
  /** Scratch space, one of each per level. */
  private readonly groups: Group[] = [];
  private readonly children: Entries[] = [];
  private trial = new Entries();
  private readonly pointer = new ByteWriter();
  private changes = new Entries();
  private merge = replace;

  constructor(
    private readonly store: PageStore,
    root: PageRef,
    splitInterval = SPLIT_INTERVAL,
  ) {
    super(store, root);
    this.splitter = new Splitter(store.pageSize, splitInterval);
  }

  /** Sets a key's value, or deletes the key if there is none. */
  put(key: Uint8Array, value: Uint8Array | undefined): void {
    const change = new Entries(1);
    change.add(key, value ?? NO_BYTES, value === undefined ? REMOVE : 0);
    this.apply(change);
  }

  /** Applies changes whose keys strictly ascend. Without `merge`, each sets or removes its key. */
  apply(changes: Entries, merge = replace): void {
    const longest = node.maxKeyLength(this.store.pageSize);
    for (let i = 0; i < changes.count; i++) {
      if (changes.keyLength(i) > longest) throw new RangeError(`A key is longer than ${longest} bytes`);
      if (i > 0 && changes.compareKey(i - 1, changes, i) >= 0) throw new RangeError('Changes must be in key order');
    }
    const idle = this.changes;
    this.changes = changes;
    this.merge = merge;
    for (let from = 0; from < changes.count; from += SLICE)
      this.applySlice(from, Math.min(changes.count, from + SLICE));
    this.changes = idle;
  }

  /** Frees every page. */
  clear(): void {
    const free = (page: number): void => this.store.free(page);
    const drop = (ref: PageRef): void => {
      const page = this.take(ref);
      for (let i = 0; i < node.countOf(page); i++) {
        if (node.levelOf(page) > 0) drop(refAt(page, node.valueStart(page, i)));
        else if (node.overflows(page, i)) valueAt(this.store, page, i, free);
      }
    };
    if (this.root.page !== 0) drop(this.root);
    this.root = NO_PAGE;
  }

  private applySlice(from: number, to: number): void {
    const root = this.root.page === 0 ? node.pack(new Entries(), 0, 0, 0, 8) : this.take(this.root);
    let level = node.levelOf(root);
    let group = this.emptyGroup(level);
    group.appended = this.rewrite(root, NO_BYTES, from, to, true, group.entries);
    // The tree grows upwards until one entry, the root, is left.
    while (group.entries.count > (level === 0 ? 0 : 1)) {
      const parent = this.emptyGroup(level + 1);
      parent.appended = group.appended;
      this.write(group, level++, parent.entries);
      group = parent;
    }
    this.root = group.entries.count === 0 ? NO_PAGE : refAt(group.entries.value(0), 0);
    this.collapseRoot();
  }

  private collapseRoot(): void {
    while (this.root.page !== 0) {
      const page = this.store.read(this.root.page, this.root.checksum);
      if (node.levelOf(page) === 0 || node.countOf(page) > 1) return;
      this.store.free(this.root.page);
      this.root = refAt(page, node.valueStart(page, 0));
    }
  }

  /**
   * Appends to `into` the entries that `page` has after changes `[from, to)`; they may be too many or too few for a
   * page. Returns whether the changes only added keys at the right edge of the tree.
   */
  private rewrite(
    page: Uint8Array,
    lower: Uint8Array,
    from: number,
    to: number,
    edge: boolean,
    into: Entries,
  ): boolean {
    if (node.levelOf(page) === 0) return this.rewriteLeaf(page, from, to, into) && edge;
    const level = node.levelOf(page) - 1;
    const children = (this.children[level] ??= new Entries());
    children.count = 0;
    node.unpackAll(page, lower, children);
    const changed = (child: number): boolean =>
      from < to && (child + 1 === children.count || this.changes.compareKey(from, children, child + 1) < 0);
    let appended = edge;
    for (let child = 0; child < children.count;) {
      if (!changed(child)) {
        into.addEntryOf(children, child++);
        continue;
      }
      const group = this.emptyGroup(level);
      group.lower = children.key(child);
      for (; child < children.count && changed(child); child++) {
        const first = from;
        while (changed(child)) from++;
        const below = this.take(refAt(children.value(child), 0));
        const last = edge && child + 1 === children.count;
        group.appended =
          this.rewrite(below, children.key(child), first, from, last, group.entries) && group.pages === 0;
        group.pages++;
      }
      appended &&= group.appended;
      if (!group.appended && this.balance(group, level, children, child, into)) child++;
      this.write(group, level, into);
    }
    return appended;
  }

  private rewriteLeaf(leaf: Uint8Array, from: number, to: number, into: Entries): boolean {
    const { changes, merge, store } = this;
    const count = node.countOf(leaf);
    const free = (page: number): void => store.free(page);
    const maxInline = node.maxInlineValue(store.pageSize);
    let appended = true;
    let next = 0;
    // The changes from this one on go in as they are, and are copied together.
    let plain = from;
    for (let i = from; i < to; i++) {
      const found =
        next === count ? ~count : node.search(leaf, changes.bytes, changes.offsets[2 * i], changes.offsets[2 * i + 1]);
      const place = found < 0 ? ~found : found;
      appended &&= place === count;
      const value = merge(found < 0 ? undefined : valueAt(store, leaf, found, free), changes, i);
      const isPlain = value === AS_GIVEN && changes.valueLength(i) <= maxInline;
      if (place > next || !isPlain) {
        into.addAll(changes, plain, i);
        node.unpack(leaf, next, place, into);
        plain = isPlain ? i : i + 1;
      }
      if (!isPlain) this.addValue(i, value === AS_GIVEN ? changes.value(i) : value, into);
      next = found < 0 ? place : place + 1;
    }
    into.addAll(changes, plain, to);
    node.unpack(leaf, next, count, into);
    return appended;
  }

  private addValue(change: number, value: Uint8Array | undefined, into: Entries): void {
    if (value === undefined) return;
    const long = value.length > node.maxInlineValue(this.store.pageSize);
    if (long) {
      this.pointer.length = 0;
      writeChainPointer(this.pointer, writeChain(this.store, value));
      value = this.pointer.view();
    }
    into.addKeyOf(this.changes, change, long ? OVERFLOW : 0);
    into.extendValue(value, 0, value.length);
  }

  /**
   * Lets a group that has outgrown its pages share with its right sibling, or else its left, where that avoids a
   * split; and joins an underfull one to a sibling. The right sibling is `children`'s entry `right`, and the left
   * one is the last of `written`. Returns whether the right one was taken.
   */
  private balance(group: Group, level: number, children: Entries, right: number, written: Entries): boolean {
    if (group.entries.count === 0) return false;
    const underfull = this.splitter.isUnderfull(group.entries, level);
    if (!underfull && this.splitter.pagesNeeded(group.entries, level) <= group.pages) return false;
    const join = (siblings: Entries, i: number): boolean => {
      const ref = refAt(siblings.value(i), 0);
      const joined = this.trial;
      joined.count = 0;
      if (siblings === children) joined.addAll(group.entries);
      node.unpackAll(this.store.read(ref.page, ref.checksum), siblings.key(i), joined);
      if (siblings === written) joined.addAll(group.entries);
      if (!underfull && this.splitter.pagesNeeded(joined, level) > group.pages + 1) return false;
      this.store.free(ref.page);
      this.trial = group.entries;
      group.entries = joined;
      return true;
    };
    if (right < children.count && join(children, right)) return true;
    if (written.count > 0 && join(written, written.count - 1)) group.lower = written.key(--written.count).slice();
    return false;
  }

  /** Writes a group as pages, and appends their separators and pointers to `parent`. */
  private write({ entries, lower, appended }: Group, level: number, parent: Entries): void {
    if (entries.count === 0) return;
    let from = 0;
    for (const to of appended ? this.splitter.fullCuts(entries, level) : this.splitter.evenCuts(entries, level)) {
      this.pointer.length = 0;
      writeRef(this.pointer, this.store.write(node.pack(entries, from, to, level, this.store.pageSize)));
      const separator = from === 0 ? lower : entries.key(from).subarray(0, separatorLength(entries, from, level));
      parent.add(separator, this.pointer.view());
      from = to;
    }
  }

  private emptyGroup(level: number): Group {
    const group = (this.groups[level] ??= new Group());
    group.entries.count = 0;
    group.lower = NO_BYTES;
    group.pages = 0;
    return group;
  }

  /** Reads a page that is about to be replaced. */
  private take(ref: PageRef): Uint8Array {
    const page = this.store.read(ref.page, ref.checksum);
    this.store.free(ref.page);
    return page;
  }
}
