import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = `${PROJECT}dist/bin/ir.cjs`;

const { IR_INDEX: _index, NO_COLOR: _colour, ...ENVIRONMENT } = process.env;

/** Runs the built command in `folder`. A last argument that is an object may hold `input` and `env`. */
export function ir(folder, ...args) {
  const { input = '', env = {} } = typeof args.at(-1) === 'object' ? args.pop() : {};
  const options = {
    cwd: folder,
    input,
    env: { ...ENVIRONMENT, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout, stderr };
}

export function irJson(folder, ...args) {
  return JSON.parse(ir(folder, ...args, '--json').stdout);
}

/** Starts the built command, and ends it with the test. */
export function startIr(folder, ...args) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: folder, env: ENVIRONMENT });
  const run = { child, stdout: '', stderr: '', exit: new Promise((resolve) => child.on('close', resolve)) };
  child.stdout.on('data', (data) => (run.stdout += data));
  child.stderr.on('data', (data) => (run.stderr += data));
  onTestFinished(() => void child.kill('SIGKILL'));
  return run;
}
