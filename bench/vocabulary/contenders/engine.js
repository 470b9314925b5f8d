import { Entries } from '../../../src/index/entries.js';
import { sorted } from '../../../src/index/sort.js';
import { surveyTree } from '../../../src/index/survey.js';
import { TreeWriter } from '../../../src/index/tree-writer.js';
import { ByteWriter } from '../../../src/storage/bytes.js';
import { PageWriter } from '../../../src/storage/page-writer.js';
import { NO_CHAIN, NO_PAGE, PageFile, writeChainPointer, writeRef } from '../../../src/storage/pages.js';
import { Files, Pager } from './pager.js';

export function entriesOf(changes, entries = new Entries()) {
  for (const { key, value } of changes) {
    if (value === undefined) entries.addRemoval(key);
    else entries.add(key, value);
  }
  return entries;
}

/** The engine's own storage: pages copied on write, its cache, its free list and its commit. */
function engineStorage(folder, pageSize, cacheBytes) {
  const files = new Files(folder);
  const pages = new PageFile(files.pages, pageSize, cacheBytes);
  const writer = new PageWriter(pages, { pageCount: 0, freeList: NO_CHAIN });
  const commit = (root) => {
    const { pageCount, freeList } = writer.finish(files.commits + 1);
    const record = new ByteWriter();
    writeRef(record, root);
    writeChainPointer(record, freeList);
    record.varint(pageCount);
    files.commit(record.view());
    writer.reuseThrough(files.commits - 1);
  };
  return { files, pages, writer, commit };
}

function pagerStorage(folder, pageSize) {
  const pages = new Pager(folder, pageSize);
  return { files: pages.files, pages, writer: pages, commit: () => pages.commit() };
}

class EngineStore {
  constructor(storage, interval, batch) {
    this.storage = storage;
    this.pages = storage.pages;
    this.batch = batch;
    this.tree = new TreeWriter(storage.writer, NO_PAGE, interval);
  }

  write(changes) {
    for (let from = 0; from < changes.length; from += this.batch) {
      this.tree.apply(sorted(entriesOf(changes.slice(from, from + this.batch))));
    }
    this.storage.commit(this.tree.root);
  }

  load(changes) {
    this.tree.apply(entriesOf(changes));
    this.storage.commit(this.tree.root);
  }

  get(key) {
    return this.tree.get(key);
  }

  scan(prefix, visit) {
    for (const cursor = this.tree.seek(prefix); cursor.startsWith(prefix); cursor.next()) {
      visit(cursor.key(), cursor.value());
    }
  }

  shape() {
    const { height, pages, separatorLength, levels } = surveyTree(this.tree);
    const { pages: leaves, fill } = levels.at(-1) ?? { pages: 0 };
    return { bytes: pages * this.pages.pageSize, height, pages, branches: pages - leaves, fill, separatorLength };
  }

  close() {
    this.storage.files.close();
  }
}

/**
 * The engine's tree. It sorts and applies `batch` changes at a time. With `onPager` it lies on the variants' pages,
 * whose cache can be replaced.
 */
export function engineTree(name, { pageSize = 4096, interval, batch = Infinity, cacheBytes, onPager } = {}) {
  const storageIn = onPager ? pagerStorage : engineStorage;
  return {
    name,
    pageSize,
    open: (folder) => new EngineStore(storageIn(folder, pageSize, cacheBytes), interval, batch),
  };
}
