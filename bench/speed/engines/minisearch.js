import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import MiniSearch from 'minisearch';

export function queryOf(operator, ...queries) {
  return { queries, combineWith: { OR: 'OR', NOT: 'AND_NOT' }[operator] ?? 'AND', prefix: operator === 'prefix' };
}

export function build(folder, documents) {
  const index = new MiniSearch({ fields: ['body'], tokenize: (text) => text.match(/[a-zA-Z0-9\x80-\uffff]+/g) ?? [] });
  index.addAll(documents.map((body, id) => ({ id, body })));
  writeFileSync(join(folder, 'index.json'), JSON.stringify(index), { flush: true });
  return {
    count: (query) => index.search(query).length,
    top: (query) => index.search(query).slice(0, 10).length,
    close() {},
  };
}
