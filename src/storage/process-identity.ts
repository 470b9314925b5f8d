import { readFileSync, readlinkSync } from 'node:fs';
import { load } from '../assets.js';
import { codeOf } from '../errors.js';

/** Enough to tell a process from every other, past or present. Parts that the system does not offer are empty. */
export interface ProcessIdentity {
  readonly host: string;
  readonly boot: string;
  readonly namespace: string;
  readonly pid: number;
  readonly started: string;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** The fields of Linux's `/proc/PID/stat` from the state on. */
function statusOf(pid: number): { state: string; started: string } {
  const line = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], started: fields[19] ?? '' };
}

let own: ProcessIdentity | undefined;

export function ownIdentity(): ProcessIdentity {
  // Searches seldom get here, and so need not pay for loading the module.
  const hostname = (): string => (load('node:os') as typeof import('node:os')).hostname();
  return (own ??= {
    host: hostname().replace(/[^\w-]/g, '_'),
    boot: orEmpty(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1')).slice(0, 8),
    namespace: orEmpty(() => readlinkSync('/proc/self/ns/pid')).replace(/\D/g, ''),
    pid: process.pid,
    started: statusOf(process.pid).started,
  });
}

/** A process on another host or in another container is `unknown`. */
export function lifeOf(other: ProcessIdentity): 'alive' | 'dead' | 'unknown' {
  const self = ownIdentity();
  if (other.host !== self.host) return 'unknown';
  if (other.boot !== self.boot) return other.boot && self.boot ? 'dead' : 'unknown';
  if (other.namespace !== self.namespace) return 'unknown';
  try {
    process.kill(other.pid, 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'dead';
  }
  const { state, started } = statusOf(other.pid);
  return state === 'Z' || (started !== '' && started !== other.started) ? 'dead' : 'alive';
}
