import { EventEmitter } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { FolderWatches } from '../../src/update/folder-watches.js';
import { updatePaths } from '../../src/update/index-paths.js';
import { watchRoots } from '../../src/update/watch.js';
import { writeFiles } from '../support/folders.js';
import { indexed } from './indexed.js';

vi.mock('node:fs', async (original) => ({ ...(await original<object>()), watch: vi.fn() }));

it("Windows's report that the index's folder has changed starts no update", async () => {
  vi.mocked(watch).mockImplementation(() => Object.assign(new EventEmitter(), { close() {} }));
  const { folder, index } = await indexed({ 'a.txt': 'x' }, ['.'], { hidden: true });
  const changed = vi.fn();
  new FolderWatches(changed).follow((await updatePaths(index, [], { watch: true })).folders);
  expect(vi.mocked(watch).mock.calls.map(([path]) => path)).toEqual([folder]);
  const [[, , report]] = vi.mocked(watch).mock.calls;
  changed.mockClear();
  report('change', Buffer.from('.ir'));
  expect(changed).not.toHaveBeenCalled();
  report('change', Buffer.from('a.txt'));
  expect(changed).toHaveBeenCalledOnce();
});

it('a system that has no watches left gets one warning, and updates by the clock', async () => {
  vi.mocked(watch).mockImplementation(() => {
    throw Object.assign(new Error('no watches left'), { code: 'ENOSPC' });
  });
  const { folder, index } = await indexed({ 'docs/a.txt': 'x' });
  const stop = new AbortController();
  const warn = vi.fn();
  const first = await updatePaths(index, [], { watch: true });
  const update = vi.fn(() => updatePaths(index, [], { watch: true }));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] });
  const done = watchRoots({ first, update, warn, signal: stop.signal });
  try {
    await vi.advanceTimersByTimeAsync(2000);
    writeFiles(join(folder, 'docs'), { 'a.txt': 'ferret' });
    await vi.advanceTimersByTimeAsync(6000);
    await update.mock.results.at(-1).value;
    expect([index.count('ferret'), warn.mock.calls]).toEqual([1, [[expect.stringContaining('no watches left')]]]);
  } finally {
    stop.abort();
    await done;
    vi.useRealTimers();
  }
});
