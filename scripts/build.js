// Builds dist/. With --quick it leaves out the type declarations.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' };

const STEMMERS = {
  en: 'porter_stemmer',
  id: 'indonesian/stemmer_id',
  ...Object.fromEntries('de es fr it nl no pt ru sv uk'.split(' ').map((code) => [code, `porter_stemmer_${code}`])),
};

/** One small file per stemmer, so that users do not install `natural` and its database drivers. */
async function buildStemmers() {
  // Each stemmer extends a base class that only adds tokenizers and stop lists, which `ir` has its own of.
  const withoutBase = {
    name: 'without-base',
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/(base_)?stemmer(_\w\w)?$/ }, () => ({ path: 'base', namespace: 'empty' }));
      bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = class {}' }));
    },
  };
  const folder = 'node_modules/natural/lib/natural/stemmers';
  await build({
    ...common,
    entryPoints: Object.entries(STEMMERS).map(([code, file]) => ({ in: `${folder}/${file}.js`, out: code })),
    outdir: 'dist/stemmers',
    outExtension: { '.js': '.cjs' },
    banner: { js: `/*! From the package "natural".\n${readFileSync('node_modules/natural/LICENSE.txt', 'utf8')}*/` },
    minify: true,
    plugins: [withoutBase],
  });
}

async function buildModules() {
  const modules = { ...common, format: 'esm', packages: 'external' };
  const workers = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
  await build({
    ...modules,
    entryPoints: workers.map((file) => ({ in: join('src', file), out: basename(file, '.worker.ts') })),
    outdir: 'dist/workers',
    splitting: true,
  });
  if (existsSync('src/library.ts'))
    await build({ ...modules, entryPoints: ['src/library.ts'], outdir: 'dist/lib', splitting: true });
}

function buildTypes() {
  const options = ['--declaration', '--emitDeclarationOnly', '--stripInternal', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
  // Declarations marked as CommonJS serve `import` and `require` alike.
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
}

await Promise.all([buildStemmers(), buildModules()]);
if (!process.argv.includes('--quick')) buildTypes();
