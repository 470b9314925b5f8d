// `ir index` and `ir compact` on ten hard-linked copies of the Linux sources, beside one.
import { linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesUnder, linuxSources } from '../../support/corpora.js';
import { fixed, table } from '../../support/table.js';
import { indexAnew, measureCommand } from '../processes.js';

const COPIES = 10;

export function tenfold({ work }) {
  const root = linuxSources();
  const files = filesUnder(root);
  // Reading every file once puts it in the system's cache.
  const bytes = files.reduce((sum, file) => sum + readFileSync(join(root, file)).length, 0);
  const folder = join(work, 'tenfold');
  const measure = (paths) => [indexAnew(paths, folder, 2), measureCommand('compact', '--index', folder)];
  // Links cannot leave their file system.
  const copies = mkdtempSync(`${root}-`);
  try {
    for (const file of files) {
      for (let copy = 0; copy < COPIES; copy++) {
        const link = join(copies, `${copy}`, file);
        mkdirSync(dirname(link), { recursive: true });
        linkSync(join(root, file), link);
      }
    }
    const [one, all] = [root, copies].map(measure);
    const cell = ({ seconds, peak }) => `${fixed(seconds)} s, ${fixed(peak)} MB`;
    const size = `${fixed(COPIES * files.length)} files, ${fixed((COPIES * bytes) / 1e9, 1)} GB`;
    return {
      text: table(
        ['Time and peak memory', 'One copy', size, "Time per byte ÷ one copy's"],
        ['`ir index`', '`ir compact`'].map((name, i) => [
          name,
          cell(one[i]),
          cell(all[i]),
          fixed(all[i].seconds / COPIES / one[i].seconds, 2),
        ]),
      ),
    };
  } finally {
    for (const each of [copies, folder]) rmSync(each, { recursive: true, force: true });
  }
}
