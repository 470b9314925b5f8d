import { bTrie } from '../contenders/b-trie.js';
import { bPlusTree, bStarTree, fullPrefixTree, sharingTree, simplePrefixTree } from '../contenders/classic-tree.js';
import { compressedTrie } from '../contenders/compressed-trie.js';
import { engineTree } from '../contenders/engine.js';
import { lmdb } from '../contenders/lmdb.js';
import { prunedTrie } from '../contenders/pruned-trie.js';
import { lookUp, race, slicesOf, sum, timeLookUps, timeWrites, withStores } from '../harness.js';
import { fixed, percent, table } from '../../support/table.js';
import { inKeyOrder } from '../workload.js';

const COMMITS = 10;
/** A tenth of the keys in one batch touches every leaf; this many leave some untouched. */
const SMALL_BATCH = 1000;

const CONTENDERS = [
  engineTree('Engine'),
  engineTree(`Engine, batches of ${fixed(SMALL_BATCH)}`, { batch: SMALL_BATCH }),
  lmdb,
  bPlusTree(),
  simplePrefixTree(),
  fullPrefixTree(),
  sharingTree(),
  bStarTree(),
  bTrie(),
  prunedTrie,
  compressedTrie,
];

/** Microseconds per key found. */
function timeScans(stores, prefixes) {
  const found = stores.map(() => 0);
  const times = race(stores, slicesOf(prefixes, 10), (store, slice, i) => {
    let bytes = 0;
    const visit = (key, value) => {
      found[i]++;
      bytes += key.length + value[value.length - 1];
    };
    for (const prefix of slice) store.scan(prefix, visit);
    return bytes;
  });
  return times.map((each, i) => sum(each) / found[i]);
}

function pagesPerLookUp(store, keys) {
  if (store.pages === undefined) return undefined;
  const before = store.pages.visits;
  lookUp(store, keys);
  return (store.pages.visits - before) / keys.length;
}

function compareOn(workload) {
  const { name, alphabet, insertions, deletions } = workload;
  const ascending = inKeyOrder(insertions);
  const loaded = withStores(CONTENDERS, alphabet, (stores) => ({
    times: race(stores, [ascending], (store) => store.load(ascending)).map(([time]) => time / ascending.length),
    shapes: stores.map((store) => store.shape()),
  }));
  return withStores(CONTENDERS, alphabet, (stores) => {
    const insert = timeWrites(stores, insertions, COMMITS);
    const shapes = stores.map((store) => store.shape());
    const reads = [workload.uniform, workload.skewed, workload.misses].map((keys) => timeLookUps(stores, keys));
    const visits = stores.map((store) => pagesPerLookUp(store, workload.skewed));
    const times = [insert, loaded.times, ...reads, timeScans(stores, workload.prefixes)];
    times.push(timeWrites(stores, deletions, COMMITS));
    const timeRows = CONTENDERS.map(({ name }, i) => [name, ...times.map((each) => fixed(each[i], 2))]);
    const shapeRows = shapes.map(({ bytes, height, fill, separatorLength }, i) => [
      CONTENDERS[i].name,
      ...[bytes, loaded.shapes[i].bytes, stores[i].shape().bytes].map((size) => fixed(size / 1e6, 2)),
      fixed(height),
      percent(fill),
      fixed(separatorLength, 1),
      fixed(visits[i], 2),
    ]);
    return [
      table([`${name}: µs a key`, 'Insert', 'Load', 'Uniform', 'Skewed', 'Miss', 'Scan', 'Delete'], timeRows),
      table([`${name}: shape`, 'MB', 'MB loaded', 'MB halved', 'Height', 'Fill', 'Separator', 'Pages read'], shapeRows),
    ];
  });
}

/** Every structure on every operation. */
export function structures({ words, paths }) {
  return { text: [words, paths].flatMap(compareOn).join('\n\n') };
}
