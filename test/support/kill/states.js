// A history of commits in which any one answer tells which commit it came from, and whether from that alone.
import assert from 'node:assert/strict';

const SLOTS = 150;

/** The slots that commit `n` fills, and the one that it empties. Every ninth commit is too large for the pending tree. */
function slotsOf(n) {
  const filled = Array.from({ length: n % 9 === 0 ? 12 : 2 }, (_, i) => (n * 7 + i * 11) % SLOTS);
  return { filled, emptied: (n * 7 + 3) % SLOTS };
}

function bodyOf(n) {
  const words = Array.from({ length: n % 9 === 0 ? 400 : 60 }, (_, i) => `w${(n * 31 + i * i) % 500}`);
  return `${n % 2 === 0 ? 'even' : 'odd'} ${words.join(' ')}`;
}

export function writeCommit(index, n) {
  const { filled, emptied } = slotsOf(n);
  for (const slot of filled) index.add({ id: `slot${slot}`, title: String(n), body: bodyOf(n) });
  index.remove(`slot${emptied}`);
  index.add({ id: 'head', title: String(n), body: 'even odd' });
}

/** The commit that wrote each document of commit `n`. */
function writersAt(n) {
  const writers = new Map(n > 0 ? [['head', n]] : []);
  // Every slot is written within so many commits.
  for (let m = Math.max(1, n - SLOTS); m <= n; m++) {
    const { filled, emptied } = slotsOf(m);
    for (const slot of filled) writers.set(`slot${slot}`, m);
    writers.delete(`slot${emptied}`);
  }
  return writers;
}

/** The commit that one search of the index sees, for `word` even or odd. It throws if the answer is a mixture. */
export function commitSeen(index, word, snippets) {
  const { hits, total } = index.search(word, { limit: Infinity, snippets });
  const n = Number(hits.find(({ id }) => id === 'head')?.title ?? 0);
  const expected = [...writersAt(n)].filter(([id, m]) => id === 'head' || m % 2 === (word === 'odd' ? 1 : 0));
  assert.deepEqual(new Map(hits.map(({ id, title }) => [id, Number(title)])), new Map(expected));
  assert.equal(total, expected.length);
  return n;
}
