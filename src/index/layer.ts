// A layer is sorted entries in memory that lie over a tree.
import { compare, copy } from '../storage/bytes.js';
import type { TreeCursor } from './btree.js';
import { KeyCursor } from './cursor.js';
import { Entries } from './entries.js';

/** The index of a key among sorted entries, from `low` on, or the complement (`~`) of where it would be inserted. */
export function search(entries: Entries, key: Uint8Array, from = 0, to = key.length, low = 0): number {
  const { bytes, offsets } = entries;
  for (let high = entries.count; low < high;) {
    const middle = (low + high) >> 1;
    const order = compare(bytes, offsets[2 * middle], offsets[2 * middle + 1], key, from, to);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~low;
}

/** A new layer with sorted `changes`, each of whose values `merge` makes from the one that its key had. */
export function layerWith(
  layer: Entries,
  changes: Entries,
  merge = (_old: Uint8Array | undefined, i: number): Uint8Array => changes.value(i),
): Entries {
  const all = new Entries(layer.count + changes.count, layer.byteLength + changes.byteLength + 4 * changes.count);
  let next = 0;
  for (let i = 0; i < changes.count; i++) {
    const found = search(layer, changes.bytes, changes.offsets[2 * i], changes.offsets[2 * i + 1], next);
    all.addAll(layer, next, found < 0 ? ~found : found);
    const value = merge(found < 0 ? undefined : layer.value(found), i);
    all.addKeyOf(changes, i, changes.flags[i]);
    all.extendValue(value, 0, value.length);
    next = found < 0 ? ~found : found + 1;
  }
  all.addAll(layer, next);
  return all;
}

/** Walks a tree and a layer as one. `join` gives the value of a key that both have. */
export class LayeredCursor extends KeyCursor {
  private index = 0;
  /** Negative if only the tree has the key, positive if only the layer, and 0 if both. */
  private side = 0;

  constructor(
    private readonly tree: TreeCursor,
    private readonly layer: Entries,
    private readonly join: (below: Uint8Array, above: Uint8Array) => Uint8Array,
  ) {
    super();
  }

  seek(key: Uint8Array): void {
    const found = search(this.layer, key);
    this.index = found < 0 ? ~found : found;
    this.tree.seek(key);
    this.settle();
  }

  next(): void {
    if (this.side <= 0) this.tree.next();
    if (this.side >= 0) this.index++;
    this.settle();
  }

  value(): Uint8Array {
    if (this.side < 0) return this.tree.value();
    const above = this.layer.value(this.index);
    return this.side > 0 ? above : this.join(this.tree.value(), above);
  }

  private settle(): void {
    const { tree, index } = this;
    const { count, bytes, offsets } = this.layer;
    this.valid = tree.valid || index < count;
    if (!this.valid) return;
    const from = offsets[2 * index];
    const to = offsets[2 * index + 1];
    if (index >= count) this.side = -1;
    else this.side = tree.valid ? compare(tree.keyBytes, 0, tree.keyLength, bytes, from, to) : 1;
    if ((this.side < 0 ? tree.keyLength : to - from) > this.keyBytes.length) this.keyBytes = new Uint8Array(256);
    this.keyLength =
      this.side < 0
        ? copy(tree.keyBytes, 0, tree.keyLength, this.keyBytes, 0)
        : copy(bytes, from, to, this.keyBytes, 0);
  }
}
