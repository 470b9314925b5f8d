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

/** The intact chunks of a text file's first `size` bytes. After a damaged one, it looks for the next header. */
function* intactChunks(file: DataFile, size: number): Generator<Chunk> {
  for (let position = 0; position + CHUNK_HEADER <= size;) {
    const window = new Uint8Array(Math.min(MAX_CHUNK, size - position));
    if (file.readSome(window, position) < CHUNK_HEADER) return;
    const length = claimedLength(window);
    if (length >= CHUNK_HEADER && length <= window.length && isIntact(window.subarray(0, length))) {
      yield decodeChunk(window.subarray(0, length));
      position += length;
    } else {
      const next = Buffer.from(window.buffer).indexOf(CHUNK_MAGIC, 1);
      position += next > 0 ? next : window.length - CHUNK_MAGIC.length;
    }
  }
}

/** Every intact document of a text file, removed or not, in order. It needs no page of the index. */
export function* intactDocuments(file: DataFile, size: number): Generator<[doc: number, stored: StoredDocument]> {
  let first: Chunk | undefined;
  let pieces: Uint8Array[] = [];
  for (const chunk of intactChunks(file, size)) {
    if (chunk.piece === 0) [first, pieces] = [chunk, []];
    if (first?.firstDoc !== chunk.firstDoc || chunk.piece !== pieces.length) continue;
    pieces.push(expand(chunk));
    const places = placesIn(first, pieces[0]);
    if (places[0].start + places[0].length > chunk.piece * CHUNK_BYTES + pieces[chunk.piece].length) continue;
    const bytes = pieces.length === 1 ? pieces[0] : concat(...pieces);
    for (const [i, { start, length }] of places.entries()) {
      yield [first.firstDoc + i, new StoredDocument((from, to) => bytes.subarray(start + from, start + to), length)];
    }
  }
}
