import { expect, test } from 'vitest';
import { COMMIT_FILE_BYTES, CommitFile } from '../../src/storage/commit-file.js';
import { DataFile } from '../../src/storage/data-file.js';
import { seeded } from '../support/random.js';
import { SimulatedDisk, systemError } from '../support/simulated-disk.js';

const PATH = '/commit.ir';
const recordOf = (number) => ({ number, payload: new Uint8Array(120).fill(number) });
const commitsOn = (disk, mode = 'write') => new CommitFile(new DataFile(disk, PATH, mode));

function commit(commits, number) {
  commits.write(recordOf(number));
  commits.file.sync();
}

function diskWith(newest) {
  const disk = new SimulatedDisk();
  const commits = commitsOn(disk, 'create');
  for (const number of [newest - 1, newest]) commit(commits, number);
  disk.syncFolder('/');
  return disk;
}

test.each([6, 7])('no single damaged byte undoes commit %i', (newest) => {
  const random = seeded(newest);
  const disk = diskWith(newest);
  const commits = commitsOn(disk);
  const bytes = disk.bytesOf(PATH);
  const undoing = [...bytes.keys()].filter((at) => {
    const flip = 1 + random.int(255);
    bytes[at] ^= flip;
    const { number, payload } = commits.read();
    bytes[at] ^= flip;
    return number !== newest || Buffer.compare(payload, recordOf(newest).payload) !== 0;
  });
  expect(bytes).toHaveLength(COMMIT_FILE_BYTES);
  expect(undoing).toEqual([]);
});

test.each([6, 7])('a file that is cut short gives commit %i or an error, never the one before', (newest) => {
  const disk = diskWith(newest);
  const commits = commitsOn(disk);
  const outcomes = new Set();
  for (let size = COMMIT_FILE_BYTES; size >= 0; size -= 7) {
    commits.file.resize(size);
    try {
      outcomes.add(commits.read().number);
    } catch (error) {
      outcomes.add(error.code);
    }
  }
  expect([...outcomes]).toEqual([newest, 'CORRUPT']);
});

test('a sector that the disk cannot read undoes no commit', () => {
  for (const bad of [0, 4096, 8192, 12288]) {
    const disk = diskWith(7);
    disk.beforeRead = (_, position, length) => {
      if (position <= bad && bad < position + length) throw systemError('EIO');
    };
    const commits = commitsOn(disk);
    expect(commits.read().number).toBe(7);
    expect(commits.mayHaveMovedFrom(7)).toBe(true);
  }
});

test('a reader notices each new commit, and only that', () => {
  const disk = diskWith(1);
  const [reader, writer] = [commitsOn(disk), commitsOn(disk)];
  for (let number = 1, ahead = 1; ahead < 5; ahead++) {
    expect(reader.read().number).toBe(number);
    expect(reader.mayHaveMovedFrom(number)).toBe(false);
    for (let i = 0; i < ahead; i++) commit(writer, ++number);
    expect(reader.mayHaveMovedFrom(number - ahead)).toBe(true);
  }
});

/** The commits that power cuts during a reaffirmation can leave. */
function survivorsOfReaffirming(disk, random) {
  const survivors = new Set();
  disk.before = () => {
    for (let i = 0; i < 100; i++) survivors.add(commitsOn(disk.afterPowerCut(random)).read().number);
  };
  commitsOn(disk).reaffirm();
  return [...survivors];
}

test('a record that was reaffirmed after a failed sync survives a power cut in the next reaffirmation', () => {
  const disk = diskWith(6);
  disk.before = ({ kind }) => {
    if (kind === 'sync') throw systemError('EIO');
  };
  expect(() => commit(commitsOn(disk), 7)).toThrow('EIO');
  disk.before = () => {};
  commitsOn(disk).reaffirm();
  expect(survivorsOfReaffirming(disk, seeded(1))).toEqual([7]);
});

test.each([0, 4096])('reaffirming mends a damaged copy at %i without risking the good one', (at) => {
  const disk = diskWith(6);
  const commits = commitsOn(disk);
  commits.file.write(Uint8Array.of(0xff), at + 40);
  commits.file.sync();
  expect(survivorsOfReaffirming(disk, seeded(2))).toEqual([6]);
  commits.read();
  expect(commits.invalidCopies).toBe(0);
});
