import { Entries } from '../../../src/index/entries.js';
import { countOf, usedBytes } from '../../../src/index/node.js';
import { uint32At, viewOf } from '../../../src/storage/bytes.js';
import { PagedStore } from './pager.js';
import { changeLeaf, findInLeaf, packPlain, plainSize, scanLeaf, unpackWith } from './plain-page.js';

// A pointer is 0, or holds its kind in the low two bits and above them a trie node's or a bucket's number.
const NODE = 1;
/** A bucket that one pointer leads to. Its keys lose that pointer's byte. */
const PURE = 2;
/** A bucket that a range of pointers leads to. */
const HYBRID = 3;
const kindOf = (pointer) => pointer & 3;
const targetOf = (pointer) => pointer >> 2;
/** A split moves keys to the left until they outnumber this share of the rest. */
const SPLIT_RATIO = 0.75;

/**
 * The B-trie of Askitis and Zobel (2008): array trie nodes, several to a page, above buckets. A key whose last byte
 * selects a pointer is kept in a hash table, in memory. Deletion is lazy: it frees empty buckets only.
 */
class BTrie extends PagedStore {
  constructor(folder, pageSize, { symbols, bytes }) {
    super(folder, pageSize);
    this.symbols = symbols;
    this.bytes = bytes;
    this.width = bytes.length;
    this.nodesPerPage = Math.floor(pageSize / (4 * this.width));
    /** Each trie node's page. Node 0 is the root. */
    this.nodePages = [];
    /** Values by `node * width + symbol`. */
    this.consumed = new Map();
    this.key = new Uint8Array(256);
    this.addNode();
  }

  get(key) {
    for (let node = 0, depth = 0; ; depth++) {
      const symbol = this.symbols[key[depth]];
      if (depth + 1 === key.length) return this.consumed.get(node * this.width + symbol);
      const pointer = this.pointerAt(node, symbol);
      if (pointer === 0) return undefined;
      if (kindOf(pointer) === NODE) node = targetOf(pointer);
      else return findInLeaf(this.pages.read(targetOf(pointer)), key, kindOf(pointer) === PURE ? depth + 1 : depth);
    }
  }

  put(key, value) {
    for (let node = 0, depth = 0; ; depth++) {
      const symbol = this.symbols[key[depth]];
      if (depth + 1 === key.length) {
        if (value === undefined) this.consumed.delete(node * this.width + symbol);
        else this.consumed.set(node * this.width + symbol, value);
        return;
      }
      const pointer = this.pointerAt(node, symbol);
      if (kindOf(pointer) !== NODE) return this.putInBucket(node, depth, pointer, key, value);
      node = targetOf(pointer);
    }
  }

  scan(prefix, visit) {
    const { key } = this;
    const walk = (node, depth) => {
      const only = depth < prefix.length ? this.symbols[prefix[depth]] : undefined;
      for (let symbol = only ?? 1; symbol > 0 && symbol <= (only ?? this.width - 1); symbol++) {
        key[depth] = this.bytes[symbol];
        const value = this.consumed.get(node * this.width + symbol);
        if (value !== undefined && depth + 1 >= prefix.length) visit(key.subarray(0, depth + 1), value);
        const pointer = this.pointerAt(node, symbol);
        if (pointer === 0) continue;
        if (kindOf(pointer) === NODE) walk(targetOf(pointer), depth + 1);
        else {
          const start = only === undefined ? key.slice(0, depth + 1) : prefix;
          scanLeaf(this.pages.read(targetOf(pointer)), key, kindOf(pointer) === PURE ? depth + 1 : depth, start, visit);
        }
      }
    };
    walk(0, 0);
  }

  shape() {
    const buckets = new Set();
    let consumedBytes = 0;
    const heightOf = (node, depth) => {
      let below = 0;
      for (let symbol = 1; symbol < this.width; symbol++) {
        const value = this.consumed.get(node * this.width + symbol);
        if (value !== undefined) consumedBytes += depth + 2 + value.length;
        const pointer = this.pointerAt(node, symbol);
        if (kindOf(pointer) === NODE) below = Math.max(below, heightOf(targetOf(pointer), depth + 1));
        else if (pointer !== 0) buckets.add(targetOf(pointer));
      }
      return 1 + Math.max(1, below);
    };
    const height = heightOf(0, 0);
    const { pageCount, pageSize } = this.pages;
    const used = [...buckets].reduce((total, page) => total + usedBytes(this.pages.read(page)), 0);
    return {
      bytes: pageCount * pageSize + consumedBytes,
      height,
      fill: used && (100 * used) / (buckets.size * pageSize),
    };
  }

  addNode() {
    const node = this.nodePages.length;
    const fresh = node % this.nodesPerPage === 0;
    this.nodePages.push(
      fresh ? this.pages.write(new Uint8Array(this.pages.pageSize), 1).page : this.nodePages[node - 1],
    );
    return node;
  }

  offsetOf(node, symbol) {
    return 4 * ((node % this.nodesPerPage) * this.width + symbol);
  }

  pointerAt(node, symbol) {
    return uint32At(this.pages.read(this.nodePages[node]), this.offsetOf(node, symbol));
  }

  /** Sets a node's pointers from `low` to `high`, both included. */
  point(node, low, high, pointer) {
    const page = this.pages.read(this.nodePages[node]);
    const view = viewOf(page);
    for (let symbol = low; symbol <= high; symbol++) view.setUint32(this.offsetOf(node, symbol), pointer, true);
    this.pages.changed(this.nodePages[node], page);
  }

  putInBucket(node, depth, pointer, key, value) {
    let entries;
    if (pointer === 0) {
      if (value === undefined) return;
      (entries = new Entries()).add(key, value);
    } else {
      const bucket = this.pages.read(targetOf(pointer));
      const dropped = kindOf(pointer) === PURE ? depth + 1 : depth;
      const fits = changeLeaf(bucket, key, dropped, value);
      if (fits && countOf(bucket) > 0) return this.pages.changed(targetOf(pointer), bucket);
      entries = fits ? new Entries() : unpackWith(bucket, key, dropped, value, new Entries());
      this.pages.free(targetOf(pointer));
    }
    // A new bucket takes all the empty pointers around it.
    let low = this.symbols[key[depth]];
    let high = low;
    while (low > 1 && this.pointerAt(node, low - 1) === pointer) low--;
    while (high < this.width - 1 && this.pointerAt(node, high + 1) === pointer) high++;
    this.place(node, depth, low, high, entries, 0, entries.count);
  }

  /** Stores entries `[from, to)` under a node's pointers from `low` to `high`, splitting until they fit. */
  place(node, depth, low, high, entries, from, to) {
    if (from === to) return this.point(node, low, high, 0);
    const { pageSize } = this.pages;
    const dropped = low === high ? depth + 1 : depth;
    if (plainSize(entries, from, to, 0, dropped) <= pageSize) {
      const { page } = this.pages.write(packPlain(entries, from, to, 0, dropped, pageSize));
      return this.point(node, low, high, (page << 2) | (low === high ? PURE : HYBRID));
    }
    if (low === high) return this.burst(node, depth, low, entries, from, to);
    const leadOf = (i) => this.symbols[entries.bytes[entries.offsets[2 * i] + depth]];
    if (leadOf(from) === leadOf(to - 1)) {
      this.point(node, low, high, 0);
      return this.place(node, depth, leadOf(from), leadOf(from), entries, from, to);
    }
    let cut = from;
    for (let i = from + 1; i < to && cut - from <= SPLIT_RATIO * (to - cut); i++) {
      if (leadOf(i) !== leadOf(i - 1)) cut = i;
    }
    this.place(node, depth, low, leadOf(cut - 1), entries, from, cut);
    this.place(node, depth, leadOf(cut - 1) + 1, high, entries, cut, to);
  }

  /** Puts a new trie node in place of a full pure bucket. */
  burst(parent, depth, symbol, entries, from, to) {
    const node = this.addNode();
    this.point(parent, symbol, symbol, (node << 2) | NODE);
    const longer = new Entries();
    for (let i = from; i < to; i++) {
      if (entries.keyLength(i) > depth + 2) longer.addEntryOf(entries, i);
      else this.consumed.set(node * this.width + this.symbols[entries.key(i)[depth + 1]], entries.value(i).slice());
    }
    this.place(node, depth + 1, 1, this.width - 1, longer, 0, longer.count);
  }
}

export function bTrie(pageSize = 4096) {
  return { name: 'B-trie', pageSize, open: (folder, alphabet) => new BTrie(folder, pageSize, alphabet) };
}
