import { expand } from '../documents/chunks.js';
import { LENGTH_OF_CODE } from '../documents/columns.js';
import { recordCount, recordIn } from '../documents/record-groups.js';
import { readRecord } from '../documents/records.js';
import { readChunkPointer } from '../documents/text-store.js';
import { codeOf, corrupt, damageIn, IrError } from '../errors.js';
import { surveyTree } from '../index/survey.js';
import { readUnusedBlock } from '../postings/list-space.js';
import { numberInKey } from '../storage/bytes.js';
import { emptyLog } from '../storage/commit-log.js';
import { readFreePages } from '../storage/page-writer.js';
import { ListChecker } from './check-lists.js';
import { checkLogged } from './check-logged.js';
import { needsCompaction } from './compact.js';
import type { Location } from './folder.js';
import { type TreeName, TREES } from './manifest.js';
import { Reader } from './reader.js';
import { Snapshot } from './snapshot.js';
import type { CheckReport } from './types.js';

const MAX_PROBLEMS = 100;
const OVERDUE =
  'Compaction is overdue: the automatic one failed, was cut short or is still running; "ir compact" does it, or names the cause.';

/** Verifies the newest commit, through a reader of its own that has nothing cached. It goes on after damage. */
export function check(location: Location): CheckReport {
  const reader = new Reader(location);
  let held: ReturnType<Reader['hold']> | undefined;
  try {
    const { snapshot, claimed } = (held = reader.hold());
    const report = new Checker(snapshot).run();
    if (!report.ok && !claimed && reader.hasMovedFrom(snapshot)) {
      throw new IrError(
        'BUSY',
        'The index changed during the check, which cannot hold it without write access; try again.',
      );
    }
    if (reader.commits.invalidCopies > 0) {
      report.notes.push('A copy of a commit record is damaged or half written; the next two commits replace it.');
    }
    if (!reader.logFile.isIntact(snapshot.log) && !reader.hasMovedFrom(snapshot))
      report.notes.push(
        'A copy of a commit in the log is damaged or half written; the next writer that closes mends it.',
      );
    return report;
  } finally {
    held?.release();
    reader.close();
  }
}

class Checker {
  /** What is damaged -> the first part of the index in which that showed. */
  private readonly problems = new Map<string, string>();
  private readonly owned: Uint8Array;
  private lists: ListChecker | undefined;
  private readonly met = { records: 0, ids: 0, storedBytes: 0, storedDocuments: 0, unusedBytes: 0 };

  /** The newest commit's checkpoint, which is what the trees and files hold. */
  private readonly snapshot: Snapshot;

  constructor(private readonly newest: Snapshot) {
    const { folder, generation, manifest, checkpoint } = newest;
    const snapshot = (this.snapshot = new Snapshot(folder, generation, manifest, emptyLog(checkpoint, 0)));
    this.owned = new Uint8Array(snapshot.manifest.pageCount + 1);
  }

  run(): CheckReport {
    const { snapshot } = this;
    const { manifest, generation } = snapshot;
    this.attempt('the settings or the lengths of documents', () => (this.lists = new ListChecker(snapshot)));
    this.attempt('the files', () => generation.verifiedSizes(manifest, snapshot.settings));
    for (const name of TREES) {
      surveyTree(snapshot.trees[name], {
        page: (page) => this.own(page),
        entry: (key, value) => this.entry(name, key, value),
        damage: (error) => this.note(`the ${name} tree`, error),
      });
    }
    this.attempt('the list of free pages', () => {
      for (const pages of readFreePages(generation.pages, manifest.freeList, (page) => this.own(page)).values()) {
        for (const page of pages) this.own(page);
        this.met.unusedBytes += pages.length * manifest.pageSize;
      }
    });
    // Damage hides what lies behind it, so sums mean something only without any.
    if (this.problems.size === 0) this.sums();
    if (this.problems.size === 0) this.attempt('the log', () => checkLogged(this.newest));
    const problems = [...this.problems].map(([damage, where]) => `In ${where}, ${damage}.`);
    if (problems.length > MAX_PROBLEMS)
      problems.splice(MAX_PROBLEMS, Infinity, `And ${problems.length - MAX_PROBLEMS} more.`);
    const checked = {
      documents: this.met.ids + this.newest.documents.liveCount - snapshot.documents.liveCount,
      lists: this.lists?.lists ?? 0,
      pages: manifest.pageCount,
      blocks: this.lists?.blocks.size ?? 0,
    };
    const ok = problems.length === 0;
    const overdue = ok && needsCompaction(manifest, snapshot.settings, this.met.unusedBytes);
    return { ok, problems, notes: overdue ? [OVERDUE] : [], checked };
  }

  private entry(tree: TreeName, key: Uint8Array, value: Uint8Array): void {
    const { met, lists } = this;
    if (tree === 'vocabulary' || tree === 'pending') {
      try {
        lists?.entry(key, value);
      } catch (error) {
        this.note(ListChecker.nameOf(key), error);
      }
    } else if (tree === 'unused') {
      const block = readUnusedBlock(key, value);
      lists?.block(block, block.freedBy === 0);
      if (lists) met.unusedBytes += this.snapshot.settings.table[block.sizeIndex][0];
    } else if (tree === 'records') this.records(numberInKey(key, 0, key.length), value);
    else if (tree === 'ids') met.ids++;
    else if (tree === 'chunks') this.chunk(numberInKey(key, 0, 4), value);
  }

  private records(lastDoc: number, value: Uint8Array): void {
    const { documents } = this.snapshot;
    const count = recordCount(value);
    this.met.records += count;
    for (let i = 0, doc = lastDoc - count + 1; i < count; i++, doc++) {
      const { id } = readRecord(recordIn(value, i));
      if (!documents.removed?.has(doc) && documents.find(id) !== doc)
        throw corrupt(`the id ${id} does not lead to its document`);
    }
  }

  private chunk(lastDoc: number, value: Uint8Array): void {
    const { documents } = this.snapshot;
    const pointer = readChunkPointer(value);
    this.met.storedBytes += pointer.length;
    try {
      const chunk = documents.store.chunkAt(pointer);
      if (chunk.firstDoc + chunk.count - 1 !== lastDoc || expand(chunk).length === 0)
        throw corrupt('a chunk is misplaced');
      if (chunk.piece === 0) this.met.storedDocuments += chunk.count;
    } catch (error) {
      this.note(`the stored text of ${documents.record(lastDoc).id} or the documents before it`, error);
    }
  }

  private sums(): void {
    const { met, snapshot } = this;
    const { totals, lengths, removed } = snapshot.documents;
    this.attempt('the postings file', () => this.lists?.tiling());
    this.attempt('the page file', () => {
      if (this.owned.includes(0, 1)) throw corrupt(`page ${this.owned.indexOf(0, 1)} is neither in use nor free`);
    });
    const found = {
      ...totals,
      count: met.records,
      removed: [...(removed ?? [])].length,
      storedBytes: met.storedBytes,
      textLength: 0,
      titleLength: 0,
      titled: 0,
      removedLength: 0,
    };
    for (let doc = 0; doc < totals.count; doc++) {
      const text = LENGTH_OF_CODE[lengths.text.at(doc)];
      const title = LENGTH_OF_CODE[lengths.title.at(doc)];
      found.textLength += text;
      found.titleLength += title;
      if (title > 0) found.titled++;
      if (removed?.has(doc)) found.removedLength += text;
    }
    this.attempt('the commit record', () => {
      const wrong = (Object.keys(found) as (keyof typeof found)[]).find((name) => found[name] !== totals[name]);
      if (wrong) throw corrupt(`the total "${wrong}" is ${totals[wrong]}, but the index has ${found[wrong]}`);
      if (met.ids !== snapshot.documents.liveCount)
        throw corrupt(`the number of documents is not that of the ${met.ids} ids`);
      if (snapshot.stores && met.storedDocuments !== totals.count) throw corrupt('some documents have no stored text');
    });
  }

  private own(page: number): void {
    if (this.owned[page] === 0) this.owned[page] = 1;
    else this.note('the page file', corrupt(`page ${page} has two owners, or lies past the end`));
  }

  private attempt(where: string, verify: () => void): void {
    try {
      verify();
    } catch (error) {
      this.note(where, error);
    }
  }

  private note(where: string, error: unknown): void {
    if (codeOf(error) !== 'CORRUPT') throw error;
    if (!this.problems.has(damageIn(error))) this.problems.set(damageIn(error), where);
  }
}
