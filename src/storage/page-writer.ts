import { unlessDamaged } from '../errors.js';
import { ByteReader, ByteWriter } from './bytes.js';
import { checksumOf } from './data-file.js';
import {
  type Chain,
  chainPageCount,
  type PageFile,
  type PageRef,
  type PageSource,
  type PageStore,
  readChain,
  writeChain,
} from './pages.js';

/** What a commit records about the page file. */
export interface PageState {
  readonly pageCount: number;
  readonly freeList: Chain;
}

/** Unused pages by the commit that freed them. Under 0 are those that no reader can reach. */
type FreePages = Map<number, number[]>;

/** The free list of a commit. `visit` is told of the pages that hold the list itself. */
export function readFreePages(pages: PageSource, list: Chain, visit: (page: number) => void): FreePages {
  const free: FreePages = new Map();
  const reader = new ByteReader(readChain(pages, list, visit));
  for (let groups = reader.done ? 0 : reader.varint(); groups > 0; groups--) {
    let page = 0;
    free.set(
      reader.varint(),
      Array.from({ length: reader.varint() }, () => (page += reader.varint())),
    );
  }
  return free;
}

/** The pages that `commit` freed, from its own free list. Undefined if that cannot be read. */
export function freedBy(pages: PageSource, list: Chain, commit: number): number[] | undefined {
  return unlessDamaged(() => readFreePages(pages, list, () => {}).get(commit));
}

function encodeFreePages(free: FreePages): ByteWriter {
  const writer = new ByteWriter();
  writer.varint(free.size);
  for (const [commit, pages] of free) {
    writer.varint(commit);
    writer.varint(pages.length);
    let previous = 0;
    for (const page of Uint32Array.from(pages).sort()) {
      writer.varint(page - previous);
      previous = page;
    }
  }
  return writer;
}

/** Hands out pages to a writer, and never one that the last commit or a claimed older one can reach. */
export class PageWriter implements PageStore {
  readonly pageSize: number;
  private pageCount: number;
  private readonly resting: FreePages;
  private reusable: number[] = [];
  /** Pages of the last commit that this one drops. */
  private dropped: number[] = [];
  /** Pages written since the last commit. */
  private readonly fresh = new Set<number>();

  constructor(
    private readonly pages: PageFile,
    state: PageState,
  ) {
    this.pageSize = pages.pageSize;
    this.pageCount = state.pageCount;
    this.resting = readFreePages(pages, state.freeList, (page) => this.dropped.push(page));
  }

  /** How many pages hold nothing of the newest state. */
  get unusedPages(): number {
    let count = this.reusable.length + this.dropped.length;
    for (const pages of this.resting.values()) count += pages.length;
    return count;
  }

  get usedPages(): number {
    return this.pageCount - this.unusedPages;
  }

  /** Allows the reuse of pages that were freed by `commit` or before it. */
  reuseThrough(commit: number): void {
    for (const [freedBy, pages] of this.resting) {
      if (freedBy > commit) continue;
      this.reusable = this.reusable.concat(pages);
      this.resting.delete(freedBy);
    }
    // Lowest first, so that neighbours go out in one write.
    this.reusable.sort((a, b) => b - a);
  }

  read(page: number, checksum: number): Uint8Array {
    return this.pages.read(page, checksum);
  }

  write(bytes: Uint8Array): PageRef {
    const page = this.take();
    this.fresh.add(page);
    return this.writeAt(page, bytes);
  }

  free(page: number): void {
    (this.fresh.delete(page) ? this.reusable : this.dropped).push(page);
    this.pages.evict(page);
  }

  /** Saves the free list as the last step of `commit`. */
  finish(commit: number): PageState {
    this.resting.set(commit, this.dropped);
    const encode = (): ByteWriter => encodeFreePages(new Map([[0, this.reusable], ...this.resting]));
    // The list's own pages come out of the list. That only shortens it, so it is padded to its first length.
    const length = encode().length;
    const own = Array.from({ length: chainPageCount(length, this.pageSize) }, () => this.take());
    const list = new Uint8Array(length);
    list.set(encode().view());
    let unwritten = own.length;
    const write = (bytes: Uint8Array): PageRef => this.writeAt(own[--unwritten], bytes);
    const freeList = writeChain({ pageSize: this.pageSize, write }, list);
    this.dropped = own;
    this.fresh.clear();
    return { pageCount: this.pageCount, freeList };
  }

  private take(): number {
    return this.reusable.pop() ?? ++this.pageCount;
  }

  private writeAt(page: number, bytes: Uint8Array): PageRef {
    const ref = { page, checksum: checksumOf(bytes) };
    this.pages.write(ref, bytes);
    return ref;
  }
}
