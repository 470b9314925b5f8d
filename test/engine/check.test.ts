// Faults of logic, written through a draft so that every checksum is valid.
import { expect, test } from 'vitest';
import { nameKey } from '../../src/documents/records.js';
import { Entries } from '../../src/index/entries.js';
import * as node from '../../src/index/node.js';
import { NO_BYTES, utf8 } from '../../src/storage/bytes.js';
import { seeded } from '../support/random.js';
import { FOLDER, usedIndex } from '../support/simulated-index.js';

function pageOf(draft, level, pairs) {
  const entries = new Entries();
  for (const [key, value] of pairs) entries.add(utf8(key), value);
  return draft.pages.write(node.pack(entries, 0, entries.count, level, draft.settings.pageSize));
}

const leafOf = (draft, ...keys) =>
  pageOf(
    draft,
    0,
    keys.map((key) => [key, NO_BYTES]),
  );
const pointerTo = ({ page, checksum }) => new Uint8Array(Uint32Array.of(page, checksum).buffer);

function branchOf(draft, left, separator, right) {
  return pageOf(draft, 1, [
    ['', pointerTo(leafOf(draft, left))],
    [separator, pointerTo(leafOf(draft, right))],
  ]);
}

const listOf = ({ trees }, word) => trees.vocabulary.get(utf8(word)).slice();

test.each([
  ['a leaked page', (draft) => leafOf(draft, 'a'), /page \d+ is neither in use nor free/],
  ['a page in use and free', (draft) => draft.pages.free(draft.trees.records.root.page), /page \d+ has two owners/],
  [
    'a leaked block',
    (draft) => draft.space.append(NO_BYTES, new Uint8Array(100)),
    /at \d+ are neither in use nor free/,
  ],
  [
    'a block in two lists',
    (draft) => draft.trees.vocabulary.put(utf8('zzz'), listOf(draft, 'disk')),
    /block at \d+ has two owners/,
  ],
  [
    'keys out of order',
    (draft) => (draft.trees.files.root = leafOf(draft, 'b', 'a')),
    /files tree, page \d+ has keys out of order/,
  ],
  [
    'a separator too high',
    (draft) => (draft.trees.files.root = branchOf(draft, 'a', 'n', 'm')),
    /key below its separator/,
  ],
  [
    'a separator too low',
    (draft) => (draft.trees.files.root = branchOf(draft, 'c', 'b', 'm')),
    /key past the next separator/,
  ],
  ['a lost id', (draft) => draft.trees.ids.put(nameKey('d9'), undefined), /the id d9 does not lead to its document/],
  [
    'a stray id',
    (draft) => draft.trees.ids.put(nameKey('stray'), Uint8Array.of(1)),
    /number of documents is not that of/,
  ],
  ...['removed', 'textLength', 'titleLength', 'titled', 'removedLength'].map((total) => [
    `a wrong total of ${total}`,
    (draft) => draft.documents.totals[total]++,
    new RegExp(`the total "${total}" is`),
  ]),
])('the check names %s', async (_, spoil, problem) => {
  const { index } = await usedIndex(seeded(1));
  expect(index.check().ok).toBe(true);
  index.write((writer) => writer.edit(spoil));
  await index.commit();
  const { ok, problems } = index.check();
  expect(ok).toBe(false);
  expect(problems.join('\n')).toMatch(problem);
});

test('a damaged copy of a commit record is a note, not damage', async () => {
  const { disk, index } = await usedIndex(seeded(2));
  disk.bytesOf(`${FOLDER}/commit.ir`)[40] ^= 1;
  expect(index.check()).toMatchObject({ ok: true, notes: [expect.stringContaining('commit record')] });
});
