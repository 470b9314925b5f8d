import { corrupt, IrError } from '../errors.js';
import { ByteWriter, compare, uint32At, utf8, viewOf } from './bytes.js';
import { checksumOf, type DataFile } from './data-file.js';

/** That of new indexes. An older one keeps its version until it is rebuilt. */
export const FORMAT_VERSION = 2;

const MAGIC = utf8('ir-index');
const SECTOR = 4096;
const COPIES = 2;
const SLOT = COPIES * SECTOR;
export const COMMIT_FILE_BYTES = 2 * SLOT;
// Offsets in a record. The first four fields keep their places in every format version.
const CHECKSUM = 8;
const LENGTH = 12;
const VERSION = 16;
const NUMBER = 20;
const PAYLOAD = 28;

export interface CommitRecord {
  readonly number: number;
  readonly version: number;
  readonly payload: Uint8Array;
}

function slotOf(commit: number): number {
  return (commit % 2) * SLOT;
}

function encode({ number, version, payload }: CommitRecord): Uint8Array {
  const record = new ByteWriter(SECTOR);
  record.append(MAGIC);
  record.length = PAYLOAD;
  record.append(payload);
  const view = viewOf(record.bytes);
  view.setUint32(LENGTH, record.length, true);
  view.setUint32(VERSION, version, true);
  view.setFloat64(NUMBER, number, true);
  view.setUint32(CHECKSUM, checksumOf(record.bytes.subarray(LENGTH, record.length)), true);
  return record.bytes;
}

function parse(sector: Uint8Array): CommitRecord | undefined {
  const length = uint32At(sector, LENGTH);
  if (compare(sector, 0, MAGIC.length, MAGIC, 0, MAGIC.length) !== 0 || length < NUMBER || length > SECTOR) return;
  if (checksumOf(sector.subarray(LENGTH, length)) !== uint32At(sector, CHECKSUM)) return;
  const version = uint32At(sector, VERSION);
  if (version > FORMAT_VERSION) {
    throw new IrError(
      'NEWER_FORMAT',
      `The index has format version ${version}, newer than the ${FORMAT_VERSION} that this ir reads; upgrade ir.`,
    );
  }
  return { number: viewOf(sector).getFloat64(NUMBER, true), version, payload: sector.subarray(PAYLOAD, length) };
}

/**
 * Two slots that commits take turns to overwrite. Each holds its record twice, in separate sectors: with one copy,
 * a flipped bit would look like a torn write and silently undo a commit.
 */
export class CommitFile {
  /** The copies that the last read found invalid. */
  invalidCopies = 0;
  /** The head of the slot that the next commit overwrites, as last read. */
  private nextHead: Uint8Array | undefined;
  private newest = -1;
  private readonly probe = new Uint8Array(PAYLOAD);

  constructor(readonly file: DataFile) {}

  /** The newest valid record. */
  read(): CommitRecord {
    const bytes = new Uint8Array(COMMIT_FILE_BYTES);
    const size = this.file.readAroundFaults(bytes, 0);
    const records = [0, 1, 2, 3].map((i) => parse(bytes.subarray(i * SECTOR, (i + 1) * SECTOR)));
    const valid = records.filter((record) => record !== undefined);
    // A lost slot may have held the newer commit, so the other must not stand in for it.
    if (size < bytes.length && !records[2]) throw corrupt(`${this.file.name} is cut short`);
    if (valid.length === 0) throw corrupt(`${this.file.name} holds no valid commit record`);
    const newest = valid.reduce((a, b) => (b.number > a.number ? b : a));
    this.invalidCopies = records.length - valid.length;
    this.newest = newest.number;
    const next = slotOf(newest.number + 1);
    // An invalid copy may be a write in progress, whose head is already new.
    this.nextHead = this.invalidCopies > 0 ? undefined : bytes.subarray(next, next + PAYLOAD);
    return newest;
  }

  /** False only if the record with this number is the newest. It costs one small read. */
  mayHaveMovedFrom(number: number): boolean {
    if (this.nextHead === undefined || number !== this.newest) return true;
    this.file.readAroundFaults(this.probe, slotOf(number + 1));
    return compare(this.probe, 0, PAYLOAD, this.nextHead, 0, PAYLOAD) !== 0;
  }

  /**
   * Makes sure of the newest record, whose writer may have died, or seen its sync fail, after writing it. The copies
   * are written again one at a time, a bad one first, so that a power cut cannot tear the only good one.
   */
  reaffirm(): void {
    const newest = this.read();
    const slot = slotOf(newest.number);
    const second = new Uint8Array(SECTOR);
    this.file.readAroundFaults(second, slot + SECTOR);
    for (const copy of parse(second)?.number === newest.number ? [0, 1] : [1, 0]) {
      this.file.write(encode(newest), slot + copy * SECTOR);
      this.file.sync();
    }
  }

  /** Writes the record over the older one. The commit is durable once the file has been synced. */
  write(record: CommitRecord): void {
    const sector = encode(record);
    for (let i = 0; i < COPIES; i++) this.file.write(sector, slotOf(record.number) + i * SECTOR);
  }
}
