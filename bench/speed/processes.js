import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../support/means.js';

export const BIN = join(import.meta.dirname, '../../dist/bin/ir.cjs');

/** Extra certificates make every start of Node slower, which would flatter a ratio to it. */
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...env } = process.env;

/** Runs Node to its end. Exit code 1 is a search without a match. */
export function timeNode(...args) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0 && status !== 1) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return { milliseconds: performance.now() - started, stdout, stderr };
}

const REPORT_PEAK =
  "data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))";

/** The seconds that a command of `ir` takes, and its peak memory in MB. */
export function measureCommand(...args) {
  const { milliseconds, stderr } = timeNode('--import', REPORT_PEAK, BIN, ...args);
  return { seconds: milliseconds / 1000, peak: (Number(/peak (\d+)/.exec(stderr)[1]) * 1024) / 1e6 };
}

/** The `.gitignore` of Debian's Linux sources leaves out the whole tree, hence `--no-ignore`. */
export function indexAnew(root, folder, threads) {
  rmSync(folder, { recursive: true, force: true });
  return measureCommand('index', root, '--no-ignore', '--threads', threads, '--index', folder);
}

/** The median milliseconds of each command, with all taking turns. */
export function raceProcesses(commands, rounds) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++)
    commands.forEach((args, i) => times[i].push(timeNode(...args).milliseconds));
  return times.map(median);
}

/** The row of a table for `ir search` as a whole process, with snippets and the total. */
export function startupRow(name, index, queries) {
  const [bare, ...times] = raceProcesses(
    [['-e', '0'], ...queries.map((query) => [BIN, 'search', query, '--index', index])],
    11,
  );
  return [
    name,
    bare.toFixed(1),
    median(times).toFixed(1),
    (median(times) / bare).toFixed(2),
    (Math.max(...times) / bare).toFixed(2),
  ];
}

export const STARTUP_HEADINGS = [
  'Corpus',
  '`node -e 0`, ms',
  '`ir search`, median ms',
  'Ratio',
  'Ratio of the slowest query',
];
