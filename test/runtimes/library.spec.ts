import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { pdf } from '../ingest/files.js';
import { bundle, BUNDLED_OUTPUT } from '../support/bundles.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { installTool } from './install.js';
import { PROJECT, shell } from './processes.js';
import { LIBRARY_RUNTIMES, RUNTIMES } from './runtimes.js';

/** Between them, these need a worker and a dependency of each kind, and the first has its memory freed at once. */
const DOCS = {
  'docs/b.txt': 'fox '.repeat(100_000),
  'docs/c.html': '<p>fox</p>',
  'docs/d.csv': 'id,body\nk,fox',
  'docs/e.pdf': pdf([['fox']]),
  'docs/.ignore': 'f.txt',
  'docs/f.txt': 'fox',
};
const FOUND = 'a,docs/b.txt,docs/c.html,docs/d.csv#k,docs/e.pdf,t true 6 BUSY NO_INDEX 3000';

const USE = `
  const codeOf = (promise) => promise.catch((error) => error instanceof ir.IrError && error.code);
  const index = await ir.openIndex('x.ir', { write: true });
  index.add({ id: 'a', body: 'jumping foxes' });
  await index.commit();
  await ir.indexPaths(index, ['docs']);
  const nested = await index.transaction(async (tx) => {
    tx.add({ id: 't', body: await Promise.resolve('fox') });
    return codeOf(index.transaction(() => {}));
  });
  const ids = index.search('fox').hits.map(({ id }) => id).sort();
  const { documents } = await index.backup('copy.ir');
  const spilling = await ir.openIndex('small.ir', { write: true, memory: 0.1 });
  for (let i = 0; i < 3000; i++) spilling.add({ id: 'd' + i, body: 'fox w' + i });
  await spilling.commit();
  const absent = await codeOf(ir.openIndex('absent.ir'));
  const found = [ids, index.check().ok, documents, nested, absent, spilling.count('fox')].join(' ');
  await spilling.close();
  await index[Symbol.asyncDispose]();`;

const PROGRAMS = {
  'import.mjs': `import * as ir from 'ir';
    import { createRequire } from 'node:module';${USE}
    console.log(found, createRequire(import.meta.url)('ir').IrError === ir.IrError);`,
  'require.cjs': `const ir = require('ir');
    (async () => {${USE} console.log(found, (await import('ir')).IrError === ir.IrError); })();`,
};

const JEST_TEST = `test('ir', async () => {${USE} expect(found).toBe('${FOUND}'); }, 60_000);`;
const JEST_FILES = {
  'jest/require.test.cjs': `const ir = require('ir');\n${JEST_TEST}`,
  'jest/import.test.mjs': `import * as ir from 'ir';
    import { createRequire } from 'node:module';
    ${JEST_TEST}
    test('one class', () => expect(createRequire(import.meta.url)('ir').IrError).toBe(ir.IrError));`,
};

/** Holds the write lock in a thread, which it ends when a file named `stop` appears. */
const HOLDER = `
  import { existsSync } from 'node:fs';
  import { isMainThread, Worker } from 'node:worker_threads';
  import { openIndex } from 'ir';
  if (isMainThread) {
    const worker = new Worker(import.meta.filename).on('exit', () => console.log('ended'));
    setInterval(() => existsSync('stop') && worker.terminate(), 50);
  } else {
    const index = await openIndex('.ir', { write: true });
    console.log('held');
    setInterval(() => index, 1000);
  }`;

beforeAll(() => writeFiles(PROJECT, { ...PROGRAMS, ...JEST_FILES, 'holder.mjs': HOLDER }));

describe.each(LIBRARY_RUNTIMES.map((runtime) => [runtime.name, runtime]))('%s', (_name, runtime) => {
  it.each(Object.keys(PROGRAMS))('runs the library from %s', async (program) => {
    const { run } = shell(runtime, tempFolder(DOCS));
    const { status, stdout, stderr } = await run(join(PROJECT, program));
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: `${FOUND} true\n` });
  });

  it.each(['esm', 'cjs'])('runs a bundle in %s, far from node_modules', async (format) => {
    const folder = tempFolder();
    const { status, stdout, stderr } = await shell(runtime, folder).run(await bundle(PROJECT, format, folder));
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: BUNDLED_OUTPUT });
  });
});

it.each([
  ['require.test.cjs', []],
  ['import.test.mjs', ['--experimental-vm-modules']],
])('Jest runs %s', async (file, flags) => {
  const jest = join(await installTool('jest', '30.5.2', '--ignore-scripts'), 'bin/jest.js');
  const config = { rootDir: PROJECT, testRegex: file, cacheDirectory: tempFolder() };
  const { status, stderr } = await shell(RUNTIMES[0], tempFolder(DOCS)).run(
    ...flags,
    jest,
    '--config',
    JSON.stringify(config),
  );
  expect(status, stderr).toBe(0);
});

describe.each(RUNTIMES.map((runtime) => [runtime.name, runtime]))('%s', (_name, runtime) => {
  it('has one writer at a time, whose lock ends with its thread or its process', async () => {
    const folder = tempFolder({ 'docs/b.txt': 'fox' });
    const { start, ir, irJson } = shell(runtime, folder);
    async function hold() {
      const holder = start(join(PROJECT, 'holder.mjs'));
      await expect.poll(holder.output).toEqual({ stdout: 'held\n', stderr: '' });
      return holder;
    }

    const killed = await hold();
    expect(await ir('unlock')).toMatchObject({ status: 2, stderr: expect.stringContaining('held for writing') });
    killed.child.kill('SIGKILL');
    await killed.result();

    const living = await hold();
    writeFiles(folder, { stop: '' });
    await expect.poll(() => living.output().stdout).toContain('ended');
    expect(await irJson('index', 'docs')).toMatchObject({ added: 1 });
  });
});
