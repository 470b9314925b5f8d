// Indexes that are larger than the chunks of columns, and than the kernel's first memory for lists.
import { expect, it, vi } from 'vitest';
import { forgetKept } from '../../src/kernel/workspace.js';
import { idsOf, indexOf } from '../support/indexes.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { writerOn } from '../support/simulated-index.js';

it('removals and lengths agree with a model across several chunks', async () => {
  const random = seeded(1);
  const model = new Map(random.many(70_000, (i) => [`d${i}`, `all w${i % 7} ${'pad '.repeat(i % 3)}`]));
  const index = await indexOf(Object.fromEntries(model), { store: false });
  for (let round = 0; round < 3; round++) {
    for (const id of random.many(400, () => `d${random.int(70_000)}`)) {
      index.remove(id);
      model.delete(id);
    }
    await index.commit();
    const expected = [...model].filter(([, body]) => body.includes('w3')).map(([id]) => id);
    expect(idsOf(index, 'w3')).toEqual(expected.sort());
    expect(index.count('all')).toBe(model.size);
  }
  const shortest = index.search('w3', { limit: 3000 }).hits.map(({ id }) => Number(id.slice(1)) % 3);
  expect(new Set(shortest)).toEqual(new Set([0]));
  expect(index.check().problems).toEqual([]);
});

it('answers stay right when the lists of many queries overflow the memory that keeps them', async () => {
  const random = seeded(2);
  const words = random.many(40, (i) => `w${i}`);
  const texts = random.many(100, () => ` ${random.many(60_000, () => random.pick(words)).join(' ')} `);
  const index = await indexOf(Object.fromEntries(texts.map((text, i) => [i, text])), { store: false });
  forgetKept();
  for (let i = 0; i < 120; i++) {
    const phrase = random.many(3, () => random.pick(words)).join(' ');
    expect(index.count(`"${phrase}"`), phrase).toBe(texts.filter((text) => text.includes(` ${phrase} `)).length);
  }
});

it('compaction takes a word that occurs 150 million times', async () => {
  const index = await indexOf({}, { store: false });
  const body = '0 '.repeat(1_100_000);
  for (let i = 0; i < 140; i++) index.add({ id: `d${i}`, body });
  index.remove('d7');
  await index.compact();
  expect([index.count('"0 0"'), index.read(({ manifest }) => manifest.totals.count)]).toEqual([139, 139]);
});

it('check says when automatic compaction has failed', async () => {
  const disk = new SimulatedDisk();
  const index = await writerOn(disk);
  for (let i = 0; i < 200; i++) index.add({ id: `d${i}`, body: 'fox' });
  await index.commit();
  expect(index.check().notes).toEqual([]);
  const open = disk.open.bind(disk);
  const full = vi.spyOn(disk, 'open').mockImplementation((path, mode) => {
    if (mode === 'create' && path.endsWith('.ir')) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    return open(path, mode);
  });
  for (let i = 0; i < 100; i++) index.remove(`d${i}`);
  await index.commit();
  expect(index.check()).toMatchObject({ ok: true, notes: [expect.stringMatching(/Compaction is overdue/)] });
  await expect(index.compact()).rejects.toThrow(/disk is full/);
  full.mockRestore();
  await index.compact();
  expect(index.check().notes).toEqual([]);
});

it('ids of any length and likeness come back, also from groups of records that compaction has made anew', async () => {
  const random = seeded(3);
  const starts = ['', 'docs/', 'é'.repeat(60), 'x'.repeat(125), 'x'.repeat(250)];
  const ids = random.many(60, (run) => {
    const start = random.pick(starts);
    return random.many(1 + random.int(40), (i) => `${start}${run}/${i}${'y'.repeat(random.int(3) ** 7)}`);
  });
  const index = await indexOf({}, { pageSize: 512 });
  for (const [i, run] of ids.entries()) {
    for (const id of run) index.add({ id, body: 'all' });
    if (i % 7 === 0) await index.commit();
  }
  await index.commit();
  expect(idsOf(index, 'all')).toEqual(ids.flat().sort());
  const kept = ids.flat().filter((id) => random.chance(0.9) || void index.remove(id));
  await index.compact();
  expect(idsOf(index, 'all')).toEqual(kept.sort());
  expect(index.check().problems).toEqual([]);
});
