import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/cli.js';

test('a writer that is killed at random loses no acknowledged commit, and readers see only whole ones', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['test/support/kill/run.js', '10'], {
    cwd: PROJECT,
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { commits, searches } = JSON.parse(stdout);
  expect(Math.min(commits, searches)).toBeGreaterThan(0);
});
