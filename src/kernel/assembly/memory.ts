// Memory is two arenas, and only the newest block is ever freed by itself. What `keep` gives lasts until `forget`; all else
// lasts until `release`.

/** Decoders and the tokenizer load whole words, and may look this far past the end of their bytes. */
export const PADDING: usize = 80;

let keptAt: usize = 0;
let keptSize: usize = 0;
let keptBytes: usize = 0;
/** Whether `keep` has had to give memory that `release` takes back. */
export let overflowed: bool = false;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes + PADDING);
}

export function allocateZeros(bytes: usize): usize {
  const at = allocate(bytes);
  memory.fill(at, 0, bytes);
  return at;
}

/** Takes back memory from `allocate`, if none has been given since. */
export function takeBack(at: usize): void {
  heap.free(at);
}

export function release(): void {
  heap.reset();
  // The first block after a reset has the same address and contents as before.
  keptAt = heap.alloc(keptSize);
}

export function keep(bytes: usize): usize {
  const size = (bytes + PADDING + 7) & ~7;
  if (size > keptSize - keptBytes) {
    overflowed = true;
    return allocate(bytes);
  }
  keptBytes += size;
  return keptAt + keptBytes - size;
}

/** Empties both arenas, and sets the size of the one for `keep`. */
export function forget(size: usize): void {
  keptSize = size;
  release();
  keptBytes = 0;
  overflowed = false;
}

/** Element i of an array of 32-bit values. */
export function intAt(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

export function setInt(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

/** At least 57 bits, from bit number `bit` after `at` on. Bits count from the lowest of each byte. */
export function bitsAt(at: usize, bit: u32): u64 {
  return load<u64>(at + (bit >> 3)) >> (bit & 7);
}

/** Where the varint that was last read ends. */
export let varintEnd: usize = 0;

export function varintAt(at: usize): u32 {
  let byte = <u32>load<u8>(at++);
  let value = byte & 0x7f;
  for (let shift = 7; byte > 0x7f; shift += 7) {
    byte = load<u8>(at++);
    value |= (byte & 0x7f) << shift;
  }
  varintEnd = at;
  return value;
}

/** Returns where it ends. */
export function storeVarint(at: usize, value: u32): usize {
  for (; value > 0x7f; value >>= 7) store<u8>(at++, value | 0x80);
  store<u8>(at, value);
  return at + 1;
}

/** Bytes that grow. */
@unmanaged
export class Bytes {
  start: usize = 0;
  length: usize = 0;
  capacity: usize = 0;

  /** Makes room for `count` more bytes, and returns where they go. */
  @inline reserve(count: usize): usize {
    if (this.length + count > this.capacity) this.grow(count);
    return this.start + this.length;
  }

  /** Takes in the reserved bytes up to `end`. */
  @inline advanceTo(end: usize): void {
    this.length = end - this.start;
  }

  @inline int(value: i32): void {
    store<i32>(this.reserve(4), value);
    this.length += 4;
  }

  varint(value: u32): void {
    this.advanceTo(storeVarint(this.reserve(5), value));
  }

  append(from: usize, count: usize): void {
    const to = this.reserve(count);
    if (count <= 16) v128.store(to, v128.load(from));
    else memory.copy(to, from, count);
    this.length += count;
  }

  grow(count: usize): void {
    this.capacity = max(max(this.length + count, <usize>256), min(this.capacity << 1, this.capacity + (256 << 20)));
    const start = allocate(this.capacity);
    memory.copy(start, this.start, this.length);
    this.start = start;
  }
}
