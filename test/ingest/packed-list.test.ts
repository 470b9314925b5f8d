import { expect, it } from 'vitest';
import { PackedList } from '../../src/update/packed-list.js';
import { seeded } from '../support/random.js';

it('a list that is long enough to be packed agrees with an array', () => {
  const random = seeded(1);
  const items = random.many(40_000, (i) => ({
    path: `d\u00e9/\udc80${i}`,
    size: i / 3,
    skip: i % 9 ? undefined : 'binary',
  }));
  const list = new PackedList();
  for (const [i, item] of items.entries()) {
    list.push(item);
    const at = random.int(i + 1);
    if (i % 500 === 0) expect(list.at(at)).toStrictEqual(items[at]);
  }
  expect(JSON.stringify([...list])).toBe(JSON.stringify(items));
  expect(list.slice(38_900, 50_000)).toStrictEqual(items.slice(38_900));
});
