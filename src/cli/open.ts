import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Engine } from '../engine/engine.js';
import type { OpenOptions } from '../engine/types.js';
import { IrError } from '../errors.js';
import type { CommonOptions } from './program.js';

const DEFAULT_FOLDER = '.ir';

/** The index that the options or the environment name, or the nearest one. Only one who `creates` it needs none. */
export function indexFolder({ index }: CommonOptions, creates = false): string {
  if (index === '') throw new IrError('INVALID_OPTION', '--index needs the path of a folder.');
  const named = index ?? process.env.IR_INDEX;
  if (named) return resolve(named);
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, DEFAULT_FOLDER))) return join(folder, DEFAULT_FOLDER);
    if (dirname(folder) === folder) break;
  }
  if (creates) return resolve(DEFAULT_FOLDER);
  throw new IrError(
    'NO_INDEX',
    'There is no index in this folder or above it; create one with "ir index PATH", or name one with --index.',
  );
}

/** Opens an index for the time that `use` takes. With `write`, it is created if it is absent. */
export async function withIndex<T>(
  folder: string,
  options: OpenOptions,
  use: (engine: Engine) => T | Promise<T>,
): Promise<T> {
  const engine = await Engine.open(folder, options);
  try {
    return await use(engine);
  } finally {
    if (options.write) engine.rollback();
    await engine.close();
  }
}

export function reading<T>(options: CommonOptions, use: (engine: Engine) => T | Promise<T>): Promise<T> {
  return withIndex(indexFolder(options), {}, use);
}

/** Opens an index that must exist for writing. */
export async function changing<T>(options: CommonOptions, use: (engine: Engine) => T | Promise<T>): Promise<T> {
  await reading(options, () => {});
  return withIndex(indexFolder(options), { write: true }, use);
}
