import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { holdsIndex, noIndex } from '../../engine/folder.js';
import { messageOf } from '../../errors.js';
import { checkEncoding } from '../../ingest/decode/decode.js';
import { realDisk } from '../../storage/disk.js';
import { type Update, updatePaths } from '../../update/index-paths.js';
import { noSuchPath } from '../../update/roots.js';
import type { IndexPathsOptions } from '../../update/types.js';
import { addCreationOptions, type CreationFlags, creationOptions } from '../creation-options.js';
import { formatNumber, formatSeconds, plural } from '../format.js';
import { tightenHeapFor } from '../heap.js';
import { exitCodeFor, interruption } from '../interrupt.js';
import { indexFolder, withIndex } from '../open.js';
import { printJson, printLines, printNote, printWarning } from '../output.js';
import { addCommand, type CommonOptions, JSON_FLAG, wholeNumber } from '../program.js';
import { withProgress } from '../progress.js';

interface Flags extends CommonOptions, CreationFlags, IndexPathsOptions {
  glob?: string[];
  memory?: number;
  rebuild?: boolean;
  watch?: boolean;
  verbose?: boolean;
}

/** Without --verbose, so many skips and so many warnings are shown. */
const MAX_SHOWN = 20;

function fileSize(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?)\s*([kmgt]?)i?b?$/i.exec(text) ?? [];
  if (!(Number(number) > 0)) throw new InvalidArgumentError('Give a size such as 500000, 200K, 50M or 2G.');
  return Math.ceil(Number(number) * 1024 ** (unit === '' ? 0 : 'kmgt'.indexOf(unit.toLowerCase()) + 1));
}

export function register(program: Command): void {
  const command = addCommand(program, 'index [path...]', 'add files and folders, and bring them up to date', [
    ['ir index ./corpus', 'index a folder into ./.ir'],
    ['ir index', 'refresh all that was indexed before'],
    ['ir index src --glob "*.ts"', 'only some files'],
    ['ir index --rebuild --language de', 'start afresh with another setting'],
  ])
    .option('--watch', 'keep running, and update the index when files change')
    .option('--rebuild', 'build the index anew, with any new settings')
    .option('--hidden', 'also take names that start with a dot')
    .option('--no-hidden', 'leave them out (default)')
    .option('--ignore', 'honour .gitignore and .ignore files (default)')
    .option('--no-ignore', 'disregard them')
    .option(
      '--glob <pattern>',
      'take only matching files, or with ! leave them out; repeatable',
      (glob, globs?: string[]) => [...(globs ?? []), glob],
    )
    .option('--follow', 'follow symbolic links')
    .option('--no-follow', 'skip them (default)')
    .option('--ocr', 'read pictures and scanned PDF pages, with tesseract')
    .option('--no-ocr', 'skip them (default)')
    .option('--json-rows', "take each object in a .json file's array as a row")
    .option('--no-json-rows', 'take the file as one document (default)')
    .option('--encoding <name>', 'the encoding of text that is not Unicode (default: detected)')
    .option('--max-file-size <size>', 'skip larger files, such as 50M', fileSize)
    .option('--memory <mb>', 'hold about this much before spilling to disk (default: 256)', wholeNumber(1))
    .option('--threads <count>', 'threads that read files (default: one per core, up to 4)', wholeNumber(1))
    .option('-v, --verbose', 'list every skipped and ignored file')
    .option(...JSON_FLAG);
  addCreationOptions(command).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const folder = indexFolder(flags, paths.length > 0);
  const settings = creationOptions(flags);
  // Nothing is created for a run that is bound to fail.
  if (flags.encoding !== undefined) checkEncoding(flags.encoding);
  if (flags.ocr) await (await import('../../ingest/ocr.js')).checkOcr();
  const exists = holdsIndex({ disk: realDisk, folder });
  const missing = exists ? undefined : paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw noSuchPath(missing);
  if (!exists && paths.length === 0) throw noIndex(folder);

  const signal = interruption();
  const update = (given: string[], rebuilds: boolean): Promise<Update> =>
    withIndex(folder, { ...(rebuilds ? {} : settings), write: true, memory: flags.memory }, (engine) =>
      withProgress(async (show) => {
        const onProgress: typeof show = (progress) => {
          tightenHeapFor(progress.totalBytes);
          show?.(progress);
        };
        const options = { ...flags, globs: flags.glob, onProgress, signal, offersUpgrade: true };
        if (!rebuilds) return updatePaths(engine, given, options);
        return (await import('../../update/rebuild.js')).rebuild(engine, given, options, settings);
      }),
    );
  try {
    const started = Date.now();
    const first = await update(paths, exists && flags.rebuild === true);
    report(first, flags, started);
    if (flags.watch)
      await watch(
        first,
        () =>
          update(
            paths.filter((path) => existsSync(path)),
            false,
          ),
        flags,
        signal,
      );
  } catch (error) {
    if (error !== signal.reason) throw error;
    printNote(flags.rebuild ? 'Stopped; the index is as it was.' : 'Stopped; run "ir index" to carry on.');
    process.exitCode = exitCodeFor(signal);
  }
}

async function watch(first: Update, update: () => Promise<Update>, flags: Flags, signal: AbortSignal): Promise<void> {
  const { watchRoots } = await import('../../update/watch.js');
  printNote('Watching for changes; press Ctrl-C to stop.');
  let known = first.summary;
  await watchRoots({
    first,
    signal,
    warn: (error) => printWarning(messageOf(error)),
    async update() {
      const started = Date.now();
      const next = await update();
      const { added, updated, removed, warnings } = next.summary;
      if (added + updated + removed + next.newSkips.length > 0 || warnings.length > known.warnings.length)
        report(next, flags, started);
      known = next.summary;
      return next;
    },
  });
}

function warnOf({ summary, newSkips }: Update, verbose: boolean): void {
  const { warnings } = summary;
  const skips = verbose ? summary.skips : newSkips;
  // Pictures, programs and links are in every folder, and would hide the skips that matter.
  const notable = skips.filter(({ reason }) => verbose || !/^(binary|symbolic link)$/.test(reason));
  const limit = verbose ? Infinity : MAX_SHOWN;
  const listed = (skips.length <= limit ? skips : notable).slice(0, limit);
  for (const { path, message } of warnings.slice(0, limit)) printWarning(`${path}: ${message}`);
  for (const { path, reason } of listed) printWarning(`skipped ${path}: ${reason}`);
  if (warnings.length > limit) printNote(`${plural(warnings.length - limit, 'more warning')}; --verbose lists all.`);
  if (skips.length > listed.length)
    printNote(`Skipped ${plural(skips.length - listed.length, 'file')} not listed here; --verbose gives each reason.`);
}

function report(update: Update, flags: Flags, started: number): void {
  const { summary, ignored, outdated } = update;
  warnOf(update, flags.verbose === true);
  if (outdated)
    printNote('This index has an older format; "ir index --rebuild" upgrades it, for better word rules and filters.');
  if (flags.verbose) for (const path of ignored) printNote(`ignored ${relative('', path)}`);
  if (ignored.length > 0) printNote(`Ignore files left out ${plural(ignored.length, 'path')}; --no-ignore takes them.`);
  if (flags.json) return printJson(summary);
  const counts = (['added', 'updated', 'removed', 'unchanged', 'skipped'] as const).map(
    (name) => `${formatNumber(summary[name])} ${name}`,
  );
  printLines([
    `Files: ${counts.join(', ')}. The index has ${plural(summary.documents, 'document')} (${formatSeconds((Date.now() - started) / 1000)}).`,
  ]);
}
