import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The path of a file that the build put in `dist`: a stemmer, a worker or the search page.
 * This module runs from `src`, or from a bundle in a folder of `dist`.
 */
export function assetPath(name: string): string {
  const parent = join(fileURLToPath(import.meta.url), '../..');
  return join(parent, import.meta.url.endsWith('.ts') ? 'dist' : '', name);
}
