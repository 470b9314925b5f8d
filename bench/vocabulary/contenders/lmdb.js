import { join } from 'node:path';
import { open } from 'lmdb';
import { compare } from '../../../src/storage/bytes.js';

const APPEND = { append: true };

class LmdbStore {
  constructor(folder) {
    // Without overlapping syncs, a commit returns once its pages and then its meta page are on disk.
    this.db = open({
      path: join(folder, 'data.mdb'),
      keyEncoding: 'binary',
      encoding: 'binary',
      pageSize: 4096,
      overlappingSync: false,
    });
  }

  write(changes, options) {
    const { db } = this;
    db.transactionSync(() => {
      for (const { key, value } of changes) {
        if (value === undefined) db.removeSync(key);
        else db.putSync(key, value, options);
      }
    });
  }

  load(changes) {
    this.write(changes, APPEND);
  }

  /** The fastest read that the package has: it reuses one buffer and decodes nothing. */
  get(key) {
    return this.db.getBinaryFast(key);
  }

  scan(prefix, visit) {
    for (const { key, value } of this.db.getRange(prefix.length > 0 ? { start: prefix } : {})) {
      if (compare(key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length) !== 0) break;
      visit(key, value);
    }
  }

  shape() {
    const { pageSize, treeDepth, treeBranchPageCount, treeLeafPageCount } = this.db.getStats();
    return { bytes: (treeBranchPageCount + treeLeafPageCount) * pageSize, height: treeDepth };
  }

  close() {
    this.db.close();
  }
}

export const lmdb = { name: 'LMDB', open: (folder) => new LmdbStore(folder) };
