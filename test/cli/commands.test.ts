import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { BIN, ir, irJson, startIr } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { indexOf } from '../support/indexes.js';

const FILES = {
  'docs/btree.md': '# B-trees\n\nIntro.\nHere is a B-tree on disk.\n',
  'docs/sub/cat.txt': 'cat dog',
  'docs/sub/cats.txt': 'two cats',
  'docs/rows.csv': 'id,text\n7,cat\n8,cat\n',
};

function indexed(files = FILES, ...flags) {
  const folder = tempFolder(files);
  expect(ir(folder, 'index', 'docs', ...flags).status).toBe(0);
  return folder;
}

const lines = ({ stdout }) => stdout.split('\n').slice(0, -1);

describe('ir search', () => {
  it('prints hits with paths relative to the working folder, from the nearest index', () => {
    const folder = indexed();
    expect(irJson(join(folder, 'docs/sub'), 'search', 'b-tree', 'AND', 'disk')).toEqual({
      query: 'b-tree AND disk',
      total: 1,
      hits: [
        {
          id: 'docs/btree.md',
          path: '../btree.md',
          title: 'B-trees',
          score: expect.any(Number),
          snippets: [
            {
              field: 'body',
              line: 4,
              section: 'B-trees',
              text: 'Here is a B-tree on disk.',
              matches: [
                [10, 16],
                [20, 24],
              ],
            },
          ],
        },
      ],
      notes: [],
    });
    expect(ir(folder, 'search', 'disk').stdout).toMatch(
      /^1\. docs\/btree.md {2}B-trees {2}[\d.]+\n +4: Here is a B-tree on disk.\n$/,
    );
  });

  it('lists, counts, sorts and pages', () => {
    const folder = indexed();
    expect(lines(ir(folder, 'search', '-l', 'cat', '--sort', 'path'))).toEqual([
      'docs/rows.csv',
      'docs/sub/cat.txt',
      'docs/sub/cats.txt',
    ]);
    expect(ir(folder, 'search', '-l0', 'dog').stdout).toBe('docs/sub/cat.txt\0');
    expect(ir(folder, 'search', 'cat', '-c').stdout).toBe('4\n');
    expect(ir(folder, 'search', 'cat', '-c', '--exact').stdout).toBe('3\n');
    expect(ir(folder, 'search', 'dog', 'disk', '-c', '--any').stdout).toBe('2\n');
    expect(irJson(folder, 'search', 'cat', '--sort', 'path', '-n1', '--offset', '1').hits).toMatchObject([
      { id: 'docs/rows.csv#8', key: '8' },
    ]);
  });

  it('takes -word as part of the query, and everything after --', () => {
    const folder = indexed();
    expect(irJson(folder, 'search', 'cat', '-dog', '-n', '1')).toMatchObject({ query: 'cat -dog', total: 3 });
    expect(ir(folder, '--index', '.ir', 'search', '-c', '--', '-cat', '-l').stdout).toBe('1\n');
  });

  it('exits with 1 when nothing matches, and still prints one JSON value', () => {
    const { status, stdout, stderr } = ir(indexed(), 'search', 'dissk', '--json');
    expect([status, JSON.parse(stdout).total, stderr]).toEqual([1, 0, 'Did you mean: disk\n']);
  });

  it('points at the fault in a malformed query', () => {
    expect(ir(indexed(), 'search', 'cat AND (dog')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^ir: .*never closed.*\n {2}cat AND \(dog\n {10}\^\n.*--loose.\n$/),
    });
  });

  it('colours only when asked, and never passes on a control character', () => {
    const folder = indexed({ 'docs/a\x1b[31m\n.md': '# T\x1b]0;x\x07\n\nfox \x1b[2J\u009b\u202e' });
    for (const flags of [[], ['-l'], ['--json'], ['--explain']])
      expect(ir(folder, 'search', 'fox', ...flags).stdout).not.toMatch(/[\x07\x1b\x9b\u202e]/);
    expect(ir(folder, 'search', '--color', 'fox').stdout).toContain('\x1b[1;31mfox\x1b[0m');
    expect(irJson(folder, 'search', 'fox').hits[0].id).toBe('docs/a\x1b[31m\n.md');
  });

  it('ends quietly when its pipe closes', () => {
    const folder = indexed({ 'docs/r.csv': `text\n${'some words about a fox\n'.repeat(20000)}` });
    const { stdout, stderr } = spawnSync(
      'sh',
      ['-c', '"$0" "$1" search fox --all | head -n 1', process.execPath, BIN],
      { cwd: folder, encoding: 'utf8' },
    );
    expect([stdout.startsWith('1. '), stderr]).toEqual([true, '']);
    const help = spawnSync('sh', ['-c', '"$0" "$1" --help | true', process.execPath, BIN], { encoding: 'utf8' });
    expect(help.stderr).toBe('');
  });
});

it.each([
  [['search', 'x'], /no index.*"ir index PATH"/],
  [['stats', '--index', 'nowhere'], /no index at/],
  [['compact'], /no index/],
  [['index'], /no index/],
  [['index', 'nowhere'], /no file or folder nowhere/],
  [['index', 'docs', '--language', 'xx'], /no language "xx"/],
  [['index', 'docs', '--page-size', '1000'], /power of two/],
  [['index', 'docs', '--encoding', 'klingon'], /klingon/],
  [['index', 'docs', '--stopwords', 'nofile'], /nofile/],
  [['index', 'docs', '--threads', '0'], /1 or more/],
  [['search', '--bogus', 'x'], /unknown option/],
  [['serach'], /unknown command.*search/],
])('ir %j fails in one line, and creates nothing', (args, message) => {
  const folder = tempFolder(FILES);
  const { status, stdout, stderr } = ir(folder, ...args);
  expect([status, stdout, stderr.split('\n').length, existsSync(join(folder, '.ir'))]).toEqual([2, '', 2, false]);
  expect(stderr).toMatch(message);
});

describe('ir index', () => {
  it('warns of an empty folder and of skipped files, and succeeds', () => {
    const folder = tempFolder({ 'docs/a.txt': 'fox', 'docs/b.pdf': '%PDF-1.4 cut' });
    mkdirSync(join(folder, 'empty'));
    expect(ir(folder, 'index', 'empty')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/empty: it has no files/),
    });
    expect(ir(folder, 'index', 'docs')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/1 added.*1 skipped/),
      stderr: expect.stringMatching(/skipped docs\/b.pdf: /),
    });
  });

  it('keeps its settings, and changes them only by a rebuild', () => {
    const folder = indexed(
      { ...FILES, stop: '\ufeffCat # a pet\r\ndog' },
      '--no-stem',
      '--stopwords',
      'stop',
      '--table',
      'gf-4',
    );
    expect(ir(folder, 'index', '--no-stem').status).toBe(0);
    expect(ir(folder, 'index', '--language', 'de')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--rebuild'),
    });
    expect(ir(folder, 'index', '--rebuild', '--stem').status).toBe(0);
    expect(irJson(folder, 'stats').settings).toMatchObject({ stem: true, stopwords: 2, table: 'gf-4' });
  });

  it('uses the index that IR_INDEX names', () => {
    const folder = tempFolder(FILES);
    const env = { IR_INDEX: join(tempFolder(), 'elsewhere') };
    ir(folder, 'index', 'docs', { env });
    expect(ir(folder, 'search', '-l', 'dog path:sub', { env }).stdout).toBe('docs/sub/cat.txt\n');
  });

  it('watches, copes with a save by renaming, and lets other writers in', async () => {
    const folder = tempFolder(FILES);
    const watcher = startIr(folder, 'index', 'docs', '--watch');
    const until = (query, count) =>
      vi.waitFor(() => expect(ir(folder, 'search', '-c', query).stdout).toBe(`${count}\n`), {
        timeout: 30000,
        interval: 150,
      });
    await until('dog', 1);
    writeFileSync(join(folder, 'docs/sub/.cat.tmp'), 'ferret');
    renameSync(join(folder, 'docs/sub/.cat.tmp'), join(folder, 'docs/sub/cat.txt'));
    await until('ferret', 1);
    expect(ir(folder, 'remove', 'docs/rows.csv').status).toBe(0);
    writeFiles(folder, { 'docs/new/deep/n.txt': 'ferret' });
    rmSync(join(folder, 'docs/sub/cats.txt'));
    await until('ferret', 2);
    await until('body:cat', 0);
    watcher.child.kill('SIGINT');
    expect(await watcher.exit).toBe(0);
  });
});

it('ir terms counts live documents, without stop words', () => {
  const folder = indexed();
  ir(folder, 'remove', 'docs/sub/cat.txt');
  expect(irJson(folder, 'terms', 'CA*')).toEqual([
    { term: 'cat', documents: 2, occurrences: 2 },
    // Once in its text, and once as its name.
    { term: 'cats', documents: 1, occurrences: 2 },
  ]);
  expect(lines(ir(folder, 'terms')).map((line) => line.split(' ')[0])).not.toContain('is');
  expect(ir(folder, 'terms', 'dog', '--json')).toMatchObject({ status: 1, stdout: '[]\n' });
});

it('ir shell numbers its sets, narrows them, lists and opens hits, and survives mistakes', () => {
  const input = [
    'cat OR disk',
    'dog',
    '#1 AND NOT #2 ext:txt',
    ':list',
    ':open 1',
    '#9',
    '(',
    ':sets',
    ':quit',
    'cat',
  ].join('\n');
  const { status, stdout, stderr } = ir(indexed(), 'shell', { input });
  expect(stdout).toMatch(
    /^#1 {2}5 documents {2}\(cat 4, disk 1\)\n#2 {2}1 document\n#3 {2}1 document\n1\. docs\/sub\/cats.txt.*\n.*two cats\ndocs\/sub\/cats.txt\ntwo cats\n#1 /,
  );
  expect([status, stdout.includes('#4')]).toEqual([0, false]);
  expect(stderr).toMatch(/no set #9[^]*never closed/);
});

it('ir eval writes a run and measures it', () => {
  const rows = [
    ['a', 'fox fox'],
    ['b', 'fox den owl'],
    ['c', 'owl'],
    ['d', 'tape'],
  ].map(([_id, text]) => JSON.stringify({ _id, text }));
  const folder = indexed({
    'docs/c.jsonl': rows.join('\n'),
    'q.jsonl': '{"_id":"1","text":"(fox) AND NOT*"}\n',
    'qrels.txt': '1 0 b 1\n1 0 d 1\n1 0 a 0\n',
  });
  const ndcg10 = 1 / Math.log2(3) / (1 + 1 / Math.log2(3));
  expect(irJson(folder, 'eval', 'q.jsonl', '--qrels', 'qrels.txt', '--run', 'run.txt')).toEqual({
    queries: 1,
    map: 0.25,
    ndcg10,
    p10: 0.1,
    recall: 0.5,
  });
  expect(readFileSync(join(folder, 'run.txt'), 'utf8')).toMatch(/^1 Q0 a 1 [\d.]+ ir\n1 Q0 b 2 [\d.]+ ir\n$/);
  writeFiles(folder, { 'beir.tsv': 'score\tcorpus-id\tnote\tquery-id\r\n1e0\tb\t\t1\r\n1\td\tx\t1\r\n' });
  expect(irJson(folder, 'eval', 'q.jsonl', '--qrels', 'beir.tsv').map).toBe(0.25);
  expect(ir(folder, 'eval', 'qrels.txt')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Line 1 of qrels.txt/),
  });
});

it('ir compact counts the removals that are still in the log', async () => {
  const index = await indexOf(Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`d${i}`, 'fox'])));
  for (let i = 0; i < 5; i++) {
    index.remove(`d${i}`);
    await index.commit();
  }
  const copy = join(tempFolder(), '.ir');
  await index.backup(copy);
  expect(irJson(join(copy, '..'), 'compact').purged).toBe(5);
});
