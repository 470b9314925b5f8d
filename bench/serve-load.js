// Searches `ir serve` over 64 connections on loopback while another process commits, and watches the server's memory.
//
//   node bench/serve-load.js [FOLDER] [SECONDS]
//
// It exits with 1 if a request fails, an answer is not of one whole commit, or the memory does not level off.
import { execFile, execFileSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { openIndex } from '../dist/lib/library.js';

const BIN = fileURLToPath(new URL('../dist/bin/ir.cjs', import.meta.url));
const CONNECTIONS = 64;
const SAMPLES = 15;
/** By how much the mean memory of the last third of the run may exceed that of the middle third. */
const MAX_GROWTH = 0.1;
/** Each commit replaces this many documents, which are the only ones with the word MARKER. */
const BATCH = 20;
const MARKER = 'loadmarker';
const COMMITS_PER_COMPACTION = 100;

const pick = (items) => items[Math.floor(Math.random() * items.length)];

function ir(index, ...args) {
  return execFileSync(process.execPath, [BIN, '--index', index, ...args], { stdio: 'pipe', maxBuffer: 1 << 28 });
}

function commonWords(index) {
  const terms = JSON.parse(ir(index, 'terms', '--json')).filter(({ term }) => /^\p{L}{3,}$/u.test(term));
  return terms
    .sort((a, b) => b.documents - a.documents)
    .slice(0, 2000)
    .map(({ term }) => term);
}

/** The other process. It reports each commit, and ends when its parent lets go of it. */
async function keepCommitting(folder) {
  const words = commonWords(folder);
  const index = await openIndex(folder, { write: true });
  for (let commit = 1; process.connected; commit++) {
    for (let i = 0; i < BATCH; i++)
      index.add({ id: `load-${i}`, body: [MARKER, ...Array.from({ length: 100 }, () => pick(words))].join(' ') });
    await index.commit();
    if (commit % COMMITS_PER_COMPACTION === 0) await index.compact();
    process.send(commit, () => {});
    await sleep(50);
  }
  await index.close();
}

/** Mostly searches of every kind, among the other requests that the page makes. */
function randomRequest(words) {
  const [a, b] = [pick(words), pick(words)];
  const queries = [
    a,
    `${a} ${b}`,
    `${a} OR ${b}`,
    `"${a} ${b}"`,
    `${a} NEAR ${b}`,
    `${a.slice(0, 3)}*`,
    `${a}~`,
    MARKER,
  ];
  return pick([
    ...queries.map((q) => ['search', { q }]),
    ['facets', { q: a }],
    ['completions', { prefix: a.slice(0, 2) }],
    ['document', { id: 'load-0', q: a }],
  ]);
}

async function keepAsking(url, words, signal, { times, errors }) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  while (!signal.aborted) {
    const [route, values] = randomRequest(words);
    const start = performance.now();
    try {
      const [response] = await once(get(`${url}api/${route}?${new URLSearchParams(values)}`, { agent }), 'response');
      const body = await json(response);
      if (response.statusCode !== 200) throw new Error(`status ${response.statusCode}, ${body.message}`);
      if (values.q === MARKER && body.total !== BATCH)
        throw new Error(`${body.total} of a commit's ${BATCH} documents`);
      times.push(performance.now() - start);
    } catch (error) {
      errors.push(`${route} ${JSON.stringify(values)}: ${error.message}`);
    }
  }
  agent.destroy();
}

async function residentMegabytes(pid) {
  return Number((await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)])).stdout) / 1024;
}

/** Prints the verdict, and returns whether the run has passed. */
function report({ times, errors }, memory, seconds) {
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.floor(share * (times.length - 1))]?.toFixed(0);
  const sumOfThird = (i) => memory.slice((i * SAMPLES) / 3, ((i + 1) * SAMPLES) / 3).reduce((sum, each) => sum + each);
  const growth = sumOfThird(2) / sumOfThird(1) - 1;
  console.log(`\n${times.length} answers (${Math.round(times.length / seconds)} a second), ${errors.length} errors.`);
  console.log(`Latency: median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, longest ${at(1)} ms.`);
  console.log(`Memory changed by ${(100 * growth).toFixed(1)}% from the middle third to the last.`);
  for (const error of errors.slice(0, 10)) console.log(error);
  return errors.length === 0 && growth <= MAX_GROWTH;
}

async function measure(index, seconds) {
  const words = commonWords(index);
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--index', index], { stdio });
  const writer = fork(fileURLToPath(import.meta.url), [index]);
  const exits = [server, writer].map((child) => once(child, 'exit'));
  const stop = new AbortController();
  const tally = { times: [], errors: [], commits: 0 };
  writer.on('message', (commit) => (tally.commits = commit));
  try {
    const signal = AbortSignal.timeout(60_000);
    const [[line]] = await Promise.all([once(server.stdout, 'data', { signal }), once(writer, 'message', { signal })]);
    const clients = Array.from({ length: CONNECTIONS }, () =>
      keepAsking(String(line).trim(), words, stop.signal, tally),
    );
    const memory = [];
    const row = (...cells) => console.log(cells.map((cell) => String(cell).padStart(10)).join(''));
    row('seconds', 'answers', 'errors', 'commits', 'MiB');
    for (const start = Date.now(); memory.length < SAMPLES;) {
      const elapsed = (seconds * (memory.length + 1)) / SAMPLES;
      await sleep(start + 1000 * elapsed - Date.now());
      memory.push(await residentMegabytes(server.pid));
      row(elapsed.toFixed(0), tally.times.length, tally.errors.length, tally.commits, memory.at(-1).toFixed(0));
    }
    stop.abort();
    await Promise.all(clients);
    if (!writer.connected) tally.errors.push('The writer stopped early.');
    return report(tally, memory, seconds);
  } finally {
    stop.abort();
    server.kill();
    if (writer.connected) writer.disconnect();
    await Promise.all(exits);
  }
}

async function main(folder = fileURLToPath(new URL('../corpus', import.meta.url)), seconds = '30') {
  if (!(Number(seconds) > 0)) throw new Error('The duration must be a number of seconds above 0.');
  const scratch = mkdtempSync(join(tmpdir(), 'ir-load-'));
  try {
    ir(join(scratch, '.ir'), 'index', folder);
    process.exitCode = (await measure(join(scratch, '.ir'), Number(seconds))) ? 0 : 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await (process.send ? keepCommitting : main)(...process.argv.slice(2));
