// Bundles the study with the engine's sources, as the shipped build does, and runs it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BENCH_FOLDER, installDependencies } from '../support/install.js';

installDependencies();
const { build } = await import('esbuild');
const outfile = join(BENCH_FOLDER, '.cache', 'vocabulary.js');
await build({
  entryPoints: [join(BENCH_FOLDER, 'vocabulary', 'study.js')],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  // The engine finds its kernel from the place of its own bundle.
  define: { 'import.meta.filename': JSON.stringify(join(BENCH_FOLDER, '../dist/lib/library.js')) },
  plugins: [
    {
      // These find their files from their own place, so they stay where they are.
      name: 'support',
      setup: (bundler) =>
        bundler.onResolve({ filter: /\/support\// }, ({ path, resolveDir }) => ({
          path: pathToFileURL(join(resolveDir, path)).href,
          external: true,
        })),
    },
  ],
});
await import(pathToFileURL(outfile).href);
