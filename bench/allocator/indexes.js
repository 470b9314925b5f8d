// Builds indexes through the library, and measures them through the command, as a user would.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openIndex } from '../../dist/lib/library.js';
import { BENCH_FOLDER } from '../support/install.js';

export function irJson(...args) {
  const command = [join(BENCH_FOLDER, '../dist/bin/ir.cjs'), ...args, '--json'];
  return JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

/** Runs `use` with a folder that is deleted afterwards. */
export async function inScratch(use) {
  const folder = mkdtempSync(join(tmpdir(), 'ir-allocator-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Indexes `documents` in equal commits, and returns the live report with `blocks`, `indexBytes` and `compacted`. */
export async function build(folder, documents, commits, options = {}) {
  const index = await openIndex(folder, { write: true, ...options });
  // A compaction starts a postings file with a new name.
  const postingsFile = () => readdirSync(folder).find((name) => name.includes('postings'));
  const first = postingsFile();
  for (let commit = 1, at = 0; commit <= commits; commit++) {
    for (; at < (documents.length * commit) / commits; at++) index.add({ id: String(at), body: documents[at] });
    await index.commit();
  }
  await index.close();
  const live = irJson('fragmentation', '--index', folder);
  return {
    ...live,
    blocks: live.sizes.reduce((sum, row) => sum + row.blocks, 0),
    indexBytes: irJson('stats', '--index', folder).bytes.total,
    compacted: postingsFile() !== first,
  };
}
