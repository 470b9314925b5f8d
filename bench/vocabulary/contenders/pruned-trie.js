import { Entries } from '../../../src/index/entries.js';
import { compare, grown } from '../../../src/storage/bytes.js';

/** The branch that a key takes at `depth`: 0 where it ends, and -1 for a byte outside the alphabet. */
export function branchAt(symbols, key, depth) {
  return depth === key.length ? 0 : symbols[key[depth]] || -1;
}

/**
 * A pruned trie (Feng 1982), in memory: a node is an array with a link for each symbol, and a path stops as soon as
 * it leads to one key. A link is 0, the offset of a node, or the complement of a record's number.
 */
class PrunedTrie {
  constructor({ symbols, bytes }) {
    this.symbols = symbols;
    this.width = bytes.length;
    /** Link 0 leads to the root. */
    this.links = new Int32Array(1);
    this.end = 1;
    this.unused = [];
    this.records = new Entries();
  }

  write(changes) {
    for (const { key, value } of changes) {
      if (value === undefined) this.remove(0, key, 0);
      else this.insert(key, value);
    }
  }

  load(changes) {
    this.write(changes);
  }

  get(key) {
    const link = this.follow(key, key.length + 1);
    return link < 0 && this.holds(~link, key) ? this.records.value(~link) : undefined;
  }

  scan(prefix, visit) {
    const walk = (link) => {
      if (link < 0) visit(this.records.key(~link), this.records.value(~link));
      else if (link > 0) for (let i = 0; i < this.width; i++) walk(this.links[link + i]);
    };
    const link = this.follow(prefix, prefix.length);
    if (link >= 0 || prefix.every((byte, i) => byte === this.records.key(~link)[i])) walk(link);
  }

  shape() {
    let bytes = 0;
    const heightOf = (link) => {
      if (link < 0) bytes += 8 + this.records.keyLength(~link) + this.records.valueLength(~link);
      if (link <= 0) return link < 0 ? 1 : 0;
      bytes += 4 * this.width;
      let below = 0;
      for (let i = 0; i < this.width; i++) below = Math.max(below, heightOf(this.links[link + i]));
      return below + 1;
    };
    const height = heightOf(this.links[0]);
    return { bytes, height };
  }

  close() {}

  /** The link that `key` leads to in at most `steps` steps. */
  follow(key, steps) {
    let link = this.links[0];
    for (let depth = 0; link > 0 && depth < steps; depth++) {
      const branch = branchAt(this.symbols, key, depth);
      link = branch < 0 ? 0 : this.links[link + branch];
    }
    return link;
  }

  holds(record, key) {
    const { bytes, offsets } = this.records;
    return compare(bytes, offsets[2 * record], offsets[2 * record + 1], key, 0, key.length) === 0;
  }

  insert(key, value) {
    let at = 0;
    for (let depth = 0; this.links[at] !== 0; depth++) {
      const link = this.links[at];
      if (link < 0) {
        if (this.holds(~link, key)) break;
        const node = this.unused.pop() ?? (this.end += this.width) - this.width;
        if (this.end > this.links.length) this.links = grown(this.links, this.end);
        this.links[node + branchAt(this.symbols, this.records.key(~link), depth)] = link;
        this.links[at] = node;
      }
      at = this.links[at] + branchAt(this.symbols, key, depth);
    }
    this.links[at] = ~this.records.count;
    this.records.add(key, value);
  }

  /** Removes a key below link `at`, and prunes each node that is left with one key. Returns whether the link changed. */
  remove(at, key, depth) {
    const { links } = this;
    const link = links[at];
    if (link === 0 || (link < 0 && !this.holds(~link, key))) return false;
    let survivor = 0;
    if (link > 0) {
      if (!this.remove(link + branchAt(this.symbols, key, depth), key, depth + 1)) return false;
      for (let i = link; i < link + this.width; i++) {
        if (links[i] > 0 || (links[i] < 0 && survivor < 0)) return false;
        survivor ||= links[i];
      }
      links.fill(0, link, link + this.width);
      this.unused.push(link);
    }
    links[at] = survivor;
    return true;
  }
}

export const prunedTrie = { name: 'Pruned trie, in memory', open: (_folder, alphabet) => new PrunedTrie(alphabet) };
