// Numbers the terms of one batch of documents. A term is a word and a kind, which stands for the rest of its key.
import { allocateZeros, Bytes, intAt } from './memory';

// A token is a term's number times 4, plus these.
/** It takes up a position. Other tokens share the position of the word after them. */
export const ADVANCES = 1;
export const STOPWORD = 2;

/** Terms of this kind are the stop words, which occur in no document. */
export const STOP_KIND = 0;

/** A word of up to 8 bytes is settled within one cache line. */
@unmanaged
class Slot {
  head: u64;
  /** The word's length, and the kind from bit 8 up. */
  shape: i32;
  /** 0 in an empty slot. */
  token: i32;
}

/** The terms' keys in the vocabulary, and their offsets, as the class `Entries` has them. */
export let keys = changetype<Bytes>(0);
export let keyOffsets = changetype<Bytes>(0);
export let termCount = 0;
/** By term: its token. */
export let tokens = changetype<Bytes>(0);
/** By kind: where the end of its keys lies, and its length. */
let suffixes = changetype<Bytes>(0);
let slots: usize = 0;
let bits: u32 = 0;
let longestStopword: usize = 0;

export function startDictionary(): void {
  keys = new Bytes();
  keyOffsets = new Bytes();
  keyOffsets.int(0);
  tokens = new Bytes();
  suffixes = new Bytes();
  addKind(0, 0);
  termCount = 0;
  longestStopword = 0;
  bits = 9;
  slots = allocateZeros(offsetof<Slot>() << bits);
}

export function addKind(suffix: usize, length: i32): i32 {
  suffixes.int(<i32>suffix);
  suffixes.int(length);
  return <i32>(suffixes.length >> 3) - 1;
}

export function keyStart(term: i32): usize {
  return keys.start + intAt(keyOffsets.start, 2 * term);
}

export function keyLength(term: i32): usize {
  return intAt(keyOffsets.start, 2 * term + 1) - intAt(keyOffsets.start, 2 * term);
}

/** Up to 8 bytes, without those past `length`. */
function partAt(at: usize, length: usize): u64 {
  const beyond = <u64>(64 - (min(length, <usize>8) << 3));
  return length == 0 ? 0 : (load<u64>(at) << beyond) >> beyond;
}

function slotOf(word: usize, length: usize, head: u64, shape: i32): usize {
  let hash = (head + <u64>shape * 0x2545f4914f6cdd1d) * 0x9e3779b97f4a7c15;
  for (let at: usize = 8; at < length; at += 8) {
    hash = (rotl(hash, 29) ^ partAt(word + at, length - at)) * 0x9e3779b97f4a7c15;
  }
  return <usize>(((hash ^ (hash >> 32)) * 0xd6e8feb86659fd93) >> (64 - bits));
}

/** The term's slot, or the empty one where it belongs. */
function find(word: usize, length: usize, kind: i32): Slot {
  const head = partAt(word, length);
  const shape = (<i32>length) | (kind << 8);
  let i = slotOf(word, length, head, shape);
  while (true) {
    const slot = changetype<Slot>(slots + i * offsetof<Slot>());
    if (slot.token == 0) return slot;
    if (slot.head == head && slot.shape == shape && (length <= 8 || hasRest(slot.token >> 2, word, length)))
      return slot;
    i = (i + 1) & ((1 << bits) - 1);
  }
}

function hasRest(term: i32, word: usize, length: usize): bool {
  const known = keyStart(term);
  for (let at: usize = 8; at < length; at += 8) {
    if (partAt(known + at, length - at) != partAt(word + at, length - at)) return false;
  }
  return true;
}

/** The token of a term, which is added if it is new. */
export function tokenOf(word: usize, length: usize, kind: i32): i32 {
  const slot = find(word, length, kind);
  return slot.token != 0 ? slot.token : add(slot, word, length, kind);
}

function add(slot: Slot, word: usize, length: usize, kind: i32): i32 {
  if (kind == STOP_KIND) longestStopword = max(longestStopword, length);
  const stopped = length <= longestStopword && find(word, length, STOP_KIND).token != 0;
  const token = (termCount++ << 2) | ADVANCES | (stopped ? STOPWORD : 0);
  slot.head = partAt(word, length);
  slot.shape = (<i32>length) | (kind << 8);
  slot.token = token;
  tokens.int(token);
  keys.append(word, length);
  keys.append(intAt(suffixes.start, 2 * kind), intAt(suffixes.start, 2 * kind + 1));
  keyOffsets.int(<i32>keys.length);
  keyOffsets.int(<i32>keys.length);
  if (termCount > (5 << bits) >> 3) grow();
  return token;
}

function grow(): void {
  const old = slots;
  const end = old + (offsetof<Slot>() << bits);
  bits += bits < 17 ? 2 : 1;
  slots = allocateZeros(offsetof<Slot>() << bits);
  for (let at = old; at < end; at += offsetof<Slot>()) {
    const slot = changetype<Slot>(at);
    if (slot.token == 0) continue;
    const length = <usize>(slot.shape & 0xff);
    let i = slotOf(length > 8 ? keyStart(slot.token >> 2) : 0, length, slot.head, slot.shape);
    while (changetype<Slot>(slots + i * offsetof<Slot>()).token != 0) i = (i + 1) & ((1 << bits) - 1);
    v128.store(slots + i * offsetof<Slot>(), v128.load(at));
  }
}
