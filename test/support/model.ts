// Random documents, and what an index of them must answer. A model is a Map from id to document.
import { expect } from 'vitest';
import { idsOf } from './indexes.js';

/** Small pages and blocks make tall trees and lists of many blocks out of little text. */
export const SMALL = { pageSize: 512, table: 'gf-4' };

const WALK = ['walk', 'walks', 'walked', 'walking'];
const WORDS = ['disk', 'page', ...WALK, 'the', 'tree', 'trees', ...Array.from({ length: 60 }, (_, i) => `w${i}`)];

function text(random, length) {
  return random.many(length, () => WORDS[Math.floor(random.next() ** 3 * WORDS.length)]).join(' ');
}

export function randomDocument(random, id, length = random.int(40)) {
  return {
    id,
    body: text(random, length),
    ...(random.chance(0.6) && { title: text(random, 1 + random.int(3)) }),
    ...(random.chance(0.3) && { tags: text(random, 2), year: 1970 + random.int(20) }),
  };
}

/** A document of few tokens whose keys take 25 KB, so that two of them overflow the pending tree. */
export function wordyDocument(id) {
  return { id, body: Array.from({ length: 200 }, (_, i) => `${id}${'x'.repeat(115)}${i}`).join(' ') };
}

const holds = (field, words) => words.some((word) => ` ${field} `.includes(` ${word} `));
const has = ({ title, body, tags }, ...words) => [title, body, tags].some((field) => holds(field, words));

/** Each query, and whether a document matches it. */
export const QUERIES = {
  disk: (document) => has(document, 'disk'),
  walking: (document) => has(document, ...WALK),
  '"page the"': (document) => has(document, 'page the'),
  'title:walk': ({ title }) => holds(title, WALK),
  'tags:disk OR w3': (document) => holds(document.tags, ['disk']) || has(document, 'w3'),
  'tree -w1': (document) => has(document, 'tree', 'trees') && !has(document, 'w1'),
  'w5*': (document) => has(document, ...WORDS.filter((word) => word.startsWith('w5'))),
  'year:>=1980': ({ year }) => year >= 1980,
  'NOT page': (document) => !has(document, 'page'),
};

function hitsOfEachQuery(idsFor) {
  return Object.fromEntries(Object.keys(QUERIES).map((query) => [query, idsFor(query)]));
}

/** The hits of each query, and every document, as the index gives them. */
export function answersOf(index) {
  const ids = idsOf(index, 'NOT absent');
  return { hits: hitsOfEachQuery((query) => idsOf(index, query)), documents: ids.map((id) => index.get(id)) };
}

const known = new WeakMap();

/** The same, as a model gives them. The model must not change afterwards. */
export function answersFor(model) {
  if (!known.has(model)) {
    const documents = [...model.keys()].sort().map((id) => model.get(id));
    known.set(model, {
      hits: hitsOfEachQuery((query) => documents.filter(QUERIES[query]).map(({ id }) => id)),
      documents,
    });
  }
  return known.get(model);
}

/** The model after some changes. A change is a document to add, or an id to remove. */
export function changed(model, changes) {
  const next = new Map(model);
  for (const change of changes) {
    next.delete(change.id ?? change);
    if (change.id) next.set(change.id, change);
  }
  return next;
}

export function makeChanges(index, changes) {
  for (const change of changes) {
    if (change.id) index.add(change);
    else index.remove(change);
  }
}

export async function commitChanges(index, changes) {
  makeChanges(index, changes);
  await index.commit();
}

export function expectToHold(index, model) {
  expect(answersOf(index)).toEqual(answersFor(model));
  expect(index.check().problems).toEqual([]);
}

/** The code of the error that `work` throws. */
export async function codeFrom(work) {
  try {
    await work();
  } catch (error) {
    return error.code ?? error;
  }
  return 'no error';
}
