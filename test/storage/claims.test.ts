import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Claims, isClaim } from '../../src/storage/claims.js';
import { realDisk } from '../../src/storage/disk.js';
import { ownIdentity } from '../../src/storage/process-identity.js';
import { ir } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { indexOf } from '../support/indexes.js';

const onLinux = process.platform === 'linux';

/** Leaves a claim of a process that differs from this one as given. */
function leaveClaim(folder, role, differences) {
  const { host, boot, namespace, pid, started } = { ...ownIdentity(), ...differences };
  writeFileSync(join(folder, [role, host, boot, namespace, pid, started, 'x', 'claim'].join('.')), '');
}

async function expectToBeCleared(differences) {
  const folder = tempFolder();
  for (const role of ['writer', 'reader-3']) leaveClaim(folder, role, differences);
  (await new Claims(realDisk, folder).claimWriter(0)).release();
  expect(readdirSync(folder)).toEqual([]);
}

test('the claims of a process that has ended are cleared', async () => {
  await expectToBeCleared({ pid: spawnSync(process.execPath, ['--version']).pid });
});

test.runIf(onLinux).each([
  ['an earlier boot', { boot: 'earlier' }],
  ['a process whose id has been reused', { started: '1' }],
])('the claims of %s are cleared', (_, differences) => expectToBeCleared(differences));

test.each([
  ['host', { host: 'elsewhere', pid: 99_999_999 }],
  ['container', { namespace: '1', pid: 99_999_999 }],
])('a claim from another %s counts as alive', async (_, differences) => {
  const folder = tempFolder();
  const claims = new Claims(realDisk, folder);
  for (const role of ['writer', 'reader-3']) leaveClaim(folder, role, differences);
  await expect(claims.claimWriter(0)).rejects.toThrow(/process 99999999 .*"ir unlock"/);
  expect(claims.heldCommits()).toEqual([3]);
});

test('a second writer gets its turn if the first lets go while it waits', async () => {
  const claims = new Claims(realDisk, tempFolder());
  const first = await claims.claimWriter(0);
  const second = claims.claimWriter(60_000);
  first.release();
  expect([(await second).isHeld(), first.isHeld()]).toEqual([true, false]);
});

test('of two writers that announce themselves at once, only one wins', async () => {
  const folder = tempFolder();
  let rival;
  const list = (path) => {
    rival ??= new Claims(realDisk, folder).claimWriter(0);
    return realDisk.list(path);
  };
  const results = await Promise.allSettled([new Claims({ ...realDisk, list }, folder).claimWriter(0), rival]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test('a second writer names the first, which ir unlock does not dislodge and searches do not wait for', async () => {
  const { folder } = await indexOf({ a: 'disk' });
  const refused = { status: 2, stderr: expect.stringContaining(`held for writing by process ${process.pid}`) };
  expect(ir(folder, 'compact', '--index', '.')).toMatchObject(refused);
  expect(ir(folder, 'unlock', '--index', '.')).toMatchObject(refused);
  expect(ir(folder, 'search', '-c', 'disk', '--index', '.')).toMatchObject({ status: 0, stdout: '1\n' });
});

test('ir unlock clears the claims of another host', async () => {
  const index = await indexOf({ a: 'disk' });
  await index.close();
  leaveClaim(index.folder, 'writer', { host: 'elsewhere', pid: 7 });
  expect(ir(index.folder, 'unlock', '--index', '.').stdout).toBe('Cleared the claim of process 7 on elsewhere.\n');
  expect(readdirSync(index.folder).filter(isClaim)).toEqual([]);
});
