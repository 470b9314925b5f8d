import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../support/means.js';
import { Peer, sizeOf } from './peer.js';

const BUILDS = 3;
/** For each engine, over all classes. Java's compiler takes about ten seconds to finish on two cores. */
const WARM_UP_MS = 15_000;
const WARM_UP_PASSES = 5;
const ROUNDS = 5;
const ROUND_MS = 60;
const SLOW_PASS_MICROSECONDS = 1e6;

export function writeCorpus(work, texts) {
  const file = join(work, 'corpus');
  writeFileSync(file, '');
  // All of a large corpus would not fit in one string.
  for (let from = 0; from < texts.length; from += 1000) {
    const some = texts.slice(from, from + 1000);
    appendFileSync(file, some.map((text) => `${text.replaceAll('\0', ' ')}\0`).join(''));
  }
  return file;
}

export function readCorpus(file) {
  const bytes = readFileSync(file);
  const texts = [];
  for (let at = 0, end; (end = bytes.indexOf(0, at)) >= 0; at = end + 1) texts.push(bytes.toString('utf8', at, end));
  return texts;
}

/** Builds with each engine in turn, in a new process each time. The last processes stay, with their median times. */
export async function buildAll(commands, work, file, settings, builds = BUILDS) {
  const peers = new Map();
  for (let round = 0; round < builds; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const earlier = peers.get(name);
      // MiniSearch is far too slow for its times to be in doubt.
      if (earlier && name === 'MiniSearch') continue;
      await earlier?.stop();
      const peer = new Peer(name, command, join(work, `${name}-${settings}`), settings);
      peer.builds = [...(earlier?.builds ?? []), ...(await peer.ask('build', file, 1))];
      peers.set(name, Object.assign(peer, { build: median(peer.builds), size: sizeOf(peer.folder) }));
    }
  }
  return [...peers.values()];
}

/** MiniSearch has no positions, and one pass is enough where it takes seconds. Another engine's slow pass may be a cold one. */
function sitsOut({ name }, { operator, queries }, first) {
  if (name !== 'MiniSearch') return false;
  return /phrase|NEAR/.test(operator) || (first !== undefined && first.time * queries.length > SLOW_PASS_MICROSECONDS);
}

/** Gives each class `times` and `hits` by engine. All are warmed up on all classes, and then take turns. */
export async function raceQueries(peers, classes) {
  const warmUp = Array(WARM_UP_PASSES).fill(Math.ceil(WARM_UP_MS / WARM_UP_PASSES / classes.length));
  const passes = [...warmUp, ...Array(ROUNDS).fill(ROUND_MS)];
  const samples = classes.map(() => peers.map(() => []));
  for (const [pass, milliseconds] of passes.entries()) {
    for (const [i, queryClass] of classes.entries()) {
      for (const [j, peer] of peers.entries()) {
        if (sitsOut(peer, queryClass, samples[i][j][0])) continue;
        samples[i][j].push({ ...(await peer.run(queryClass, milliseconds)), warm: pass >= WARM_UP_PASSES });
      }
    }
  }
  return classes.map((queryClass, i) => {
    const byEngine = (value) =>
      Object.fromEntries(
        peers.map(({ name }, j) => [name, samples[i][j].length > 0 ? value(samples[i][j]) : undefined]),
      );
    const timeOf = (runs) =>
      median((runs.at(-1).warm ? runs.filter(({ warm }) => warm) : runs.slice(-1)).map(({ time }) => time));
    return { ...queryClass, times: byEngine(timeOf), hits: byEngine((runs) => runs[0].hits) };
  });
}

export function verifyHits({ name, queries, hits }) {
  for (const [engine, counts] of Object.entries(hits)) {
    const wrong = counts?.findIndex((count, i) => count !== hits.ir[i]) ?? -1;
    if (wrong >= 0)
      throw new Error(
        `${name} of "${queries[wrong].join(' ')}": ir has ${hits.ir[wrong]} hits, but ${engine} ${counts[wrong]}.`,
      );
  }
}

export function classesOf(queries, modes) {
  const drawn = Object.entries(queries).filter(([, list]) => list.length > 0);
  return drawn.flatMap(([operator, list]) =>
    modes.map((mode) => ({ name: `${operator} ${mode === 'top' ? 'top 10' : mode}`, operator, mode, queries: list })),
  );
}

/** `a / b`, or undefined if either is missing. */
export function ratio(a, b) {
  return a === undefined || b === undefined ? undefined : a / b;
}
