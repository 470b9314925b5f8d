import { describe, expect, it } from 'vitest';
import { checkRuns } from '../../bench/vocabulary/conformance.js';
import { classicBTree } from '../../bench/vocabulary/contenders/classic-b-tree.js';
import { extendibleHash } from '../../bench/vocabulary/contenders/extendible-hash.js';
import { isam } from '../../bench/vocabulary/contenders/isam.js';
import { linkedTrie } from '../../bench/vocabulary/contenders/linked-trie.js';
import { oTrie } from '../../bench/vocabulary/contenders/o-trie.js';
import { prunedTrie } from '../../bench/vocabulary/contenders/pruned-trie.js';
import { loadAndSort, replacementSelection } from '../../bench/vocabulary/contenders/replacement-selection.js';
import { withStores } from '../../bench/vocabulary/harness.js';
import { fileOrganizations } from '../../bench/vocabulary/parts/files.js';
import { runFormation } from '../../bench/vocabulary/parts/runs.js';
import { alphabetOf, insertionsOf } from '../../bench/vocabulary/workload.js';
import { Random } from '../../bench/support/random.js';
import { utf8 } from '../../src/storage/bytes.js';

/** The harness holds a contender against a sorted map before it opens a store. */
const check = (contender) => withStores([contender], alphabetOf([]), () => {});

describe('the structures of the vocabulary study', () => {
  // Small pages make deep trees, long chains and a directory of several pages.
  it.each([prunedTrie, oTrie, linkedTrie, classicBTree(256), isam(256), extendibleHash(256)])(
    '$name agrees with a sorted map',
    (contender) => expect(() => check(contender)).not.toThrow(),
  );

  it('one that ignores deletions is refused', () => {
    const open = (folder, alphabet) => Object.assign(linkedTrie.open(folder, alphabet), { remove: () => {} });
    expect(() => check({ name: 'Faulty', open })).toThrow('Faulty disagrees with a sorted map');
  });

  it("the O-trie of Feng's eleven keys is no larger than that of the thesis's figure 22", () => {
    const keys =
      'connect connection coordinate coordination compiler consular command continue control construction collate'
        .split(' ')
        .sort()
        .map(utf8);
    const trie = oTrie.open('', alphabetOf(keys));
    trie.load(insertionsOf(keys));
    expect((trie.end - 1) / trie.nodeSize).toBeLessThanOrEqual(5);
    expect(trie.shape().height).toBeLessThanOrEqual(3);
  });

  it('claims that a few words cannot show are not confirmed', () => {
    const texts = ['один', 'два', 'три'];
    const keys = texts.map(utf8);
    const words = { name: 'words', insertions: insertionsOf(keys), uniform: keys, prefixes: keys };
    const { text } = fileOrganizations({ words });
    for (const claim of ['is taller', 'slower to scan', 'grow with insertions', 'no cheap prefix scan']) {
      expect(text).toMatch(new RegExp(`${claim}.*Not confirmed`));
    }
    expect(text).toMatch(/in two reads.*\| Confirmed/);
  });
});

describe('forming runs', () => {
  const random = new Random(1);
  const numbers = (length, below) => Float64Array.from({ length }, () => random.int(below));

  it.each([loadAndSort, replacementSelection])('%o keeps every number, in sorted runs (seed 1)', (method) => {
    for (let round = 0; round < 300; round++) {
      const input = numbers(random.int(60), 1 + random.int(40));
      expect(() => checkRuns('It', method(input, 1 + random.int(12)), input.toSorted())).not.toThrow();
    }
  });

  it('replacement selection halves the runs of random input, and makes one of sorted input', () => {
    const input = numbers(20_000, 2 ** 30);
    expect(loadAndSort(input, 200)).toHaveLength(100);
    expect(Math.abs(replacementSelection(input, 200).length - 51)).toBeLessThanOrEqual(1);
    expect(replacementSelection(input.sort(), 200)).toHaveLength(1);
    expect(replacementSelection(input.reverse(), 200)).toHaveLength(100);
  });

  it("the study counts the engine's own runs, and finds no gain where there is one run", async () => {
    const { text } = await runFormation({ words: { source: 'corpus' } });
    expect(text).toMatch(/\| 16 MB +\| +1 \(/);
    expect(text).toMatch(/would gain from it with 16 MB.*Not confirmed/);
  });
});
