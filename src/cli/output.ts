// All that commands print goes through here. It writes to the descriptors directly, since setting up Node's streams
// would take a good part of a search's time.
import { fstatSync, statSync, writeSync } from 'node:fs';
import { load } from '../assets.js';
import { codeOf } from '../errors.js';

export const STDOUT = 1;
export const STDERR = 2;
type Descriptor = typeof STDOUT | typeof STDERR;

/** Whoever read the output has gone. The command ends quietly. */
export class ClosedPipe extends Error {}

const terminals: boolean[] = [];
let color = 'auto';

/** Node's own test loads its networking code, so it is asked only where there is no other way. */
function detectTerminal(fd: Descriptor): boolean {
  if (process.platform === 'win32') return (load('node:tty') as typeof import('node:tty')).isatty(fd);
  const stats = fstatSync(fd);
  return stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

export function isTerminal(fd: Descriptor): boolean {
  return (terminals[fd] ??= detectTerminal(fd));
}

export function setColor(when: string): void {
  color = when;
}

export function usesColor(fd: Descriptor): boolean {
  return color === 'auto' ? !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(fd) : color === 'always';
}

const STYLES = { bold: '1', dim: '2', match: '1;31', path: '35', number: '32', warning: '33' };

export function styled(style: keyof typeof STYLES, text: string, fd: Descriptor = STDOUT): string {
  return usesColor(fd) && text !== '' ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Control characters, and those that reorder or break a line. */
const UNSAFE = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text from a document, a file name or a query, made harmless for a terminal. */
export function safe(text: string): string {
  return text.replace(UNSAFE, escaped);
}

export function write(text: string | Uint8Array, fd: Descriptor = STDOUT): void {
  // A Windows console needs its text converted, which only the stream does.
  if (process.platform === 'win32' && isTerminal(fd))
    return void (fd === STDOUT ? process.stdout : process.stderr).write(text);
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (fd === STDERR) return;
      else throw codeOf(error) === 'EPIPE' ? new ClosedPipe() : error;
    }
  }
}

/** Prints lines, which must already be safe, a large piece at a time. */
export function printLines(lines: Iterable<string>, end = '\n'): void {
  let waiting = '';
  try {
    for (const line of lines) {
      waiting += line + end;
      if (waiting.length < 1 << 16) continue;
      write(waiting);
      waiting = '';
    }
  } finally {
    write(waiting);
  }
}

export function printJson(value: unknown): void {
  // What JSON leaves unescaped can only be inside strings, where an escape means the same.
  printLines(JSON.stringify(value, null, 2).split('\n').map(safe));
}

export function printNote(text: string): void {
  write(`${styled('dim', safe(text), STDERR)}\n`, STDERR);
}

export function printWarning(text: string): void {
  write(`${styled('warning', 'warning:', STDERR)} ${safe(text)}\n`, STDERR);
}

export function printError(text: string): void {
  write(`${styled('match', 'ir:', STDERR)} ${safe(text)}\n`, STDERR);
}
