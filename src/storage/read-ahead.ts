import { unlessDamaged } from '../errors.js';
import { checksumOf, type DataFile } from './data-file.js';

const WINDOW_BYTES = 1 << 17;
/** Reading ahead starts after so many reads that each lie a few pages after the last. */
const RUN = { reads: 4, gap: 8 };

/** Reads pages, and many at once while they are asked for nearly in the order of the file. */
export class ReadAhead {
  private window: Uint8Array | undefined;
  private from = 0;
  private to = 0;
  private last = 0;
  private run = 0;

  constructor(private readonly file: DataFile) {}

  /** As the file's own `readChecked`. */
  readChecked(into: Uint8Array, position: number, checksum: number): void {
    const step = position - this.last;
    this.run = step > 0 && step <= RUN.gap * into.length ? this.run + 1 : 0;
    this.last = position;
    if (this.run >= RUN.reads && !this.holds(position, into.length)) {
      const window = (this.window ??= new Uint8Array(WINDOW_BYTES));
      this.from = position;
      this.to = position + (unlessDamaged(() => this.file.readSome(window, position)) ?? 0);
    }
    if (this.holds(position, into.length)) {
      into.set(this.window!.subarray(position - this.from, position - this.from + into.length));
      // The file may have changed since.
      if (checksumOf(into) === checksum) return;
    }
    this.file.readChecked(into, position, checksum);
  }

  private holds(position: number, length: number): boolean {
    return position >= this.from && position + length <= this.to;
  }
}
