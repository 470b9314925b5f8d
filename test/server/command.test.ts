import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { listen } from '../../src/server/listen.js';
import { ir } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { indexedFolder, serve } from './serving.js';

const FILES = { 'a.txt': 'disk' };

function failure(pattern) {
  return { status: 2, stdout: '', stderr: expect.stringMatching(new RegExp(`^ir: .*${pattern}.*\n$`)) };
}

test('it prints only its real address on standard output, and ends well when told to', async () => {
  const { run, get } = await serve(indexedFolder(FILES));
  expect((await get('status')).status).toBe(200);
  run.child.kill('SIGINT');
  expect(await run.exit).toBe(0);
  expect(run.stdout).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*\/\n$/);
  expect(run.stderr).toContain('10 s');
});

test('a busy port, a bad option and a missing index each get one sentence', async () => {
  const folder = indexedFolder(FILES);
  const { port } = new URL((await serve(folder)).url);
  expect(ir(folder, 'serve', '--port', port)).toEqual(failure('in use.*--port 0'));
  expect(ir(folder, 'serve', '--port', '65536')).toEqual(failure('65535'));
  expect(ir(folder, 'serve', '--port', '0', '--time-limit', '0')).toEqual(failure('seconds'));
  for (const host of ['', 'two words'])
    expect(ir(folder, 'serve', '--port', '0', '--host', host)).toEqual(failure('--host'));
  expect(ir(tempFolder(), 'serve', '--port', '0', '--index', 'absent')).toEqual(failure('no index'));
});

test.each(['EADDRNOTAVAIL', 'ENOTFOUND'])('a host that fails with %s is explained', async (code) => {
  const server = Object.assign(new EventEmitter(), {
    listen() {
      queueMicrotask(() => server.emit('error', Object.assign(new Error(code), { code })));
      return server;
    },
  });
  await expect(listen(server as never, 'elsewhere', 80)).rejects.toThrow(
    /elsewhere:80: this machine has no such address/,
  );
});
