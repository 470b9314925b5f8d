import type { Command } from 'commander';
import type { Engine } from '../../engine/engine.js';
import { bytesOf } from '../../engine/stats.js';
import { formatBytes, plural } from '../format.js';
import { changing } from '../open.js';
import { printJson, printLines } from '../output.js';
import { addCommand, type CommonOptions, JSON_FLAG } from '../program.js';
import { readTable } from '../table-option.js';

export function register(program: Command): void {
  addCommand(program, 'compact', 'purge removed documents and give space back', [
    ['ir compact', 'searches go on meanwhile'],
    ['ir compact --table gf-4', 'also change the size table'],
  ])
    .option('--table <name|file>', "the allocator's size table from now on")
    .option(...JSON_FLAG)
    .action(async (flags: CommonOptions & { table?: string }) => {
      const table = flags.table === undefined ? undefined : readTable(flags.table).rows;
      const report = await changing(flags, async (engine: Engine) => {
        const purged = engine.read(({ documents }) => documents.totals.removed);
        const bytesBefore = engine.read(bytesOf).total;
        await engine.compact({ table });
        return { purged, bytesBefore, bytesAfter: engine.read(bytesOf).total };
      });
      const sizes = `${formatBytes(report.bytesBefore)} to ${formatBytes(report.bytesAfter)}`;
      if (flags.json) printJson(report);
      else printLines([`Purged ${plural(report.purged, 'removed document')}; the index went from ${sizes}.`]);
    });
}
