import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

/** By the name under which src/text/stemmers.ts asks for each. */
const NATURAL = {
  en: 'porter_stemmer',
  id: 'indonesian/stemmer_id',
  ...Object.fromEntries('de es fr it nl no pt ru sv uk'.split(' ').map((code) => [code, `porter_stemmer_${code}`])),
};
const SNOWBALL = 'arabic danish finnish greek hindi hungarian portuguese romanian russian turkish'.split(' ');

const SNOWBALL_LICENCE = 'scripts/snowball-licence.txt';

// Each of natural's stemmers extends a base class that only adds tokenizers and stop lists, which `ir` has its own of.
const withoutBase = {
  name: 'without-base',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/(base_)?stemmer(_\w\w)?$/ }, () => ({ path: 'base', namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = class {}' }));
  },
};

// The Indonesian rules return their results in `this` of a plain call: the global object, or nothing in an ES module.
const withoutGlobals = {
  name: 'without-globals',
  setup(bundler) {
    bundler.onLoad({ filter: /indonesian.(pre|suf)fix_rules\.js$/ }, ({ path }) => ({
      contents: `const outcome = {};\n${readFileSync(path, 'utf8').replace(/(?<!Rules = )\bthis\b/g, 'outcome')}`,
    }));
  },
};

const LOADERS = 'dist/stemmers/loaders.js';
const ENGLISH_LOADER = 'dist/stemmers/english-loader.js';

/**
 * Build options that give the library a plain `require` for each stemmer. Node loads a stemmer when it is first used,
 * and a program's bundler finds them all and takes them along.
 */
export const LINKED_STEMMERS = { inject: [LOADERS], external: ['../stemmers/*'] };

/** Build options that put the English stemmer into a script. To load its file would take a twentieth of a search. */
export const ENGLISH_INSIDE = { inject: [ENGLISH_LOADER] };

/** One small file per stemmer, so that users do not install `natural` and its database drivers. */
export async function buildStemmers(common) {
  const text = (file) => readFileSync(file, 'utf8');
  const options = { ...common, outdir: 'dist/stemmers', outExtension: { '.js': '.cjs' }, minify: true };
  await build({
    ...options,
    entryPoints: Object.entries(NATURAL).map(([out, file]) => ({
      in: `node_modules/natural/lib/natural/stemmers/${file}.js`,
      out,
    })),
    banner: { js: `/*! From the package "natural".\n${text('node_modules/natural/LICENSE.txt')}*/` },
    plugins: [withoutBase, withoutGlobals],
  });
  const { resolve } = createRequire(import.meta.url);
  await build({
    ...options,
    entryPoints: SNOWBALL.map((out) => ({ in: resolve(`@orama/stemmers/${out.replace('hindi', 'indian')}`), out })),
    banner: {
      js: `/*! From the package "@orama/stemmers".\n${text('node_modules/@orama/stemmers/LICENSE.md')}\n${text(SNOWBALL_LICENCE)}*/`,
    },
  });
  const write = (file, names) => {
    const loaders = names.map((name) => `${name}: () => require('../stemmers/${name}.cjs')`);
    writeFileSync(file, `export const STEMMER_LOADERS = { ${loaders.join(', ')} };\n`);
  };
  write(LOADERS, [...Object.keys(NATURAL), ...SNOWBALL]);
  write(ENGLISH_LOADER, ['en']);
}
