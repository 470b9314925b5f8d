import { crc32, inflateRawSync } from 'node:zlib';
import { decodeText } from '../decode.js';
import { LIMITS, formatSize } from '../limits.js';
import { SkipError } from '../skip.js';

interface Entry {
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  headerAt: number;
}

const END_RECORD = 'PK\x05\x06';
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const OLE_SIGNATURE = 'd0cf11e0';
const STORED = 0;
const DEFLATED = 8;

/**
 * The parts of a zip-based document. Only the parts asked for are unpacked, each no further than its stated size
 * and against its checksum, and all of them within the limit on expanded size.
 */
export class ZipArchive {
  private readonly bytes: Buffer;
  private readonly entries = new Map<string, Entry>();
  private expanded = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    if (bytes.toString('hex', 0, 4) === OLE_SIGNATURE) {
      const encrypted = bytes.includes('EncryptedPackage', 0, 'utf16le');
      throw new SkipError(encrypted ? 'password-protected' : 'unsupported format (an older Office file, renamed)');
    }
    const end = bytes.lastIndexOf(END_RECORD, -22, 'latin1');
    if (end < 0) throw new SkipError('damaged: not a complete zip archive');
    try {
      this.readDirectory(end);
    } catch (cause) {
      throw new SkipError('damaged: the zip directory is wrong', { cause });
    }
  }

  /** The names of the parts, in lower case. */
  get names(): string[] {
    return [...this.entries.keys()];
  }

  /** A part's text, or undefined if there is no such part. Letter case in names does not matter. */
  optional(name: string): string | undefined {
    const entry = this.entries.get(name.toLowerCase());
    return entry && decodeText(this.unpack(name, entry)).text;
  }

  required(name: string): string {
    const text = this.optional(name);
    if (text === undefined) throw new SkipError(`damaged: ${name} is missing from the archive`);
    return text;
  }

  private readDirectory(end: number): void {
    const { bytes } = this;
    const isZip64 = end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR;
    let at = isZip64 ? this.long(this.long(end - 12) + 48) : bytes.readUInt32LE(end + 16);
    while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY) {
      const extraAt = at + 46 + bytes.readUInt16LE(at + 28);
      const commentAt = extraAt + bytes.readUInt16LE(at + 30);
      const [size, packedSize, headerAt] = this.widen(
        [24, 20, 42].map((field) => bytes.readUInt32LE(at + field)),
        extraAt,
        commentAt,
      );
      const name = bytes.toString('utf8', at + 46, extraAt).replaceAll('\\', '/');
      this.entries.set(name.toLowerCase(), {
        encrypted: (bytes.readUInt16LE(at + 8) & 1) !== 0,
        method: bytes.readUInt16LE(at + 10),
        checksum: bytes.readUInt32LE(at + 16),
        size,
        packedSize,
        headerAt,
      });
      at = commentAt + bytes.readUInt16LE(at + 32);
    }
  }

  /** Replaces each value that overflowed with the next one in the ZIP64 extra field. */
  private widen(values: number[], extraAt: number, extraEnd: number): number[] {
    for (let at = extraAt; at + 4 <= extraEnd; at += 4 + this.bytes.readUInt16LE(at + 2)) {
      if (this.bytes.readUInt16LE(at) !== 1) continue;
      let taken = 0;
      return values.map((value) => (value === IN_ZIP64 ? this.long(at + 4 + 8 * taken++) : value));
    }
    return values;
  }

  private long(at: number): number {
    return Number(this.bytes.readBigUInt64LE(at));
  }

  private unpack(name: string, entry: Entry): Buffer {
    if (entry.encrypted) throw new SkipError('password-protected');
    if (entry.method !== STORED && entry.method !== DEFLATED) {
      throw new SkipError(`unsupported format (zip compression method ${entry.method})`);
    }
    this.expanded += entry.size;
    if (this.expanded > LIMITS.expandedSize) {
      throw new SkipError(`over the expanded size limit of ${formatSize(LIMITS.expandedSize)}`);
    }
    const wrong = `damaged: ${name} does not match its stated size and checksum`;
    const { bytes } = this;
    let part: Buffer;
    try {
      const at = entry.headerAt;
      const start = at + 30 + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
      const packed = bytes.subarray(start, start + entry.packedSize);
      // One chunk of the final size spares a copy.
      const options = { maxOutputLength: entry.size + 1, chunkSize: entry.size + 64 };
      part = entry.method === STORED ? packed : inflateRawSync(packed, options);
    } catch (cause) {
      throw new SkipError(wrong, { cause });
    }
    if (part.length !== entry.size || (part.length > 0 && crc32(part) !== entry.checksum)) throw new SkipError(wrong);
    return part;
  }
}
