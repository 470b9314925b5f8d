import type { Command } from 'commander';
import { notStored } from '../../engine/engine.js';
import { type Damaged, documentsWithoutCommit, type Rescued, storedDocuments } from '../../engine/rescue.js';
import type { Snapshot } from '../../engine/snapshot.js';
import { exportLine } from '../../engine/transfer.js';
import { codeOf } from '../../errors.js';
import { realDisk } from '../../storage/disk.js';
import { plural } from '../format.js';
import { indexFolder, reading } from '../open.js';
import { printError, printLines, printWarning, safe } from '../output.js';
import { addCommand, type CommonOptions, FAILURE } from '../program.js';

function documentsOf(snapshot: Snapshot): Iterable<Rescued | Damaged> {
  const { documents } = snapshot;
  if (documents.totals.count > 0 && !documents.haveText) throw notStored();
  return storedDocuments(snapshot);
}

function* lines(documents: Iterable<Rescued | Damaged>): Generator<string> {
  let lost = 0;
  let doubtful = 0;
  for (const stored of documents) {
    if ('damaged' in stored) {
      printWarning(`skipped ${stored.damaged}: its stored text is damaged`);
      lost++;
    } else {
      yield safe(exportLine(stored.input));
      if (!stored.surelyLive) doubtful++;
    }
  }
  if (lost > 0) printError(`The export lacks ${plural(lost, 'damaged document')}; it has all the others.`);
  if (doubtful > 0) {
    printError(
      `Damage hides whether ${plural(doubtful, 'exported document')} had been removed or replaced; "ir import" keeps the last with each id.`,
    );
  }
  if (lost + doubtful > 0) process.exitCode = FAILURE;
}

function* asArray(items: Iterable<string>): Generator<string> {
  let before = '[';
  for (const item of items) {
    yield before + item;
    before = ',';
  }
  yield before === '[' ? '[]' : ']';
}

export function register(program: Command): void {
  addCommand(program, 'export', 'print every stored document as JSON Lines', [
    ['ir export > backup.jsonl', '"ir import" restores it'],
  ])
    .option('--json', 'print one JSON array instead')
    .action(async (flags: CommonOptions) => {
      const print = (documents: Iterable<Rescued | Damaged>): void =>
        printLines(flags.json ? asArray(lines(documents)) : lines(documents));
      try {
        await reading(flags, (engine) => engine.readHeld((snapshot) => print(documentsOf(snapshot))));
      } catch (error) {
        // Printing works around damage, so this is an index that cannot be opened.
        if (codeOf(error) === 'CORRUPT') print(documentsWithoutCommit({ disk: realDisk, folder: indexFolder(flags) }));
        throw error;
      }
    });
}
