/** A generator of numbers in [0, 1) that repeats for a seed, which may be any safe whole number. */
export function seededRandom(seed: number): () => number {
  // A Weyl sequence through MurmurHash3's finalizer, so that neighbouring seeds give unrelated numbers.
  const mix = (value: number): number => {
    value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
    return value ^ (value >>> 16);
  };
  let state = mix(mix(seed / 2 ** 32) ^ seed);
  return () => (mix((state = (state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
}
