import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { TREES } from '../../src/engine/manifest.js';
import { storedDocuments } from '../../src/engine/rescue.js';
import { answersFor, answersOf, codeFrom, commitChanges, QUERIES, randomDocument } from '../support/model.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk, systemError } from '../support/simulated-disk.js';
import { FOLDER, readerOn, usedIndex, writerOn } from '../support/simulated-index.js';

const FILES = ['commit.ir', 'pages-1.ir', 'postings-1.ir', 'text-1.ir'].map((name) => join(FOLDER, name));
const [, PAGES, POSTINGS, TEXT] = FILES;

const QUESTIONS = [
  ...Object.keys(QUERIES).map((query) => (index) => index.search(query, { limit: 4 })),
  (index) => index.search('w* OR disk OR page OR "the the"', { limit: Infinity, snippets: false }),
  (index) => index.count('disk NEAR/2 walk'),
  (index) => index.get('d70'),
];

function orCorrupt(work) {
  try {
    return work();
  } catch (error) {
    if (error.code !== 'CORRUPT') throw error;
    return 'CORRUPT';
  }
}

/** The intact documents, and the names of the others. */
function rescuedFrom(index) {
  const all = index.read((snapshot) => [...storedDocuments(snapshot)]);
  const documents = all.flatMap(({ input }) => (input ? [{ id: input.id, ...input.fields }] : []));
  return {
    documents,
    lost: all.flatMap(({ damaged }) => damaged ?? []),
    sure: all.every((one) => one.surelyLive !== false),
  };
}

test('after each of 1,000 changed bytes or truncations an answer is right or an error, and the check knows', async () => {
  const random = seeded(1);
  const { disk: sound, index: original, model } = await usedIndex(random);
  const right = QUESTIONS.map((ask) => ask(original));
  const tally = { harmless: 0, refused: 0 };
  for (let trial = 0; trial < 1000; trial++) {
    const disk = sound.afterKill();
    const path = random.pick([...FILES, PAGES, PAGES, POSTINGS]);
    const at = random.int(disk.bytesOf(path).length);
    const truncates = random.chance(0.15);
    if (truncates) disk.open(path, 'write').resize(at);
    else disk.bytesOf(path)[at] ^= 1 + random.int(255);
    const where = `${truncates ? 'cut' : 'changed'} at ${at} in ${path}`;
    disk.beforeRead = (_, __, length) => void (length > 1 << 20 && expect.unreachable(`a huge read, ${where}`));
    const index = await readerOn(disk).catch((error) => error);
    if (index instanceof Error) {
      expect([index.code, truncates], where).toEqual(['CORRUPT', true]);
      continue;
    }
    // A question that failed is asked again, since what it left in a cache must not turn into an answer.
    const failed = QUESTIONS.filter((ask, i) => {
      let answer = orCorrupt(() => ask(index));
      if (answer === 'CORRUPT') answer = orCorrupt(() => ask(index));
      if (answer !== 'CORRUPT' && !isDeepStrictEqual(answer, right[i])) expect(answer, where).toEqual(right[i]);
      return answer === 'CORRUPT';
    });
    if (failed.length > 0) tally.refused++;
    if (!index.check().ok) continue;
    tally.harmless++;
    expect(failed, where).toEqual([]);
    if (trial % 4 > 0) continue;
    // Compaction reads all that is in use, so it shows that the check missed nothing.
    const writer = await writerOn(disk);
    await writer.compact();
    expect(isDeepStrictEqual(answersOf(writer), answersFor(model)), where).toBe(true);
  }
  expect(tally.refused).toBeGreaterThan(200);
  expect(tally.harmless).toBeGreaterThan(100);
});

test('a commit on a damaged index never turns the damage into wrong answers', async () => {
  const random = seeded(2);
  const { disk: sound, index: original } = await usedIndex(random);
  const before = sound.afterKill();
  const changes = random.many(12, (i) => randomDocument(random, `d${i * 9}`, 400));
  await commitChanges(original, changes);
  const right = answersOf(original);
  const codes = new Set();
  for (let trial = 0; trial < 60; trial++) {
    const disk = before.afterKill();
    const bytes = disk.bytesOf(random.pick([PAGES, POSTINGS]));
    bytes[random.int(bytes.length)] ^= 1 + random.int(255);
    const index = await writerOn(disk, {});
    const code = await codeFrom(() => commitChanges(index, changes));
    codes.add(code);
    if (code === 'no error') expect([right, 'CORRUPT']).toContainEqual(orCorrupt(() => answersOf(index)));
  }
  expect([...codes].sort()).toEqual(['CORRUPT', 'no error']);
});

test.each(TREES.filter((tree) => tree !== 'files'))(
  'with the root of the %s tree damaged, the check names it and every document is rescued',
  async (tree) => {
    const { disk, index, model } = await usedIndex(seeded(3));
    const { roots, pageSize } = index.read(({ manifest }) => manifest);
    const position = (roots[tree].page - 1) * pageSize;
    disk.bytesOf(PAGES)[position + 9] ^= 1;
    const damaged = await readerOn(disk);
    expect(damaged.check().problems.join()).toContain(`at ${position} in pages-1.ir`);
    expect(rescuedFrom(damaged)).toEqual({ documents: [...model.values()], lost: [], sure: true });
  },
);

test('damage to stored text loses only the documents of one chunk, and names them', async () => {
  const random = seeded(4);
  const sound = new SimulatedDisk();
  const writer = await writerOn(sound);
  // Each commit is a chunk, or several for the long document.
  const commits = random.many(8, (i) =>
    random.many(i === 4 ? 1 : 3, (j) => randomDocument(random, `d${i}.${j}`, i === 4 ? 20_000 : 300)),
  );
  const ends = [];
  for (const changes of commits) {
    await commitChanges(writer, changes);
    ends.push(sound.bytesOf(TEXT).length);
  }
  const places = ends.flatMap((end, i) => [4, 8, 11, 12, 20, 30].map((at) => (ends[i - 1] ?? 0) + at).concat(end - 1));
  for (const at of [...places, Math.floor((ends[3] + ends[4]) / 2)]) {
    const disk = sound.afterKill();
    disk.bytesOf(TEXT)[at] ^= 0x55;
    const hit = commits[ends.findIndex((end) => at < end)];
    expect(rescuedFrom(await readerOn(disk))).toEqual({
      documents: commits.filter((changes) => changes !== hit).flat(),
      lost: hit.map(({ id }) => id),
      sure: true,
    });
  }
});

test('a sector that the disk cannot read is damage, and the rescue goes around it', async () => {
  const { disk, model } = await usedIndex(seeded(5));
  disk.beforeRead = (path, position, length) => {
    if (path === TEXT && position < 1024 && position + length > 512) throw systemError('EIO');
  };
  const index = await readerOn(disk);
  expect(await codeFrom(() => index.get('d0'))).toBe('CORRUPT');
  expect(index.check().problems.join()).toContain('the disk cannot read text-1.ir');
  const { documents, lost } = rescuedFrom(index);
  expect(documents).toContainEqual(model.get('d70'));
  expect([...lost, ...documents.map(({ id }) => id)]).toEqual([...model.keys()]);
});

test('without its postings file an index names the loss and gives up every document', async () => {
  const { disk, model } = await usedIndex(seeded(6));
  disk.remove(POSTINGS);
  const index = await readerOn(disk);
  expect(await codeFrom(() => index.search('disk'))).toBe('CORRUPT');
  expect(index.check().problems).toEqual(['In the files, postings-1.ir is missing.']);
  expect(rescuedFrom(index)).toEqual({ documents: [...model.values()], lost: [], sure: true });
});
