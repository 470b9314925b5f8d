import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { typedError } from '../../engine/engine.js';
import { holdsIndex, noIndex } from '../../engine/folder.js';
import { Claims } from '../../storage/claims.js';
import { realDisk } from '../../storage/disk.js';
import { indexFolder } from '../open.js';
import { printJson, printLines } from '../output.js';
import { addCommand, type CommonOptions, JSON_FLAG } from '../program.js';

function clearClaims(folder: string): { host: string; pid: number }[] {
  try {
    // A writer may have died before its index came to exist.
    if (!holdsIndex({ disk: realDisk, folder }) && !existsSync(folder)) throw noIndex(folder);
    return new Claims(realDisk, folder).clearUnknown().map(({ host, pid }) => ({ host, pid }));
  } catch (error) {
    throw typedError(error, folder);
  }
}

export function register(program: Command): void {
  addCommand(program, 'unlock', 'clear a claim left by a process on another host or in another container', [
    ['ir unlock', 'only when that process is surely gone: two writers damage an index'],
  ])
    .option(...JSON_FLAG)
    .action((flags: CommonOptions) => {
      const cleared = clearClaims(indexFolder(flags));
      if (flags.json) printJson({ cleared });
      else if (cleared.length === 0) printLines(['The index has no claim to clear.']);
      else printLines(cleared.map(({ host, pid }) => `Cleared the claim of process ${pid} on ${host}.`));
    });
}
