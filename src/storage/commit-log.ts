// After the slots of the commit file may lie a log of small commits. It has two halves, with each record in both:
//
//   checksum:4 length:4 checkpoint:4 payload
//
// `checkpoint` is the number of the commit record that the log goes on from. A checksum carries on from the one before.
import { corrupt } from '../errors.js';
import { ByteWriter, compareBytes, uint32At, viewOf } from './bytes.js';
import { COMMIT_FILE_BYTES } from './commit-file.js';
import { checksumOf, type DataFile } from './data-file.js';

const LENGTH = 4;
const CHECKPOINT = 8;
const HEAD = 12;
const HALVES = [0, 1];

/** A log as far as it has been read. */
export interface Log {
  readonly checkpoint: number;
  /** The size of each half; 0 if the checkpoint has no log. */
  readonly size: number;
  readonly records: readonly Uint8Array[];
  /** Their length together. */
  readonly end: number;
}

export function emptyLog(checkpoint: number, size: number): Log {
  return { checkpoint, size, records: [], end: 0 };
}

export function payloadOf(record: Uint8Array): Uint8Array {
  return record.subarray(HEAD);
}

export function hasRoom(log: Log, payload: Uint8Array): boolean {
  return log.end + HEAD + payload.length <= log.size;
}

function checksumAfter({ records }: Log, record: Uint8Array): number {
  return checksumOf(record.subarray(LENGTH), records.length === 0 ? 0 : uint32At(records[records.length - 1], 0));
}

export class LogFile {
  private readonly head = new Uint8Array(HEAD);

  constructor(private readonly file: DataFile) {}

  /** The log with the records that have been added to it. It holds only if no checkpoint has come meanwhile. */
  follow(log: Log): Log {
    for (let record; (record = this.next(log, 0) ?? this.next(log, 1));)
      log = { ...log, records: [...log.records, record], end: log.end + record.length };
    return log;
  }

  /** False only if nothing has been added since `follow` gave `log`. It costs two small reads. */
  mayHaveGrown(log: Log): boolean {
    if (log.end + HEAD > log.size) return false;
    return HALVES.some((half) => {
      const read = this.file.readAroundFaults(this.head, COMMIT_FILE_BYTES + half * log.size + log.end);
      return read < HEAD || uint32At(this.head, CHECKPOINT) === log.checkpoint >>> 0;
    });
  }

  /** Whether both halves have every record. */
  isIntact(log: Log): boolean {
    return HALVES.every((half) => this.holds(log, half, log.records, 0));
  }

  /** Writes zeros up to the end of a log of this size, so that a record's sync need not also record a new length. */
  makeRoom(size: number): void {
    const length = this.file.stat().size;
    const missing = COMMIT_FILE_BYTES + 2 * size - length;
    if (missing > 0) this.file.write(new Uint8Array(missing), length);
    this.file.flush();
  }

  /** The commit is durable once the file has been synced. */
  append(log: Log, payload: Uint8Array): void {
    const out = new ByteWriter(HEAD + payload.length);
    for (const number of [0, out.bytes.length, log.checkpoint]) out.uint32(number);
    out.append(payload);
    viewOf(out.bytes).setUint32(0, checksumAfter(log, out.bytes), true);
    for (const half of HALVES) this.write(log, half, out.bytes, log.end);
    this.file.flush();
  }

  /** Writes all of a log into a new commit file. */
  copy(log: Log): void {
    this.makeRoom(log.size);
    for (const half of HALVES) {
      let at = 0;
      for (const record of log.records) this.write(log, half, record, (at += record.length) - record.length);
    }
  }

  /** As `CommitFile.reaffirm`, for the last record. */
  reaffirm(log: Log): void {
    const last = log.records.at(-1);
    if (last === undefined) return;
    const at = log.end - last.length;
    for (const half of this.holds(log, 1, [last], at) ? [0, 1] : [1, 0]) {
      this.write(log, half, last, at);
      this.file.sync();
    }
  }

  /** Gives back the room of a log. The newest commit record must be durable, and have none. */
  drop(): void {
    if (this.file.stat().size > COMMIT_FILE_BYTES) this.file.resize(COMMIT_FILE_BYTES);
  }

  private next(log: Log, half: number): Uint8Array | undefined {
    if (log.end + HEAD > log.size) return undefined;
    const head = this.read(log, half, this.head, log.end);
    const length = uint32At(head, LENGTH);
    if (uint32At(head, CHECKPOINT) !== log.checkpoint >>> 0 || length < HEAD || log.end + length > log.size) return;
    const record = this.read(log, half, new Uint8Array(length), log.end);
    return checksumAfter(log, record) === uint32At(record, 0) ? record : undefined;
  }

  private holds(log: Log, half: number, records: readonly Uint8Array[], at: number): boolean {
    return records.every((record) => {
      const found = new Uint8Array(record.length);
      this.file.readAroundFaults(found, COMMIT_FILE_BYTES + half * log.size + at);
      at += record.length;
      return compareBytes(found, record) === 0;
    });
  }

  private read(log: Log, half: number, into: Uint8Array, at: number): Uint8Array {
    if (this.file.readAroundFaults(into, COMMIT_FILE_BYTES + half * log.size + at) === into.length) return into;
    throw corrupt(`${this.file.name} is cut short`);
  }

  private write(log: Log, half: number, record: Uint8Array, at: number): void {
    this.file.write(record, COMMIT_FILE_BYTES + half * log.size + at);
  }
}
