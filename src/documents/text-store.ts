// The tree of chunks: last document:4 piece:4 -> position, length, checksum:4.
import { corrupt } from '../errors.js';
import type { BTree } from '../index/btree.js';
import { Entries } from '../index/entries.js';
import type { TreeWriter } from '../index/tree-writer.js';
import { ByteReader, ByteWriter, concat, numberKey } from '../storage/bytes.js';
import { Cache } from '../storage/cache.js';
import { checksumOf, type DataFile } from '../storage/data-file.js';
import { type Chunk, CHUNK_BYTES, decodeChunk, encodeChunk, expand, placesIn } from './chunks.js';
import type { LoggedDocuments } from './logged-documents.js';
import { StoredDocument } from './stored-document.js';

const CACHE_BYTES = 4 << 20;

function chunkKey(doc: number, piece: number): Uint8Array {
  return concat(numberKey(doc, 4), numberKey(piece, 4));
}

export interface ChunkPointer {
  readonly position: number;
  readonly length: number;
  readonly checksum: number;
}

export function readChunkPointer(value: Uint8Array): ChunkPointer {
  const reader = new ByteReader(value);
  return { position: reader.varint(), length: reader.varint(), checksum: reader.uint32() };
}

/** Writes chunks, whose documents count from `base`, at `position` in the file. Returns where they end. */
export function appendChunks(
  file: DataFile,
  position: number,
  tree: TreeWriter,
  chunks: Chunk[],
  base: number,
): number {
  const entries = new Entries();
  const pointer = new ByteWriter();
  for (const chunk of chunks) {
    const bytes = encodeChunk(chunk, base);
    pointer.length = 0;
    pointer.varint(position);
    pointer.varint(bytes.length);
    pointer.uint32(checksumOf(bytes));
    entries.add(chunkKey(base + chunk.firstDoc + chunk.count - 1, chunk.piece), pointer.view());
    file.write(bytes, position);
    position += bytes.length;
  }
  tree.apply(entries);
  return position;
}

/** The stored documents of one commit. */
export class TextStore {
  /** By their position in the file; or, in the log, by their bytes. */
  private readonly expanded: Cache<number | Uint8Array, { chunk: Chunk; bytes: Uint8Array }>;

  /** The file only grows, so the chunks of `earlier`, of an earlier commit, are still there. */
  constructor(
    readonly file: DataFile,
    private readonly tree: BTree,
    private readonly logged: LoggedDocuments,
    earlier?: TextStore,
  ) {
    this.expanded = earlier?.expanded ?? new Cache(CACHE_BYTES);
  }

  document(doc: number): StoredDocument {
    const { source, length } = this.locate(doc);
    return new StoredDocument(source, length);
  }

  /** A stored document, undecoded. */
  bytes(doc: number): Uint8Array {
    const { source, length } = this.locate(doc);
    return source(0, length);
  }

  chunkAt({ position, length, checksum }: ChunkPointer): Chunk {
    const bytes = new Uint8Array(length);
    this.file.readChecked(bytes, position, checksum);
    return decodeChunk(bytes);
  }

  private locate(doc: number): { source: (from: number, to: number) => Uint8Array; length: number } {
    const { chunk, bytes } = this.piece(doc, 0);
    const { start, length } = placesIn(bytes, doc - chunk.firstDoc + 1).at(-1)!;
    const source = (from: number, to: number): Uint8Array => {
      if (start + to <= bytes.length) return bytes.subarray(start + from, start + to);
      const range = new ByteWriter(to - from);
      for (let at = start + from; at < start + to; at = start + from + range.length) {
        const piece = this.piece(doc, Math.floor(at / CHUNK_BYTES)).bytes;
        range.append(piece, at % CHUNK_BYTES, Math.min(CHUNK_BYTES, (at % CHUNK_BYTES) + start + to - at));
      }
      return range.bytes;
    };
    return { source, length };
  }

  private piece(doc: number, piece: number): { chunk: Chunk; bytes: Uint8Array } {
    const { base, chunks } = this.logged;
    const logged =
      doc >= base && chunks.find((chunk) => doc < base + chunk.firstDoc + chunk.count && chunk.piece === piece);
    if (logged) return this.expand(logged.compressed, () => ({ ...logged, firstDoc: base + logged.firstDoc }));
    const cursor = this.tree.seek(chunkKey(doc, piece));
    if (!cursor.valid) throw corrupt(`document ${doc} has no stored text`);
    const pointer = readChunkPointer(cursor.value());
    return this.expand(pointer.position, () => this.chunkAt(pointer));
  }

  private expand(key: number | Uint8Array, read: () => Chunk): { chunk: Chunk; bytes: Uint8Array } {
    let found = this.expanded.get(key);
    if (found === undefined) {
      const chunk = read();
      this.expanded.set(key, (found = { chunk, bytes: expand(chunk) }), 2 * CHUNK_BYTES);
    }
    return found;
  }
}
