import { copy } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';

/** The newest regions, up to so many bytes, wait in memory. */
const WAITING_BYTES = 1 << 20;

/** Writes blocks to the postings file. Those of a new region, which no commit can reach, go out in one write. */
export class RegionWriter {
  /** The regions after those in the file, in order. */
  private readonly waiting: Uint8Array[] = [];

  /** The file has `written` regions. */
  constructor(
    private readonly file: DataFile,
    private readonly regionSize: number,
    private written: number,
  ) {}

  /** `bytes` must lie within one region. */
  write(bytes: Uint8Array, address: number): void {
    const { waiting, regionSize } = this;
    const region = Math.floor(address / regionSize);
    if (region < this.written) return this.file.write(bytes, address);
    while (region >= this.written + waiting.length) {
      waiting.push(
        waiting.length * regionSize > WAITING_BYTES ? this.writeOldest().fill(0) : new Uint8Array(regionSize),
      );
    }
    copy(bytes, 0, bytes.length, waiting[region - this.written], address % regionSize);
  }

  /** Puts the region of `address`, and all before it, in the file. */
  flush(address = Infinity): void {
    while (this.waiting.length > 0 && this.written * this.regionSize <= address) this.writeOldest();
  }

  private writeOldest(): Uint8Array {
    const region = this.waiting.shift()!;
    this.file.write(region, this.written++ * this.regionSize);
    return region;
  }
}
