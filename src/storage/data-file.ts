import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { codeOf, corrupt, IrError, unlessDamaged } from '../errors.js';
import { ByteWriter } from './bytes.js';
import type { Disk, DiskFile } from './disk.js';

/** CRC-32 of `bytes`, carried on from the checksum of what precedes them. */
export function checksumOf(bytes: Uint8Array, before = 0): number {
  return bytes.length === 0 ? before : crc32(bytes, before);
}

const MAX_GATHERED = 1 << 18;
/** A write of this size is not worth copying. */
const MIN_DIRECT = 1 << 15;
const SECTOR = 512;

/** A file of the index: whole reads and writes, with neighbouring writes gathered into one. */
export class DataFile {
  readonly name: string;
  /** How many reads have gone to the file. */
  reads = 0;
  /** Set by a failed sync, after which nothing is known about the bytes written before it. */
  syncFailed = false;
  /** What has been written since the last sync. */
  unsyncedBytes = 0;
  private readonly file: DiskFile;
  private readonly gathered = new ByteWriter();
  private gatheredAt = 0;
  private unsynced = false;

  constructor(disk: Disk, path: string, mode: 'read' | 'write' | 'create') {
    this.name = basename(path);
    this.file = disk.open(path, mode);
  }

  /** Fills as much of `into` as the file holds, and returns how much. */
  readSome(into: Uint8Array, position: number): number {
    if (position < this.gatheredAt + this.gathered.length && position + into.length > this.gatheredAt) this.flush();
    this.reads++;
    let done = 0;
    try {
      while (done < into.length) {
        const count = this.file.read(done === 0 ? into : into.subarray(done), position + done);
        if (count === 0) break;
        done += count;
      }
    } catch (error) {
      // This is how a bad sector shows, and a failed checksum of the file system's own.
      throw codeOf(error) === 'EIO' ? corrupt(`the disk cannot read ${this.name} at ${position + done}`) : error;
    }
    return done;
  }

  /** As `readSome`, but with zeros for the sectors that the disk cannot read. */
  readAroundFaults(into: Uint8Array, position: number): number {
    const whole = unlessDamaged(() => this.readSome(into, position));
    if (whole !== undefined) return whole;
    let done = 0;
    for (let from = -(position % SECTOR); from < into.length; from += SECTOR) {
      const part = into.subarray(Math.max(from, 0), from + SECTOR);
      done += unlessDamaged(() => this.readSome(part, position + Math.max(from, 0))) ?? part.fill(0).length;
    }
    return done;
  }

  /** Fills `into`, and throws unless it has the given checksum. */
  readChecked(into: Uint8Array, position: number, checksum: number): void {
    if (this.readSome(into, position) < into.length) throw corrupt(`${this.name} is cut short`);
    if (checksumOf(into) !== checksum) {
      throw corrupt(`the ${into.length} bytes at ${position} in ${this.name} fail their checksum`);
    }
  }

  write(bytes: Uint8Array, position: number): void {
    if (position !== this.gatheredAt + this.gathered.length || this.gathered.length > MAX_GATHERED) {
      this.flush();
      this.gatheredAt = position;
    }
    if (bytes.length < MIN_DIRECT || this.gathered.length > 0) this.gathered.append(bytes);
    else {
      this.writeAll(bytes, position);
      this.gatheredAt += bytes.length;
    }
  }

  resize(size: number): void {
    this.flush();
    this.unsynced = true;
    this.file.resize(size);
  }

  /** Makes every write durable. It costs nothing when there have been none. */
  sync(): void {
    this.flush();
    if (!this.unsynced) return;
    try {
      this.file.sync();
    } catch (error) {
      this.syncFailed = true;
      throw error;
    }
    this.unsynced = false;
    this.unsyncedBytes = 0;
  }

  stat(): { size: number; linked: boolean } {
    return this.file.stat();
  }

  close(): void {
    this.file.close();
  }

  /** Hands the gathered writes to the system. */
  flush(): void {
    const bytes = this.gathered.view();
    this.gathered.length = 0;
    this.writeAll(bytes, this.gatheredAt);
  }

  private writeAll(bytes: Uint8Array, position: number): void {
    this.unsyncedBytes += bytes.length;
    for (let done = 0; done < bytes.length;) {
      this.unsynced = true;
      const count = this.file.write(bytes.subarray(done), position + done);
      if (count === 0) throw new IrError('IO', `The disk accepts no more of ${this.name}; free some space.`);
      done += count;
    }
  }
}
