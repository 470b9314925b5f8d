import { describe, expect, it } from 'vitest';
import { Entries } from '../../src/index/entries.js';
import { keyOrder, sorted } from '../../src/index/sort.js';
import { separatorLength, shortestCut } from '../../src/index/split.js';
import { surveyTree } from '../../src/index/survey.js';
import { TreeWriter } from '../../src/index/tree-writer.js';
import { textOf, utf8 } from '../../src/storage/bytes.js';
import { NO_PAGE } from '../../src/storage/pages.js';
import { seeded } from '../support/random.js';

function memoryTree(pageSize) {
  const live = new Map();
  let last = 0;
  const store = {
    pageSize,
    read: (page) => live.get(page) ?? expect.fail(`page ${page} is read after it was freed`),
    write: (bytes) => (live.set(++last, bytes), { page: last, checksum: 0 }),
    free: (page) => live.delete(page) || expect.fail(`page ${page} is freed twice`),
  };
  return { tree: new TreeWriter(store, NO_PAGE), live };
}

function entriesOf(pairs) {
  const entries = new Entries();
  for (const [key, value] of pairs) {
    if (value === undefined) entries.addRemoval(utf8(key));
    else entries.add(utf8(key), utf8(value));
  }
  return entries;
}

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

function expectSame({ tree, live }, model) {
  const pairs = [];
  for (const cursor = tree.seek(utf8('')); cursor.valid; cursor.next()) {
    pairs.push([textOf(cursor.key()), textOf(cursor.value())]);
  }
  expect(pairs).toEqual([...model].sort(([a], [b]) => byBytes(a, b)));
  const shape = surveyTree(tree);
  expect(shape.keys).toBe(model.size);
  expect(shape.pages).toBe(live.size);
  return pairs.map(([key]) => key);
}

const KEYS = {
  short: (random) => random.int(3000).toString(36),
  long: (random) => random.pick(['a', 'b', 'c']).repeat(random.int(215)) + random.int(200),
  clustered: (random) => `/usr/share/doc/${'package/'.repeat(random.int(4) * 6)}${random.int(30)}/${random.int(30)}`,
  'non-ASCII': (random) =>
    random.many(random.int(5), () => random.pick(['é', '語', '😀', '\uffff', '\0', 'z'])).join(''),
};

describe('the tree agrees with a sorted map', () => {
  it.each(Object.keys(KEYS))('under single and batched changes to %s keys', (kind) => {
    const random = seeded(kind.length);
    const subject = memoryTree(512);
    const model = new Map();
    for (let round = 0; round < 120; round++) {
      const removing = round % 40 > 24 ? 0.95 : 0.2;
      const present = [...model.keys()];
      const changes = random.many(random.pick([1, 10, 60, 400]), () => {
        if (random.chance(removing)) return [random.pick(present) ?? 'absent', undefined];
        return [KEYS[kind](random), 'v'.repeat(random.chance(0.03) ? random.int(1500) : random.int(12))];
      });
      if (random.chance(0.5)) subject.tree.apply(sorted(entriesOf(changes)));
      else for (const [key, value] of changes) subject.tree.put(utf8(key), value === undefined ? value : utf8(value));
      for (const [key, value] of changes) {
        if (value === undefined) model.delete(key);
        else model.set(key, value);
      }
      const keys = expectSame(subject, model);
      for (const probe of random.many(10, () => KEYS[kind](random))) {
        const value = subject.tree.get(utf8(probe));
        expect(value && textOf(value)).toBe(model.get(probe));
        const cursor = subject.tree.seek(utf8(probe));
        expect(cursor.valid ? textOf(cursor.key()) : undefined).toBe(keys.find((key) => byBytes(key, probe) >= 0));
      }
    }
    subject.tree.clear();
    expect(subject.live.size).toBe(0);
  });

  it('under ascending inserts with the oldest deleted, and stays small', () => {
    const subject = memoryTree(512);
    const model = new Map();
    const key = (i) => String(i).padStart(8, '0');
    for (let i = 0; i < 12000; i++) {
      subject.tree.put(utf8(key(i)), utf8('value'));
      model.set(key(i), 'value');
      if (model.delete(key(i - 2000))) subject.tree.put(utf8(key(i - 2000)), undefined);
    }
    expectSame(subject, model);
    expect(surveyTree(subject.tree).levels.at(-1).fill).toBeGreaterThan(80);
    for (const left of model.keys()) subject.tree.put(utf8(left), undefined);
    expect(subject.live.size).toBe(0);
  });
});

describe('pages', () => {
  const words = (random, count) => random.many(count, () => [random.int(2 ** 30).toString(13), '12345678']);

  it('are nearly full after sorted loading', () => {
    const { tree } = memoryTree(4096);
    tree.apply(sorted(entriesOf(words(seeded(1), 40000))));
    expect(surveyTree(tree).levels.at(-1).fill).toBeGreaterThan(97);
  });

  it('share with a sibling before they split', () => {
    const { tree } = memoryTree(1024);
    for (const [key, value] of words(seeded(2), 20000)) tree.put(utf8(key), utf8(value));
    expect(surveyTree(tree).levels.at(-1).fill).toBeGreaterThan(82);
  });

  it('refuse changes that are out of order or have too long a key', () => {
    const { tree } = memoryTree(512);
    expect(() =>
      tree.apply(
        entriesOf([
          ['b', ''],
          ['a', ''],
        ]),
      ),
    ).toThrow(/order/);
    expect(() => tree.put(utf8('k'.repeat(225)), utf8(''))).toThrow(/longer/);
  });
});

describe('separators', () => {
  const separator = (keys, first, last, ideal) => {
    const entries = entriesOf(keys.map((key) => [key, '']));
    const cut = shortestCut(entries, first, last, ideal, 0);
    return keys[cut].slice(0, separatorLength(entries, cut, 0));
  };

  it('are the shortest prefix that parts two keys', () => {
    expect(separator(['rear', 'result'], 1, 1, 1)).toBe('res');
    expect(separator(['Cookiemonster', 'Ernie'], 1, 1, 1)).toBe('E');
  });

  it('are the shortest within the split interval', () => {
    const keys = ['On', 'Part', 'Problem', 'Problems', 'Solution', 'Solutions'];
    expect(separator(keys, 3, 3, 3)).toBe('Problems');
    expect(separator(keys, 2, 4, 3)).toBe('S');
  });
});

it('sorts keys as bytes and keeps equal ones in order', () => {
  const random = seeded(3);
  const keys = random.many(5000, () => random.pick(Object.values(KEYS))(random));
  const expected = keys.map((_, i) => i).sort((a, b) => byBytes(keys[a], keys[b]));
  expect([...keyOrder(entriesOf(keys.map((key) => [key, ''])))]).toEqual(expected);
});
