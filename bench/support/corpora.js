import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BENCH_FOLDER } from './install.js';

/** The folder that holds a Debian package's files. It is downloaded and unpacked once, and never installed. */
export function debianPackage(name) {
  const cache = resolve(process.env.IR_BENCH_CACHE || join(BENCH_FOLDER, '.cache'));
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  // The folder appears only when it is whole, so an interrupted download starts again.
  const work = mkdtempSync(`${folder}-`);
  const run = (command, ...args) => execFileSync(command, args, { cwd: work, stdio: ['ignore', 2, 2] });
  try {
    run('apt-get', 'download', name);
    run('dpkg-deb', '-x', readdirSync(work)[0], 'files');
    renameSync(join(work, 'files'), folder);
  } catch (cause) {
    throw new Error(`Cannot fetch the Debian package ${name}; run "apt-get update", or unpack it into ${folder}.`, {
      cause,
    });
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}

/** The folder of the Linux sources. */
export function linuxSources() {
  const name = 'linux-source-6.1';
  const folder = debianPackage(name);
  if (!existsSync(join(folder, name))) execFileSync('tar', ['xf', `usr/src/${name}.tar.xz`], { cwd: folder });
  return join(folder, name);
}

/** The regular files under a folder, relative to it and sorted. */
export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

/** Every file without a zero byte, read as UTF-8. */
export function textFiles(folder) {
  return filesUnder(folder).flatMap((file) => {
    const bytes = readFileSync(join(folder, file));
    return bytes.includes(0) ? [] : [bytes.toString()];
  });
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const fromBase64 = (digits) => [...digits].reduce((value, digit) => value * 64 + DIGITS.indexOf(digit), 0);

/** The dictionary's entries, in file order. Several headwords can point to one entry. */
function gcide() {
  const folder = join(debianPackage('dict-gcide'), 'usr/share/dictd');
  const text = gunzipSync(readFileSync(join(folder, 'gcide.dict.dz')));
  const lengths = new Map();
  for (const line of readFileSync(join(folder, 'gcide.index'), 'latin1').trimEnd().split('\n')) {
    const [, offset, length] = line.split('\t');
    lengths.set(fromBase64(offset), fromBase64(length));
  }
  return [...lengths].sort(([a], [b]) => a - b).map(([at, length]) => text.toString('utf8', at, at + length));
}

const CORPORA = {
  gcide,
  'linux-doc': () => textFiles(join(debianPackage('linux-doc-6.1'), 'usr/share/doc/linux-doc-6.1/html/_sources')),
};

/** Loads `gcide`, `linux-doc` or the text files of a folder, as `{ name, documents }` with a string for each. */
export function loadCorpus(nameOrFolder) {
  if (Object.hasOwn(CORPORA, nameOrFolder)) return { name: nameOrFolder, documents: CORPORA[nameOrFolder]() };
  if (!existsSync(nameOrFolder)) {
    throw new Error(`${nameOrFolder} is neither a folder nor one of ${Object.keys(CORPORA).join(', ')}.`);
  }
  return { name: basename(resolve(nameOrFolder)), documents: textFiles(nameOrFolder) };
}
