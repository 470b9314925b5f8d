import { corrupt } from '../errors.js';

export const NO_BYTES = new Uint8Array(0);

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  if (text.length > 64) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) return encoder.encode(text);
    bytes[i] = unit;
  }
  return bytes;
}

export function textOf(bytes: Uint8Array, from = 0, to = bytes.length): string {
  if (to - from <= 12) {
    let text = '';
    let at = from;
    while (at < to && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === to) return text;
  }
  return Buffer.from(bytes.buffer, bytes.byteOffset + from, to - from).toString();
}

/** The same memory as a plain array. Hot loops stay monomorphic when they never meet a `Buffer`. */
export function plain(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function concat(...parts: Uint8Array[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part.length;
  const whole = new Uint8Array(length);
  let at = 0;
  for (const part of parts) at = copy(part, 0, part.length, whole, at);
  return whole;
}

/** Copies `source[from, to)` to `target` at `at`, and returns the offset after it. */
export function copy(source: Uint8Array, from: number, to: number, target: Uint8Array, at: number): number {
  if (to - from > 48) {
    target.set(source.subarray(from, to), at);
    return at + to - from;
  }
  for (let i = from; i < to; i++) target[at++] = source[i];
  return at;
}

/** Orders two byte ranges: negative, zero or positive. */
export function compare(a: Uint8Array, aFrom: number, aTo: number, b: Uint8Array, bFrom: number, bTo: number): number {
  for (; aFrom < aTo && bFrom < bTo; aFrom++, bFrom++) {
    const difference = a[aFrom] - b[bFrom];
    if (difference !== 0) return difference;
  }
  return aTo - aFrom - (bTo - bFrom);
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  return compare(a, 0, a.length, b, 0, b.length);
}

/** Reads a little-endian unsigned integer. */
export function uint32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

/** A key that sorts as the whole number `value` does. */
export function numberKey(value: number, width: number): Uint8Array {
  const key = new Uint8Array(width);
  // An element keeps the low 8 bits of what it is given.
  for (let at = width - 1; at >= 0; at--, value /= 256) key[at] = value;
  return key;
}

export function numberInKey(key: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) value = value * 256 + key[at];
  return value;
}

/** A copy of `array` with room for at least `length` elements. */
export function grown<T extends Uint8Array | Int32Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** A growing byte buffer. Varints are LEB128, up to 2^53. */
export class ByteWriter {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 64) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes. It may replace `bytes`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = grown(this.bytes, this.length + count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint32(value: number): void {
    this.reserve(4);
    for (let shift = 0; shift < 32; shift += 8) this.bytes[this.length++] = value >>> shift;
  }

  varint(value: number): void {
    this.reserve(8);
    const bytes = this.bytes;
    let at = this.length;
    for (; value > 0x7fffffff; value = Math.floor(value / 128)) bytes[at++] = (value % 128) | 0x80;
    let rest = value | 0;
    for (; rest > 0x7f; rest >>= 7) bytes[at++] = rest | 0x80;
    bytes[at++] = rest;
    this.length = at;
  }

  append(source: Uint8Array, from = 0, to = source.length): void {
    this.reserve(to - from);
    this.length = copy(source, from, to, this.bytes, this.length);
  }

  /** Appends text as UTF-8. */
  text(text: string): void {
    if (text.length <= 32) {
      this.reserve(text.length);
      let i = 0;
      for (; i < text.length && text.charCodeAt(i) < 0x80; i++) this.bytes[this.length + i] = text.charCodeAt(i);
      if (i === text.length) {
        this.length += i;
        return;
      }
    }
    this.reserve(text.length < 1 << 20 ? text.length * 3 : Buffer.byteLength(text));
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Appends bytes after their length. */
  sized(source: Uint8Array): void {
    this.varint(source.length);
    this.append(source);
  }

  /** The bytes so far, valid until the next write. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** Reads what a `ByteWriter` wrote. Reading past the end is damage. */
export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  uint32(): number {
    return uint32At(this.bytes, this.skip(4));
  }

  varint(): number {
    let byte = this.byte();
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f && shift < 28; shift += 7) value |= ((byte = this.byte()) & 0x7f) << shift;
    for (let scale = 2 ** 28; byte > 0x7f; scale *= 128) value += ((byte = this.byte()) & 0x7f) * scale;
    return value;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  sized(): Uint8Array {
    return this.take(this.varint());
  }

  /** Steps over `count` bytes and returns the offset of the first. */
  skip(count: number): number {
    const from = this.at;
    if (from + count > this.bytes.length) throw corrupt('a record ends too soon');
    this.at = from + count;
    return from;
  }
}
