// Builds dist/. With --quick it leaves out the type declarations.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.js';
import { buildLibrary } from './build-library.js';
import { buildMcp } from './build-mcp.js';
import { buildStemmers, ENGLISH_INSIDE, LINKED_STEMMERS } from './build-stemmers.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { version, engines } = JSON.parse(readFileSync('package.json', 'utf8'));
const define = { VERSION: JSON.stringify(version), NODE_RANGE: JSON.stringify(engines.node) };
const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning', define };

async function buildModules() {
  for (const folder of ['workers', 'lib', 'cli']) rmSync(`dist/${folder}`, { recursive: true, force: true });
  const modules = { ...common, format: 'esm', packages: 'external' };
  const workers = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
  await build({
    ...modules,
    entryPoints: workers.map((file) => ({ in: join('src', file), out: basename(file, '.worker.ts') })),
    outdir: 'dist/workers',
    splitting: true,
  });
  await build({ ...modules, entryPoints: ['src/cli/main.ts'], outdir: 'dist/cli', splitting: true });
}

/** The search page: one script, one style sheet, and the files that need no bundling. */
async function buildPage() {
  await build({
    entryPoints: ['main.ts', 'style.css', 'index.html', 'icon.svg'].map((file) => `src/server/page/${file}`),
    outdir: 'dist/page',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy', '.svg': 'copy' },
    logLevel: 'warning',
  });
}

/** `ir search` as one script with V8's code cache, because its whole run takes about as long as loading modules would. */
async function buildQuickStart() {
  // Commander loads child_process only for commands in other programs, which ir has none of.
  const withoutChildren = {
    name: 'without-child-process',
    setup(bundler) {
      bundler.onResolve({ filter: /^node:child_process$/ }, () => ({ path: 'child_process', namespace: 'empty' }));
      bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
    },
  };
  const script = { ...common, format: 'cjs', define: { ...define, 'import.meta.filename': '__filename' } };
  await build({
    ...script,
    entryPoints: ['src/cli/launcher.ts'],
    outfile: 'dist/bin/ir.cjs',
    banner: { js: '#!/usr/bin/env node' },
    external: ['../cli/main.js'],
    // An old Node must get as far as being told so.
    target: 'node12',
    supported: { 'dynamic-import': true },
  });
  await build({
    ...script,
    entryPoints: ['src/cli/quick-search.ts'],
    outfile: 'dist/bin/search.cjs',
    banner: {
      js: `/*! Includes the package "commander".\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/`,
    },
    plugins: [withoutChildren],
    minifyWhitespace: true,
    minifySyntax: true,
    ...ENGLISH_INSIDE,
  });
  // One byte a character is quicker to load. esbuild escapes the others everywhere but in regular expressions.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync('dist/bin/search.cjs', readFileSync('dist/bin/search.cjs', 'utf8').replace(/[^\0-\x7f]/g, escape));
  rmSync('dist/bin/search.cache', { force: true });
  const index = mkdtempSync(join(tmpdir(), 'ir-build-'));
  const ir = (...args) =>
    execFileSync(process.execPath, ['dist/bin/ir.cjs', ...args, '--index', index], {
      stdio: 'pipe',
      env: { ...process.env, IR_WRITE_CODE_CACHE: '1' },
    });
  try {
    // The cache holds the functions that have run, so one search has to use all the usual ones.
    ir('index', 'corpus');
    ir('search', '(b-tree AND disk) OR "inverted list" OR (page NEAR the) OR comput* OR (the of -tape)');
  } finally {
    rmSync(index, { recursive: true });
  }
}

function buildTypes() {
  rmSync('dist/types', { recursive: true, force: true });
  const options = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
  // Like the code, the declarations are CommonJS, and an ES module passes them on.
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
  writeFileSync('dist/types/library.d.mts', "export * from './library.js';\n");
}

await Promise.all([buildKernel(), buildStemmers(common), buildModules(), buildMcp(common), buildPage()]);
await buildLibrary({ ...common, ...LINKED_STEMMERS });
await buildQuickStart();
if (!process.argv.includes('--quick')) buildTypes();
