// Bundles the study with the engine's sources, as the shipped build does, and runs it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BENCH_FOLDER, installDependencies } from '../support/install.js';

installDependencies();
const { build } = await import('esbuild');
// The bundle lies as deep as this folder, so that its imports of `../support` still resolve.
const outfile = join(BENCH_FOLDER, '.cache', 'vocabulary.js');
await build({
  entryPoints: [join(BENCH_FOLDER, 'vocabulary', 'study.js')],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  external: ['../support/*'],
});
await import(pathToFileURL(outfile).href);
