import type { Command } from 'commander';
import { notStored } from '../../engine/engine.js';
import type { Snapshot } from '../../engine/snapshot.js';
import { exportLine, storedDocuments } from '../../engine/transfer.js';
import { plural } from '../format.js';
import { reading } from '../open.js';
import { printError, printLines, printWarning, safe } from '../output.js';
import { addCommand, type CommonOptions, FAILURE } from '../program.js';

function* lines(snapshot: Snapshot): Generator<string> {
  // The totals tell this without the settings, whose page may be the damaged one.
  const { count, storedBytes } = snapshot.manifest.totals;
  if (count > 0 && storedBytes === 0) throw notStored();
  let lost = 0;
  for (const stored of storedDocuments(snapshot)) {
    if ('damaged' in stored) printWarning(`skipped ${stored.damaged}: its stored text is damaged`);
    else yield safe(exportLine(stored));
    lost += 'damaged' in stored ? 1 : 0;
  }
  if (lost === 0) return;
  printError(`The export lacks ${plural(lost, 'damaged document')}; it has all the others.`);
  process.exitCode = FAILURE;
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
    .action((flags: CommonOptions) =>
      reading(flags, (engine) =>
        engine.readHeld((snapshot) => printLines(flags.json ? asArray(lines(snapshot)) : lines(snapshot))),
      ),
    );
}
