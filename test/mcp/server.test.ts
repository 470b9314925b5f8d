import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ir, PROJECT } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { connect, indexedFolder } from './client.js';

it('offers two tools that only read, and that state their limit', async () => {
  const { tools } = await (await connect(tempFolder())).client.listTools();
  expect(
    tools.map(({ name, inputSchema, annotations }) => [name, inputSchema.required, annotations.readOnlyHint]),
  ).toEqual([
    ['search', ['query'], true],
    ['read', ['id'], true],
  ]);
  expect(tools.map(({ inputSchema }) => Object.keys(inputSchema.properties).join(' '))).toEqual([
    'query mode exact path ext modified where sort limit offset passages words',
    'id startLine endLine startPage endPage field cursor',
  ]);
  for (const { description } of tools) expect(description).toContain('20,000 characters');
});

it.each([
  ['the nearest index', [], {}],
  ['a named index, in the newest protocol', ['--index', '.ir'], { versionNegotiation: { mode: 'auto' } }],
])('outlives a missing index and a bad query, and follows commits, with %s', async (_, flags, options) => {
  const folder = tempFolder({ 'a.txt': 'red fox' });
  const { ids, search, read, failure } = await connect(folder, flags, options);
  expect(await failure('search', { query: 'fox' })).toMatch(/no index.*ir index/);
  expect(await failure('read', { id: 'a.txt' })).toMatch(/no index/);
  expect(existsSync(join(folder, '.ir'))).toBe(false);
  ir(folder, 'index', '.');
  expect(await ids('fox')).toEqual(['a.txt']);

  expect(await failure('search', { query: 'red AND (fox' })).toMatch(/never closed.*\nred AND ⟦here⟧\(fox\n.*"words"/);
  expect(await ids('red AND (fox', { mode: 'words' })).toEqual(['a.txt']);

  writeFiles(folder, { 'a.txt': 'grey wolf', 'b.txt': 'arctic fox' });
  expect(await search('fox')).toMatch(/^1\. a\.txt .*STALE$/m);
  expect(await read('a.txt')).toMatch(/STALE[^]*red fox/);
  ir(folder, 'index');
  expect(await ids('fox')).toEqual(['b.txt']);
  expect(await read('a.txt')).toBe('a.txt\nShowing line 1 of 1.\n\n1\tgrey wolf');

  rmSync(join(folder, '.ir'), { recursive: true });
  expect(await failure('search', { query: 'fox' })).toMatch(/no index/);
  ir(folder, 'index', 'a.txt');
  expect(await ids('')).toEqual(['a.txt']);
});

it('stops a call at the time limit, and takes the next', async () => {
  // No thread starts within a millisecond.
  const { failure } = await connect(indexedFolder({ 'a.txt': 'fox' }), ['--time-limit', '0.001']);
  for (const query of ['fox', 'den']) expect(await failure('search', { query })).toMatch(/stopped after 0.001 s/);
});

it('prints only protocol, and answers all that was asked before its input ended', () => {
  const clientInfo = { name: 'test', version: '0' };
  const messages = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } },
    { method: 'notifications/initialized' },
    { id: 2, method: 'tools/call', params: { name: 'search', arguments: { query: 'fox' } } },
  ];
  const input = `not JSON\n${messages.map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`).join('')}`;
  const { status, stdout } = ir(indexedFolder({ 'a.txt': 'fox' }), 'mcp', { input });
  const replies = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, ...replies.map(({ id }) => id)]).toEqual([0, 1, 2]);
  expect(replies[1].result.content[0].text).toContain('a.txt');
});

it('ships the licences of what it bundles', () => {
  const licences = readFileSync(join(PROJECT, 'dist/mcp/LICENSES.txt'), 'utf8');
  for (const name of ['@modelcontextprotocol/server', 'zod']) expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'));
});
