import { join } from 'node:path';
import Database from 'better-sqlite3';
import { NEAR_DISTANCE } from '../workload.js';

export function queryOf(operator, a, b) {
  const special = {
    term: `"${a}"`,
    phrase: `"${a} ${b}"`,
    NEAR: `NEAR("${a}" "${b}", ${NEAR_DISTANCE})`,
    prefix: `"${a}"*`,
  };
  return special[operator] ?? `"${a}" ${operator} "${b}"`;
}

export function build(folder, documents) {
  const db = new Database(join(folder, 'index.db'));
  // Without this, the file would keep the pages that `optimize` frees.
  db.pragma('auto_vacuum = FULL');
  db.exec("CREATE VIRTUAL TABLE t USING fts5(body, content='', tokenize='ascii')");
  const insert = db.prepare('INSERT INTO t(rowid, body) VALUES (?, ?)');
  db.transaction(() => {
    documents.forEach((body, i) => insert.run(i, body));
    db.exec("INSERT INTO t(t) VALUES ('optimize')");
  })();
  const count = db.prepare('SELECT count(*) FROM t WHERE t MATCH ?').pluck();
  const top = db.prepare('SELECT rowid FROM t WHERE t MATCH ? ORDER BY bm25(t) LIMIT 10').pluck();
  return {
    count: (query) => count.get(query),
    top: (query) => top.all(query).length,
    commitOne: (id, body) => insert.run(id, body),
    close: () => db.close(),
  };
}
