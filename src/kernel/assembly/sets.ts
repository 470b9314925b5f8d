// Sets of documents, as bitsets that all have the size last given to `sizeSets`.
import { END } from '../shared';
import { BITSET, List, postingGap, readPosting, TAIL } from './list';
import { allocate, bitsAt } from './memory';

export let documentCount = 0;
let setBytes: usize = 0;
/** Freed sets, each of which starts with the address of the next. */
let freed: usize = 0;

/** `bytes` must be whole vectors, with room for a shifted bitset block to spill into. */
export function sizeSets(documents: i32, bytes: usize): void {
  documentCount = documents;
  freed = 0;
  setBytes = bytes;
}

export function newSet(): usize {
  let set = freed;
  if (set !== 0) freed = load<usize>(set);
  else set = allocate(setBytes);
  memory.fill(set, 0, setBytes);
  return set;
}

export function freeSet(set: usize): void {
  store<usize>(set, freed);
  freed = set;
}

export function fillSet(set: usize): void {
  memory.fill(set, 0xff, documentCount >> 3);
  store<u8>(set + (documentCount >> 3), ((<i32>1) << (documentCount & 7)) - 1);
}

export function has(set: usize, doc: i32): bool {
  return (((<i32>load<u8>(set + (doc >> 3))) >> (doc & 7)) & 1) !== 0;
}

export function addDocument(set: usize, doc: i32): void {
  store<u8>(set + (doc >> 3), (<i32>load<u8>(set + (doc >> 3))) | (1 << (doc & 7)));
}

/** The first member at or after `doc`, or END. */
export function nextIn(set: usize, doc: i32): i32 {
  if (doc >= documentCount) return END;
  const bits = bitsAt(set, doc);
  if (bits !== 0) return doc + <i32>ctz(bits);
  for (let at = <usize>(doc >> 3) + 8; at + 8 <= setBytes; at += 8) {
    if (load<u64>(set + at) !== 0) return <i32>(at << 3) + <i32>ctz(load<u64>(set + at));
  }
  return END;
}

export function countSet(set: usize): i32 {
  let count: u64 = 0;
  for (let at = set, end = set + setBytes; at < end; at += 16)
    count += popcnt(load<u64>(at)) + popcnt(load<u64>(at, 8));
  return <i32>count;
}

export function unite(set: usize, other: usize): void {
  for (let at: usize = 0; at < setBytes; at += 16)
    v128.store(set + at, v128.or(v128.load(set + at), v128.load(other + at)));
}

export function intersect(set: usize, other: usize): void {
  for (let at: usize = 0; at < setBytes; at += 16)
    v128.store(set + at, v128.and(v128.load(set + at), v128.load(other + at)));
}

export function subtract(set: usize, other: usize): void {
  for (let at: usize = 0; at < setBytes; at += 16)
    v128.store(set + at, v128.andnot(v128.load(set + at), v128.load(other + at)));
}

/** Adds a list's documents. With `wanted`, it skips the blocks that span none of those. */
export function addList(set: usize, list: List, wanted: usize): void {
  let next = wanted === 0 ? 0 : -1;
  for (let block = list.blocks; block.width !== TAIL; block = block.next) {
    if (wanted !== 0 && next < block.first) next = nextIn(wanted, block.first);
    if (next > block.last) continue;
    const from = list.documentsOf(block) + block.documentsAt;
    if (block.width === BITSET) addBitset(set, from, block.frequenciesAt - block.documentsAt, block.first);
    else addGaps(set, from, block.width, block.first, block.last);
  }
  addTail(set, list.tail, list.tailEnd);
}

/** False only if the list has none of the `wanted` documents. It loads no block. */
export function mayHaveAny(list: List, wanted: usize): bool {
  let next = -1;
  for (let block = list.blocks; block.width !== TAIL; block = block.next) {
    if (next < block.first) next = nextIn(wanted, block.first);
    if (next <= block.last) return true;
  }
  for (let at = list.tail, doc = -1; at < list.tailEnd;) {
    at = readPosting(at);
    if (has(wanted, (doc += postingGap))) return true;
  }
  return false;
}

export function addTail(set: usize, from: usize, to: usize): void {
  for (let at = from, doc = -1; at < to; addDocument(set, (doc += postingGap))) at = readPosting(at);
}

function addBitset(set: usize, from: usize, bytes: usize, first: i32): void {
  let to = set + ((first >> 5) << 2);
  let carry: u64 = 0;
  for (let at = from; at < from + bytes; at += 4, to += 4) {
    carry = (carry >> 32) | ((<u64>load<u32>(at)) << (first & 31));
    store<u32>(to, load<u32>(to) | (<u32>carry));
  }
  store<u32>(to, load<u32>(to) | (<u32>(carry >> 32)));
}

function addGaps(set: usize, from: usize, width: i32, first: i32, last: i32): void {
  const mask = (1 << width) - 1;
  addDocument(set, first);
  for (let doc = first, bit = 0; doc < last; bit += width) {
    doc += ((<i32>bitsAt(from, bit)) & mask) + 1;
    addDocument(set, doc);
  }
}
