// Page caches with the methods of the engine's `Cache`. `set` also takes the page's level, which is 0 for a leaf.

/** Keeps the pages whose level is `wanted`, without a bound. */
export class LevelCache {
  constructor(wanted) {
    this.wanted = wanted;
    this.pages = new Map();
  }

  get(page) {
    return this.pages.get(page);
  }

  set(page, bytes, _weight, level) {
    if (this.wanted(level)) this.pages.set(page, bytes);
  }

  delete(page) {
    this.pages.delete(page);
  }
}

export const noCache = () => new LevelCache(() => false);
export const branchCache = () => new LevelCache((level) => level > 0);
export const wholeCache = () => new LevelCache(() => true);

function unlink(slot) {
  slot.older.newer = slot.newer;
  slot.newer.older = slot.older;
}

function makeNewest(slot) {
  slot.newer = slot.ring;
  slot.older = slot.ring.older;
  slot.older.newer = slot.ring.older = slot;
}

function newSlot(page, bytes, ring) {
  const slot = { page, bytes, ring, older: undefined, newer: undefined };
  return (slot.older = slot.newer = slot);
}

/** Evicts the least recently used page; with `favourRoot`, that of the lowest level in the cache. */
export class LruCache {
  constructor(capacity, favourRoot = false) {
    this.capacity = capacity;
    this.favourRoot = favourRoot;
    this.slots = new Map();
    /** For each level, the head of a ring of slots. Its `newer` is the oldest of them. */
    this.rings = [];
  }

  get(page) {
    const slot = this.slots.get(page);
    if (slot === undefined) return undefined;
    unlink(slot);
    makeNewest(slot);
    return slot.bytes;
  }

  set(page, bytes, _weight, level) {
    this.delete(page);
    const slot = newSlot(page, bytes, (this.rings[this.favourRoot ? level : 0] ??= newSlot()));
    makeNewest(slot);
    this.slots.set(page, slot);
    if (this.slots.size > this.capacity) this.delete(this.rings.find((ring) => ring && ring.newer !== ring).newer.page);
  }

  delete(page) {
    const slot = this.slots.get(page);
    if (slot === undefined) return;
    unlink(slot);
    this.slots.delete(page);
  }
}
