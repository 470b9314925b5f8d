import { unlessDamaged } from '../errors.js';
import { concat } from '../storage/bytes.js';
import type { DataFile } from '../storage/data-file.js';
import {
  type Chunk,
  CHUNK_BYTES,
  CHUNK_HEADER,
  CHUNK_MAGIC,
  claimedLength,
  decodeChunk,
  expand,
  isIntact,
  placesIn,
} from './chunks.js';
import { StoredDocument } from './stored-document.js';

const MAX_CHUNK = 2 * CHUNK_BYTES;

function readable(file: DataFile, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  file.readAroundFaults(bytes, position);
  return bytes;
}

/** The intact chunks of a text file's first `size` bytes. After a damaged one, it looks for the next header. */
export function* intactChunks(file: DataFile, size: number): Generator<Chunk> {
  const end = Math.min(size, unlessDamaged(() => file.stat().size) ?? 0);
  for (let position = 0; position + CHUNK_HEADER <= end;) {
    const room = Math.min(MAX_CHUNK, end - position);
    const length = claimedLength(readable(file, position, CHUNK_HEADER));
    const bytes = length >= CHUNK_HEADER && length <= room ? readable(file, position, length) : undefined;
    if (bytes !== undefined && isIntact(bytes)) {
      yield decodeChunk(bytes);
      position += length;
    } else {
      const next = Buffer.from(readable(file, position, room).buffer).indexOf(CHUNK_MAGIC, 1);
      position += next > 0 ? next : room - CHUNK_MAGIC.length;
    }
  }
}

/** Every document that is whole in these chunks, removed or not, in order. It needs no page of the index. */
export function* intactDocuments(chunks: Iterable<Chunk>): Generator<[doc: number, stored: StoredDocument]> {
  let first: Chunk | undefined;
  let pieces: Uint8Array[] = [];
  for (const chunk of chunks) {
    if (chunk.piece === 0) [first, pieces] = [chunk, []];
    if (first?.firstDoc !== chunk.firstDoc || chunk.piece !== pieces.length) continue;
    pieces.push(expand(chunk));
    const places = placesIn(pieces[0], first.count);
    if (places[0].start + places[0].length > chunk.piece * CHUNK_BYTES + pieces[chunk.piece].length) continue;
    const bytes = pieces.length === 1 ? pieces[0] : concat(...pieces);
    for (const [i, { start, length }] of places.entries()) {
      yield [first.firstDoc + i, new StoredDocument((from, to) => bytes.subarray(start + from, start + to), length)];
    }
  }
}
