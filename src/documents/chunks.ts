// The text file is a sequence of compressed chunks. A chunk holds some whole documents, or one piece of a large one:
//
//   "irtx" checksum:4 length:4 first document:4 documents:4 piece:4 | Brotli: (length, stored document)...
//
// A chunk describes itself, so that documents can be rescued even when every page that points to it is damaged.
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { ByteReader, ByteWriter, plain, uint32At, utf8, viewOf } from '../storage/bytes.js';
import { checksumOf } from '../storage/data-file.js';
import { uninterrupted } from '../storage/thread-stop.js';

/** A chunk is closed at this many bytes, and each piece but a document's last has exactly this many. */
export const CHUNK_BYTES = 1 << 15;
export const CHUNK_MAGIC = utf8('irtx');
export const CHUNK_HEADER = 24;
const CHECKED_FROM = 8;

export interface Chunk {
  readonly firstDoc: number;
  readonly count: number;
  readonly piece: number;
  readonly compressed: Uint8Array;
}

export function encodeChunk({ firstDoc, count, piece, compressed }: Chunk, base: number): Uint8Array {
  const out = new ByteWriter(CHUNK_HEADER + compressed.length);
  out.append(CHUNK_MAGIC);
  for (const number of [0, out.bytes.length, base + firstDoc, count, piece]) out.uint32(number);
  out.append(compressed);
  viewOf(out.bytes).setUint32(CHUNK_MAGIC.length, checksumOf(out.bytes.subarray(CHECKED_FROM)), true);
  return out.bytes;
}

/** The length that a chunk's header claims. */
export function claimedLength(header: Uint8Array): number {
  return uint32At(header, CHECKED_FROM);
}

export function isIntact(bytes: Uint8Array): boolean {
  return checksumOf(bytes.subarray(CHECKED_FROM)) === uint32At(bytes, CHUNK_MAGIC.length);
}

export function decodeChunk(bytes: Uint8Array): Chunk {
  const reader = new ByteReader(bytes, CHECKED_FROM + 4);
  return {
    firstDoc: reader.uint32(),
    count: reader.uint32(),
    piece: reader.uint32(),
    compressed: bytes.subarray(CHUNK_HEADER),
  };
}

export function expand(chunk: Chunk): Uint8Array {
  return plain(uninterrupted(() => brotliDecompressSync(chunk.compressed, { chunkSize: CHUNK_BYTES + 64 })));
}

/** Where the first `count` documents of a chunk's first piece start, and each one's length, which for a large one runs past the piece. */
export function placesIn(expanded: Uint8Array, count: number): { start: number; length: number }[] {
  const reader = new ByteReader(expanded);
  const places = [];
  while (places.length < count) {
    const length = reader.varint();
    places.push({ start: (reader.at += length) - length, length });
  }
  return places;
}

const COMPRESSION = {
  params: { [constants.BROTLI_PARAM_QUALITY]: 1, [constants.BROTLI_PARAM_LGWIN]: 16 },
  // Most chunks fit, and what does not is only joined from two buffers.
  chunkSize: CHUNK_BYTES / 2,
};

/** Packs successive documents, numbered from 0, into chunks. */
export class ChunkPacker {
  /** The size of `chunks`. */
  bytes = 0;
  private chunks: Chunk[] = [];
  private readonly open = new ByteWriter();
  private firstDoc = 0;
  private count = 0;

  /** Adds the document that is `parts` joined. */
  add(parts: Uint8Array[]): void {
    const { open } = this;
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    if (open.length + length + 8 > CHUNK_BYTES) this.close(0);
    this.count++;
    open.varint(length);
    let piece = 0;
    for (const part of parts) {
      for (let from = 0, to; from < part.length; from = to) {
        if (open.length === CHUNK_BYTES) this.compress(piece++);
        to = Math.min(part.length, from + CHUNK_BYTES - open.length);
        open.append(part, from, to);
      }
    }
    if (piece > 0) this.close(piece);
  }

  /** Closes the open chunk, and hands over all that are waiting. */
  take(): Chunk[] {
    this.close(0);
    const { chunks } = this;
    this.chunks = [];
    this.bytes = 0;
    return chunks;
  }

  private close(piece: number): void {
    if (this.count > 0) this.compress(piece);
    this.firstDoc += this.count;
    this.count = 0;
  }

  private compress(piece: number): void {
    // Copied, because the result is a view of a much larger buffer.
    const compressed = new Uint8Array(uninterrupted(() => brotliCompressSync(this.open.view(), COMPRESSION)));
    this.chunks.push({ firstDoc: this.firstDoc, count: this.count, piece, compressed });
    this.bytes += compressed.length;
    this.open.length = 0;
  }
}
