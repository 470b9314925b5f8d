import { describe, expect, it } from 'vitest';
import { indexPaths } from '../../src/library.js';
import { tempFolder } from '../support/folders.js';
import { idsOf, indexOf, openIn } from '../support/indexes.js';
import { codeFrom } from '../support/model.js';
import { seeded } from '../support/random.js';

const LONG = 'long '.repeat(60);
const TEXTS = [
  'acme',
  'Acme',
  'acme-corp',
  'the',
  'of the',
  '',
  '7',
  'é',
  '\ud83d',
  '\ud83e',
  `${LONG}a`,
  `${LONG}b`,
  LONG.slice(0, 40),
];
const FIELDS = ['tenant', 'price', 'tags', 'mixed'];

function randomValue(random, field) {
  if (field === 'price') return random.int(3000) / 4 - 100;
  return field === 'mixed' ? random.pick([7, 0, -1.5, true, false, ...TEXTS]) : random.pick(TEXTS);
}

function randomRecord(random, id) {
  const record = {
    id,
    body: random.many(1 + random.int(4), () => random.pick(['red', 'green', 'blue', 'x'])).join(' '),
  };
  for (const field of FIELDS) {
    const isList = field === 'tags' || (field === 'mixed' && random.chance(0.3));
    if (random.chance(0.85))
      record[field] = isList
        ? random.many(random.int(4), () => randomValue(random, field))
        : randomValue(random, field);
    else if (random.chance(0.3)) record[field] = null;
  }
  return record;
}

// The model: a plain array, and the plainest reading of each option.

const valuesOf = (record, field) => [record[field] ?? []].flat();
const COMPARISONS = { $gt: (a, b) => a > b, $gte: (a, b) => a >= b, $lt: (a, b) => a < b, $lte: (a, b) => a <= b };
const TYPES = ['number', 'string', 'boolean'];
const compare = (a, b) => TYPES.indexOf(typeof a) - TYPES.indexOf(typeof b) || (a < b ? -1 : a > b ? 1 : 0);

/** A filter, and its test. */
function randomWhere(random, depth) {
  const kind = random.pick(
    depth === 0 ? ['eq', 'eq', '$ne', '$in', 'range', 'range', '$exists'] : ['$and', '$or', '$not', 'leaf'],
  );
  if (kind === 'leaf') return randomWhere(random, 0);
  if (depth > 0) {
    const parts = random.many(kind === '$not' ? 1 : 2, () => randomWhere(random, depth - 1));
    if (kind === '$not') return [{ $not: parts[0][0] }, (record) => !parts[0][1](record)];
    return [
      { [kind]: parts.map(([where]) => where) },
      (record) => parts[kind === '$or' ? 'some' : 'every'](([, test]) => test(record)),
    ];
  }
  const field = random.pick(FIELDS);
  const [a, b] = random.many(2, () => randomValue(random, field));
  const some = (test) => (record) => valuesOf(record, field).some(test);
  if (kind === '$exists') return [{ [field]: { $exists: true } }, some(() => true)];
  if (kind === '$in') return [{ [field]: { $in: [a, b] } }, some((value) => value === a || value === b)];
  if (kind === '$ne') return [{ [field]: { $ne: a } }, (record) => !valuesOf(record, field).includes(a)];
  if (kind === 'eq' || typeof a === 'boolean') return [{ [field]: a }, some((value) => value === a)];
  const bounds = [
    [random.pick(['$gt', '$gte']), a],
    [random.pick(['$lt', '$lte']), b],
  ];
  const kept = typeof a === typeof b && random.chance(0.5) ? bounds : [[random.pick(Object.keys(COMPARISONS)), a]];
  return [
    { [field]: Object.fromEntries(kept) },
    some((value) =>
      kept.every(([operator, bound]) => typeof value === typeof bound && COMPARISONS[operator](value, bound)),
    ),
  ];
}

function sorted(records, keys, scores) {
  const keyOf = (record, [field, direction]) =>
    valuesOf(record, field)
      .toSorted(compare)
      .at(direction === 'asc' ? 0 : -1);
  const rows = records.map((record) => ({ id: record.id, values: keys.map((key) => keyOf(record, key)) }));
  return rows.sort((a, b) => {
    for (const [i, [, direction]] of keys.entries()) {
      const [x, y] = [a.values[i], b.values[i]];
      if (x !== y) return x === undefined ? 1 : y === undefined ? -1 : compare(x, y) * (direction === 'asc' ? 1 : -1);
    }
    return scores.get(b.id) - scores.get(a.id);
  });
}

function expectAgreement(index, model, random) {
  const [where, passes] = randomWhere(random, random.int(3));
  const query = random.pick(['', 'red', 'green -blue']);
  const has = ({ body }) =>
    query === '' || (query === 'red' ? body.includes('red') : body.includes('green') && !body.includes('blue'));
  const expected = [...model.values()].filter((record) => has(record) && passes(record));
  const about = JSON.stringify([query, where]);
  const all = index.search(query, { where, limit: Infinity, snippets: false }).hits;
  const scores = new Map(all.map(({ id, score }) => [id, score]));
  expect([all.length, index.count(query, { where }), expected.every(({ id }) => scores.has(id))], about).toEqual([
    expected.length,
    expected.length,
    true,
  ]);

  const keys = random.many(1 + random.int(2), () => [random.pick(FIELDS), random.pick(['asc', 'desc'])]);
  const field = random.pick(FIELDS);
  const offset = random.pick([0, 0, 5, Math.max(0, expected.length - 8)]);
  const sort = keys.map(([name, direction]) => ({ [name]: direction }));
  const { hits, facets, explanation } = index.search(query, {
    where,
    sort,
    offset,
    facets: [field],
    snippets: false,
    explain: true,
  });
  expect(
    hits.map(({ id }) => id),
    JSON.stringify([about, sort]),
  ).toEqual(
    sorted(expected, keys, scores)
      .slice(offset, offset + 10)
      .map(({ id }) => id),
  );
  const counts = new Map();
  for (const record of expected)
    for (const value of new Set(valuesOf(record, field))) counts.set(value, (counts.get(value) ?? 0) + 1);
  expect(facets[field], about).toEqual(
    [...counts]
      .map(([value, count]) => ({ value, count }))
      .sort((a, b) => b.count - a.count || compare(a.value, b.value)),
  );
  // Only a value that is too long for a key, or not well-formed, is ever read from a document.
  expect(explanation.reads.chunks).toBeLessThan(40);
}

it('filters, sorting, facets and transactions agree with a plain array, through every kind of change', async () => {
  const random = seeded(1);
  const index = await indexOf({});
  const model = new Map();
  const put = (target, record) => {
    target.add(record);
    model.delete(record.id);
    model.set(record.id, record);
  };
  const anyId = () => `r${random.int(42_000)}`;
  for (let i = 0; i < 42_000; i++) put(index, randomRecord(random, `r${i}`));
  await index.commit();
  for (let round = 0; round < 8; round++) {
    for (let i = 0; i < 5; i++) expectAgreement(index, model, random);
    await index.transaction((tx) => {
      for (const id of random.many(round % 2 ? 2 : 300, anyId)) put(tx, randomRecord(random, id));
      for (const id of random.many(round % 2 ? 2 : 100, anyId)) if (model.delete(id)) tx.remove(id);
    });
    const price = randomValue(random, 'price');
    const [id] = [...model.keys()].slice(random.int(100));
    await index.transaction((tx) => {
      tx.update(id, { price });
      tx.removeWhere({ price, tenant: { $ne: 'acme' } });
    });
    put({ add() {} }, { ...model.get(id), price });
    for (const record of model.values())
      if (record.price === price && record.tenant !== 'acme') model.delete(record.id);
    const failing = index.transaction((tx) => {
      tx.removeWhere({});
      throw new Error('second thoughts');
    });
    await expect(failing).rejects.toThrow('second thoughts');
    if (round === 5) await index.compact();
  }
  expect(model.size).toBeGreaterThan(40_000);
  expect(index.check().problems).toEqual([]);
});

describe('where', () => {
  it.each([
    [{ tenant: undefined }, /where.tenant is undefined/],
    [{ tenant: { $in: ['a', undefined] } }, /undefined/],
    [{ tenant: { $like: 'a' } }, /\$like is no operator/],
    [{ tenant: {} }, /has no operator/],
    [{ author: { name: 'a' } }, /"author.name"/],
    [{ tags: ['a'] }, /\$in/],
    [{ $nor: [] }, /no operator/],
    [{ $or: [undefined] }, /plain object/],
    [{ price: { $lt: NaN } }, /must be/],
    [{ body: 'fox' }, /body/],
    [new Map([['tenant', 'a']]), /plain object/],
    [null, /plain object/],
  ])('refuses %o', async (where, message) => {
    const index = await indexOf({ a: 'fox' });
    expect(() => index.count('fox', { where })).toThrow(message);
  });

  it.each([
    [{ id: 'b' }, 'b'],
    [{ id: { $gt: 'a' } }, 'bc'],
    [{ 'Author.Name': 'Ann' }, 'a'],
    [{ author: { $exists: true } }, 'a'],
    [{ at: null }, 'c'],
    [{ at: new Date(5000) }, 'a'],
    [{ at: { $gt: new Date(5000) } }, 'b'],
    [{ at: { $lt: '2000' } }, 'a'],
    [{ at: { $not: { $lt: '2000' } } }, 'bc'],
    [{ $or: [] }, ''],
    [{}, 'abc'],
  ])('%o finds %j', async (where, ids) => {
    const index = await indexOf({
      a: { author: { name: 'Ann' }, at: new Date(5000) },
      b: { at: '2024-01-31' },
      c: 'fox',
    });
    expect(idsOf(index, '', { where }).join('')).toBe(ids);
  });

  it('is not passed by a key that only folds to the same name', async () => {
    const index = await indexOf({
      own: { tenantId: 'acme', org: { name: 'acme' } },
      cased: { tenantId: 'evil', tenantid: 'acme' },
      dotted: { org: { name: 'evil' }, 'org.name': 'acme' },
    });
    expect(idsOf(index, '', { where: { $or: [{ tenantId: 'acme' }, { 'org.name': 'acme' }] } })).toEqual(['own']);
    expect(idsOf(index, 'tenantid:acme')).toEqual(['cased', 'own']);
  });

  it('knows the properties of files, as facets and sorting do', async () => {
    const folder = tempFolder({ 'm/b.md': 'fox', 'm/a.txt': 'fox', 'c.md': 'fox' });
    const index = await openIn(folder);
    await indexPaths(index, [folder]);
    for (const [where, ids] of [
      [{ ext: 'md' }, ['c.md', 'm/b.md']],
      [{ $not: { ext: 'md' } }, ['m/a.txt']],
      [{ path: { $in: ['c.md', 'm'] } }, ['c.md']],
      [{ filename: { $gte: 'b' } }, ['c.md', 'm/b.md']],
      [{ modified: { $gt: new Date(0) }, filename: 'a' }, ['m/a.txt']],
      [{ modified: { $lt: '2001-01-01' } }, []],
    ])
      expect(idsOf(index, '', { where }), JSON.stringify(where)).toEqual(ids);
    const { hits, facets } = index.search('fox', { sort: { filename: 'desc' }, facets: ['filename'] });
    expect(hits.map(({ id }) => id)).toEqual(['c.md', 'm/b.md', 'm/a.txt']);
    expect(facets.filename.map(({ value }) => value)).toEqual(['a', 'b', 'c']);
  });

  it('cannot be widened, and nothing tells of the documents outside it', async () => {
    const secret = {
      tenant: 'other',
      title: 'Project Zanzibar',
      body: 'merger merger plans',
      launch: '01/02/2024',
      secretfield: 1,
    };
    const index = await indexOf({
      mine: { tenant: 'acme', body: 'plans for lunch' },
      ...Object.fromEntries([...'abcde'].map((id) => [id, secret])),
    });
    const queries = [
      'zanzibr',
      'mergers',
      'zan*',
      'merger~2',
      'plans',
      'launch:>2024-01-31',
      'x OR tenant:other',
      'NOT absent',
      'secretfield>0',
    ];
    for (const query of queries) {
      for (const options of [{}, { loose: true, prefix: true }, { any: true, expand: true }]) {
        const { query: _, ...result } = index.search(query, {
          ...options,
          where: { tenant: 'acme' },
          facets: ['tenant', 'title'],
          explain: true,
        });
        const told = JSON.stringify(result).replaceAll(
          new RegExp(
            `"(query|word)":"[^"]*(${query.replace(/\W+/g, '|').replace(/\|$/, '')})[^"]*"(?!,"documents":[1-9])`,
            'gi',
          ),
          '',
        );
        expect(told, query).not.toMatch(/zanzibar|merger|other|ambiguous|for a range|"[a-e]"/i);
      }
    }
    expect(index.search('zanzibr').suggestion).toBe('zanzibar');
  });
});

it('the numbers and dates of a table compare and sort as ranges read them', async () => {
  const folder = tempFolder({
    't.csv': 'id,price,day,zip\na,"$1,200.50",31 Dec 2023,00123\nb,9,2024-01-31,123\nc,free,soon,\nd,10,2024-02-01,x\n',
    'j.jsonl': '{"id":"e","price":"5"}',
  });
  const index = await openIn(folder);
  await indexPaths(index, [folder]);
  const keys = (options) =>
    index
      .search('', { where: {}, ...options })
      .hits.map(({ key }) => key)
      .join('');
  const filters = [
    { price: { $lt: 10 } },
    { price: 9 },
    { price: '9' },
    { price: 5 },
    { day: { $gte: '2024-01-01', $lte: '2024-01-31' } },
    { day: { $gt: '2024-01-31' } },
    { day: { $lt: new Date('2024-01-01') } },
    { zip: '00123' },
  ];
  expect(filters.map((where) => keys({ where }))).toEqual(['b', 'b', 'b', '', 'b', 'd', 'a', 'a']);
  expect([keys({ sort: { price: 'asc' } }), keys({ sort: { day: 'asc' } })]).toEqual(['bdaec', 'abdce']);
  expect(index.search('price:>100', { facets: ['price', 'ext'] }).facets).toEqual({
    price: [{ value: '$1,200.50', count: 1 }],
    ext: [{ value: 'csv', count: 1 }],
  });
});

it('`field:=` is a whole value', async () => {
  const index = await indexOf({ a: { genre: ['Sci-Fi', 'Drama'], seen: true }, b: { genre: 'Sci-Fi Noir', year: 7 } });
  const queries = [
    'genre:="Sci-Fi"',
    'genre:=Drama',
    'genre:=drama',
    'genre:="Sci-Fi Noir" OR seen:=true',
    'year:="7"',
    'genre:(=Drama)',
  ];
  expect(queries.map((query) => idsOf(index, query).join(''))).toEqual(['a', 'a', '', 'ab', 'b', 'a']);
});

it('files are filtered and sorted alike by their lists and, if they are few, by their records', async () => {
  const deep = `${'d'.repeat(100)}/${'e'.repeat(100)}`;
  const names = Array.from({ length: 60 }, (_, i) => `${['a', 'B', deep][i % 3]}/${i}.${i % 2 ? 'txt' : 'MD'}`);
  const folder = tempFolder(Object.fromEntries(names.map((name, i) => [name, i < 6 ? 'all few' : 'all'])));
  const index = await openIn(folder);
  await indexPaths(index, [folder]);
  for (const [word, files] of [
    ['all', names],
    ['few', names.slice(0, 6)],
  ] as const) {
    const find = (filter) => index.search(`${word} ${filter}`, { sort: 'path', limit: 60 }).hits.map(({ id }) => id);
    expect(find('modified:>2020-01-01')).toEqual(files.toSorted());
    expect(find('ext:md path:e*')).toEqual(files.filter((name) => /e\/.*MD/.test(name)).sort());
    expect(find('ext:{txt,x} -path:b')).toEqual(files.filter((name) => /^[^B].*txt/.test(name)).sort());
  }
});

it('hits have the fields that are selected, and whole fields with their matches', async () => {
  const film = {
    title: 'The Red Shoes',
    Price: 9,
    cast: [{ name: 'Moira', age: 22 }],
    poster: 'red.png',
    body: 'Ballet.',
  };
  const index = await indexOf({ a: film }, { fields: { poster: 'stored' } });
  const [hit] = index.search('red shoe', {
    select: ['price', 'poster', 'cast.name', 'absent'],
    highlight: ['title', 'poster', 'absent'],
  }).hits;
  expect(hit.document).toEqual({ Price: 9, poster: 'red.png', cast: [{ name: 'Moira' }] });
  expect(hit.highlights).toEqual({
    title: {
      text: 'The Red Shoes',
      matches: [
        [4, 7],
        [8, 13],
      ],
    },
    poster: { text: 'red.png', matches: [] },
  });
  expect(index.search('red', { select: true }).hits[0].document).toEqual({ id: 'a', ...film });
  expect([index.count('png OR poster:red'), index.count('', { where: { poster: 'red.png' } })]).toEqual([0, 1]);
});

it('without stored text, filters are still exact, and a doubtful order gets a note', async () => {
  const index = await indexOf({ a: { url: `${LONG}a` }, b: { url: `${LONG}b` } }, { store: false });
  expect(idsOf(index, '', { where: { url: `${LONG}b` } })).toEqual(['b']);
  expect(index.search('', { sort: { url: 'asc' } }).notes).toEqual([expect.stringMatching(/by their start alone/)]);
  expect(await codeFrom(() => index.search('long', { select: true }))).toBe('NOT_STORED');
});

it("one filter's doubt is not that of the next", async () => {
  const index = await indexOf({ a: { url: LONG }, b: { url: 'b' } }, { store: false });
  const notes = (bound) => index.search('', { where: { url: { $lt: bound } } }).notes.join();
  expect([notes(LONG), notes('~')]).toEqual([expect.stringMatching(/by their start alone/), '']);
});

it('an unknown option gets a note', async () => {
  expect((await indexOf({ a: 'fox' })).search('fox', { limt: 3 })).toMatchObject({
    total: 1,
    notes: [expect.stringMatching(/"limt"/)],
  });
});
