import { compare } from '../storage/bytes.js';

/** Walks keys in order. */
export abstract class KeyCursor {
  /** False once the cursor is past the last key; only `seek` may follow. */
  valid = false;
  /** Holds the current key in `[0, keyLength)`. It starts small: arrays of up to 64 bytes are far cheaper to make. */
  keyBytes: Uint8Array = new Uint8Array(64);
  keyLength = 0;

  /** Moves, forwards or back, to the first key at or after `key`. */
  abstract seek(key: Uint8Array): void;

  abstract next(): void;

  abstract value(): Uint8Array;

  /** Valid until the cursor moves. */
  key(): Uint8Array {
    return this.keyBytes.subarray(0, this.keyLength);
  }

  /** Whether the cursor is at a key that starts with `prefix`. */
  startsWith(prefix: Uint8Array): boolean {
    if (!this.valid || this.keyLength < prefix.length) return false;
    return compare(this.keyBytes, 0, prefix.length, prefix, 0, prefix.length) === 0;
  }
}
