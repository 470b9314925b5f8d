import { createRequire } from 'node:module';
import { join } from 'node:path';

let requireHere: NodeJS.Require | undefined;

/** Loads a package, or a file of the build, at the moment when it is first needed and without waiting. */
export function load(name: string): unknown {
  return (requireHere ??= createRequire(import.meta.filename))(name);
}

/**
 * The path of a file that the build put in `dist`: a stemmer, a worker or the search page.
 * This module runs from `src`, or from a bundle in a folder of `dist`.
 */
export function assetPath(name: string): string {
  return join(import.meta.filename, '../..', import.meta.filename.endsWith('.ts') ? 'dist' : '', name);
}
