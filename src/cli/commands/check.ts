import type { Command } from 'commander';
import type { CheckReport } from '../../engine/types.js';
import { codeOf, damageIn } from '../../errors.js';
import { plural } from '../format.js';
import { reading } from '../open.js';
import { printError, printJson, printLines, printNote, safe } from '../output.js';
import { addCommand, type CommonOptions, FAILURE, JSON_FLAG } from '../program.js';

function unopenable(error: unknown): CheckReport {
  if (codeOf(error) !== 'CORRUPT') throw error;
  const problems = [`The index cannot be opened: ${damageIn(error)}.`];
  return { ok: false, problems, notes: [], checked: { documents: 0, lists: 0, pages: 0, blocks: 0 } };
}

export function register(program: Command): void {
  addCommand(program, 'check', 'verify every structure and checksum', [
    ['ir check', 'exits with 2 if anything is damaged'],
  ])
    .option(...JSON_FLAG)
    .action(async (flags: CommonOptions) => {
      const report = await reading(flags, (engine) => engine.check()).catch(unopenable);
      const { documents, lists, pages, blocks } = report.checked;
      const sound = `The index is sound: ${plural(documents, 'document')}, ${plural(lists, 'list')}, ${plural(pages, 'page')} and ${plural(blocks, 'block')}.`;
      if (!report.ok) process.exitCode = FAILURE;
      if (flags.json) printJson(report);
      else printLines(report.ok ? [sound] : report.problems.map(safe));
      for (const note of report.notes) printNote(note);
      if (report.ok) return;
      const remedy = pages > 0 ? '"ir index --rebuild" reads its files again' : 'a new index must take its place';
      printError(`The index is damaged; "ir export" rescues its intact documents, and ${remedy}.`);
    });
}
