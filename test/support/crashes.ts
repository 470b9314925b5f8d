// Runs a mixed workload on a simulated disk, and judges what a crash leaves of it.
import { isDeepStrictEqual } from 'node:util';
import { answersFor, answersOf, changed, commitChanges, makeChanges, randomDocument, wordyDocument } from './model.js';
import { readerOn, writerOn } from './simulated-index.js';

/** One transaction for each list of changes, beside one that fails. It ends as soon as the first has resolved. */
async function transactAll(index, lists) {
  const abandoned = (tx) => {
    tx.remove('d0');
    throw new Error('given up');
  };
  index.transaction(abandoned).catch(() => {});
  await Promise.race(lists.map((changes) => index.transaction((tx) => makeChanges(tx, changes))));
}

/** Steps that each end in at most one new state. `run` takes the open writer, and may return another. */
export function workload(random) {
  const some = (from, count, length) => random.many(count, (i) => randomDocument(random, `d${from + i}`, length));
  const commit = (name, changes) => ({ name, changes, run: (index) => commitChanges(index, changes) });
  const transact = (name, lists) => ({ name, changes: lists.flat(), run: (index) => transactAll(index, lists) });
  const compact = { name: 'compaction', changes: [], run: (index) => index.compact() };
  const reopen = { name: 'reopening', changes: [], run: (index, disk) => index.close().then(() => writerOn(disk)) };
  const abandoned = some(0, 3, 1500);
  const rollback = (index) => {
    makeChanges(index, abandoned);
    index.write((writer) => writer.edit((draft) => draft.finish()));
    index.rollback();
  };
  return [
    commit('a first small commit', some(0, 3)),
    commit('a large commit', some(3, 12, 350)),
    commit('a replacement', [...some(1, 1), 'd2']),
    reopen,
    commit('a commit that extends lists', some(15, 11, 380)),
    { name: 'a rollback', changes: [], run: rollback },
    commit('a removal', ['d4']),
    compact,
    commit('a commit after compaction', some(0, 2)),
    commit('a commit that sets off compaction', [...some(3, 22).map(({ id }) => id), ...some(30, 2)]),
    reopen,
    commit('a wordy commit', [wordyDocument('first')]),
    commit('a commit that folds the pending tree', [wordyDocument('second')]),
    transact('a transaction', [[...some(40, 2), 'd30']]),
    transact('transactions that share a commit', [some(42, 2, 300), ['d40', ...some(42, 1)], some(44, 8, 350)]),
    commit('a small commit', ['first', ...some(31, 2)]),
    ...[1, 2, 3].map((n) => commit(`logged commit ${n}`, [...some(50 + n, 2, 30), `d${50 + n}`])),
    commit('a checkpoint of the log', some(60, 1, 5000)),
    commit('a commit that opens a log again', some(61, 1)),
    commit('a commit over the old log', some(62, 1)),
    reopen,
  ];
}

/**
 * Creates an index on `disk` and runs the steps. `crashAt(step)` is called before each change to the disk and after
 * each step of the workload. Each crash that it returns goes to `judge(crash, acknowledged, next)`, with two models.
 */
export async function crashThroughout(disk, steps, crashAt, judge) {
  let crashes = [];
  const note = (step) => crashes.push(...crashAt(step).map((crash) => ({ step, crash })));
  const { before } = disk;
  disk.before = (step) => (note(step), before(step));
  let index;
  let model;
  for (const { name, changes, run } of [{ name: 'creation', changes: [], run: () => writerOn(disk) }, ...steps]) {
    index = (await run(index, disk)) ?? index;
    const next = changed(model, changes);
    // An index that has never had a commit may be empty or absent, which the model `undefined` stands for.
    const acknowledged = name === 'creation' ? undefined : next;
    note({ kind: 'end', path: '' });
    for (const { step, crash } of crashes) {
      await judge(crash, step.kind === 'end' ? acknowledged : model, next).catch((cause) => {
        throw new Error(`At ${step.kind} ${step.path} in ${name}: ${cause.message}`, { cause });
      });
    }
    crashes = [];
    model = acknowledged;
  }
}

/** The one of the models that the disk holds, whole and sound. It throws if there is none. */
export async function modelOn(disk, ...models) {
  const index = await readerOn(disk).catch((error) => {
    if (error.code !== 'NO_INDEX' || !models.includes(undefined)) throw error;
  });
  if (index === undefined) return undefined;
  const { problems } = index.check();
  if (problems.length > 0) throw new Error(problems[0]);
  const answers = answersOf(index);
  await index.close();
  const found = models.findIndex((model) => isDeepStrictEqual(answers, answersFor(model ?? new Map())));
  if (found < 0) throw new Error('The index holds neither the acknowledged commit nor the next.');
  return models[found];
}
