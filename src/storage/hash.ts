import { viewOf } from './bytes.js';

/** Eight bytes that stand for a name too long for a key. Not for use against an adversary. */
export function hash64(bytes: Uint8Array): Uint8Array {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  for (let i = 0; i < bytes.length + 2; i++) {
    // Each step is a permutation of the 64 bits; two more at the end spread the last byte.
    a = Math.imul(a ^ (i < bytes.length ? bytes[i] : bytes.length), 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b ^ a, 0x85ebca6b);
    b ^= b >>> 13;
    a = (a + b) | 0;
  }
  const hash = new Uint8Array(8);
  viewOf(hash).setInt32(0, a);
  viewOf(hash).setInt32(4, b);
  return hash;
}
