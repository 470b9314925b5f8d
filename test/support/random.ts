import { onTestFailed } from 'vitest';

/** A seeded generator. Call it inside a test: a failure prints the seed, and `SEED=n` tries others. */
export function seeded(base) {
  const seed = base + Number(process.env.SEED ?? 0);
  onTestFailed(() => console.error(`seed ${seed}`));
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (Math.imul(state, 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const int = (below) => Math.floor(next() * below);
  return {
    next,
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(items.length)],
    many: (count, make) => Array.from({ length: count }, (_, i) => make(i)),
  };
}
