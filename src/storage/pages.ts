import { checkTime } from './deadline.js';
import { type ByteReader, ByteWriter, copy, uint32At } from './bytes.js';
import { Cache } from './cache.js';
import type { DataFile } from './data-file.js';
import { ReadAhead } from './read-ahead.js';

/** A pointer to a page. It carries the checksum, so a stale or misplaced page is caught like a damaged one. */
export interface PageRef {
  readonly page: number;
  readonly checksum: number;
}

/** Pages are numbered from 1. */
export const NO_PAGE: PageRef = { page: 0, checksum: 0 };
export const REF_BYTES = 8;

export function refAt(bytes: Uint8Array, at: number): PageRef {
  return { page: uint32At(bytes, at), checksum: uint32At(bytes, at + 4) };
}

export function readRef(reader: ByteReader): PageRef {
  return refAt(reader.bytes, reader.skip(REF_BYTES));
}

export function writeRef(writer: ByteWriter, ref: PageRef): void {
  writer.uint32(ref.page);
  writer.uint32(ref.checksum);
}

export interface PageSource {
  readonly pageSize: number;
  /** The page's bytes, which never change. Throws if they fail the checksum. */
  read(page: number, checksum: number): Uint8Array;
  /** As `read`, but it may fill and return `scratch`. */
  skim?(page: number, checksum: number, scratch: Uint8Array): Uint8Array;
}

/** Pages are copied on write: a changed page gets a new number. */
export interface PageStore extends PageSource {
  /** Stores a full page and takes ownership of `bytes`. */
  write(bytes: Uint8Array): PageRef;
  free(page: number): void;
}

/** A writer passes through the pages in order, while a reader comes back to them. */
export const CACHE_BYTES = { write: 16 << 20, read: 64 << 20 };

/** The page file, read through a bounded cache. */
export class PageFile implements PageSource {
  /** How many pages have been asked for, cached or not. */
  visits = 0;
  private readonly skimmed = new Set<number>();
  private ahead: ReadAhead | undefined;
  private readonly cache: Cache<number, { bytes: Uint8Array; checksum: number }>;

  constructor(
    readonly file: DataFile,
    readonly pageSize: number,
    private readonly cacheBytes = CACHE_BYTES.read,
  ) {
    this.cache = new Cache(cacheBytes);
  }

  read(page: number, checksum: number): Uint8Array {
    checkTime();
    this.visits++;
    const cached = this.cache.get(page);
    if (cached !== undefined && cached.checksum === checksum) return cached.bytes;
    const bytes = new Uint8Array(this.pageSize);
    this.file.readChecked(bytes, (page - 1) * this.pageSize, checksum);
    this.cache.set(page, { bytes, checksum }, this.pageSize);
    return bytes;
  }

  /** New memory costs more than the read, so a page is cached only once it is skimmed again. */
  skim(page: number, checksum: number, scratch: Uint8Array): Uint8Array {
    if (this.skimmed.delete(page) || this.cache.get(page) !== undefined) return this.read(page, checksum);
    checkTime();
    this.visits++;
    // A walk over more than the cache holds would only empty it.
    if (this.skimmed.size * this.pageSize >= this.cacheBytes) this.skimmed.clear();
    this.skimmed.add(page);
    (this.ahead ??= new ReadAhead(this.file)).readChecked(scratch, (page - 1) * this.pageSize, checksum);
    return scratch;
  }

  write({ page, checksum }: PageRef, bytes: Uint8Array): void {
    this.file.write(bytes, (page - 1) * this.pageSize);
    this.cache.set(page, { bytes, checksum }, this.pageSize);
  }

  evict(page: number): void {
    this.cache.delete(page);
  }

  evictAll(): void {
    this.cache.clear();
  }
}

/** Bytes too many for one page, in pages that each start with a pointer to the next. */
export interface Chain {
  readonly first: PageRef;
  readonly length: number;
}

export const NO_CHAIN: Chain = { first: NO_PAGE, length: 0 };

export function readChainPointer(reader: ByteReader): Chain {
  return { first: readRef(reader), length: reader.varint() };
}

export function writeChainPointer(writer: ByteWriter, chain: Chain): void {
  writeRef(writer, chain.first);
  writer.varint(chain.length);
}

export function chainPageCount(length: number, pageSize: number): number {
  return Math.ceil(length / (pageSize - REF_BYTES));
}

export function writeChain(pages: Pick<PageStore, 'pageSize' | 'write'>, bytes: Uint8Array): Chain {
  const room = pages.pageSize - REF_BYTES;
  let next = NO_PAGE;
  // Back to front, because a page holds the checksum of the next.
  for (let i = chainPageCount(bytes.length, pages.pageSize) - 1; i >= 0; i--) {
    const page = new ByteWriter(pages.pageSize);
    writeRef(page, next);
    page.append(bytes, i * room, Math.min(bytes.length, (i + 1) * room));
    next = pages.write(page.bytes);
  }
  return { first: next, length: bytes.length };
}

/** The chain's bytes. `visit` is told of each page after it has been read. */
export function readChain(pages: PageSource, chain: Chain, visit?: (page: number) => void): Uint8Array {
  const bytes = new Uint8Array(chain.length);
  for (let at = 0, ref = chain.first; at < chain.length;) {
    const page = pages.read(ref.page, ref.checksum);
    at = copy(page, REF_BYTES, Math.min(page.length, REF_BYTES + chain.length - at), bytes, at);
    visit?.(ref.page);
    ref = refAt(page, 0);
  }
  return bytes;
}
