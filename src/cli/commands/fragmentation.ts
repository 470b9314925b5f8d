import { existsSync, statSync, writeFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { BUILT_IN_TABLES } from '../../alloc/built-in-tables.js';
import { SizeTable } from '../../alloc/size-table.js';
import { tableName } from '../../engine/settings.js';
import type { Snapshot } from '../../engine/snapshot.js';
import { IrError, messageOf } from '../../errors.js';
import type { Mapped } from '../../lab/block-map.js';
import { CLASSIC_REGION, runClassic } from '../../lab/classic.js';
import { compareTables } from '../../lab/compare.js';
import { liveFragmentation, liveMap } from '../../lab/live.js';
import { formatTableFile, parseTableFile } from '../../lab/table-file.js';
import { THESIS } from '../../lab/thesis.js';
import { traceOf } from '../../lab/trace.js';
import { tune } from '../../lab/tune.js';
import { type Distribution, DISTRIBUTIONS, MAX_REQUEST, runWorkload } from '../../lab/workload.js';
import { type DrawnPool, htmlPage } from '../fragmentation/page.js';
import type { Report } from '../fragmentation/report.js';
import { classicReport, comparisonReport, liveReport, tuningReport, workloadReport } from '../fragmentation/reports.js';
import { csvLines, terminalLines } from '../fragmentation/text.js';
import { reading } from '../open.js';
import { readOptionFile } from '../option-files.js';
import { printJson, printLines, printNote, printWarning } from '../output.js';
import { addCommand, type CommonOptions, JSON_FLAG, wholeNumber } from '../program.js';
import { readTables } from '../table-option.js';

const DEFAULT_COMMITS = 20;
const DEFAULT_SEED = 1;
const TUNED_FILE = 'tuned-table.json';

interface Flags extends CommonOptions {
  compare?: true | string[];
  classic?: string[];
  workload?: Distribution;
  tune?: true | string;
  commits?: number;
  seed?: number;
  region?: number;
  csv?: boolean;
  html?: string;
}

/** What a mode prints, and with `--html` its page. */
interface Outcome {
  report: Report;
  page?: string;
}

function checkFlags(flags: Flags): void {
  const refuse = (option: string, needs: string): never => {
    throw new IrError('INVALID_OPTION', `${option} has an effect only with ${needs}; add that, or leave it out.`);
  };
  if (flags.seed !== undefined && !flags.workload && !flags.tune) refuse('--seed', '--workload or --tune');
  if (flags.region !== undefined && flags.html === undefined) refuse('--region', '--html');
  if (flags.commits !== undefined && !flags.compare && flags.html === undefined)
    refuse('--commits', '--compare or --html');
}

function save(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new IrError('IO', `Cannot write "${path}" (${messageOf(error)}); choose another path.`);
  }
}

/** The tables after `--compare`, or else the `usual` built-in ones. */
function chosenTables({ compare }: Flags, usual: Iterable<string> = BUILT_IN_TABLES.keys()): Map<string, SizeTable> {
  return new Map([...(Array.isArray(compare) ? compare : usual)].flatMap((text) => [...readTables(text)]));
}

function checkRegions(tables: Map<string, SizeTable>, fits: (bytes: number) => boolean, need: string): void {
  for (const [name, { regionSize }] of tables) {
    if (!fits(regionSize))
      throw new IrError(
        'INVALID_OPTION',
        `The table ${name} ends at ${regionSize} bytes, but ${need}; choose another.`,
      );
  }
}

/** An experiment's page draws the pool of its first table. */
function experiment<Figures>(
  { report, maps }: Mapped<Figures>,
  layOut: (figures: Figures) => Report,
  flags: Flags,
): Outcome {
  const [[name, map]] = maps;
  const pool: DrawnPool = { name: `the final pool under ${name}`, map, region: flags.region };
  const laidOut = layOut(report);
  return { report: laidOut, page: flags.html === undefined ? undefined : htmlPage([laidOut], pool) };
}

async function classic(paths: string[], flags: Flags): Promise<Outcome> {
  const tables = chosenTables(flags, THESIS.keys());
  checkRegions(tables, (bytes) => bytes === CLASSIC_REGION, `the thesis's regions have ${CLASSIC_REGION}`);
  const { readDocuments } = await import('../../lab/classic-documents.js');
  return experiment(runClassic(tables, await readDocuments(paths, printWarning)), classicReport, flags);
}

function workload(distribution: Distribution, flags: Flags): Outcome {
  const tables = chosenTables(flags);
  checkRegions(tables, (bytes) => bytes >= MAX_REQUEST, `requests have up to ${MAX_REQUEST}`);
  return experiment(runWorkload(tables, distribution, flags.seed ?? DEFAULT_SEED), workloadReport, flags);
}

/** `--tune` replaces a size table, but never a file of another kind. */
function checkReplaceable(file: string): void {
  if (!existsSync(file) || statSync(file).size === 0) return;
  try {
    if (parseTableFile(readOptionFile(file), file).size === 1) return;
  } catch {
    // Whatever is wrong with it, it is not a table to replace.
  }
  throw new IrError('INVALID_OPTION', `${file} exists and is not one size table; give --tune another path to save to.`);
}

/** Tunes a table, saves it, and adds it to `tables`, which are its rivals. */
function tuning(snapshot: Snapshot, tables: Map<string, SizeTable>, flags: Flags): Report {
  const file = typeof flags.tune === 'string' ? flags.tune : TUNED_FILE;
  checkReplaceable(file);
  const tuned = tune(traceOf(snapshot, 1), tables, flags.seed ?? DEFAULT_SEED);
  save(file, formatTableFile(tuned.rows));
  tables.set('tuned', new SizeTable(tuned.rows));
  return tuningReport(tuned, file);
}

function ofIndex(snapshot: Snapshot, tables: Map<string, SizeTable>, flags: Flags): Outcome {
  const { table } = snapshot.settings;
  if (!Array.isArray(flags.compare)) tables.set(tableName(table), new SizeTable(table));
  const tuned = flags.tune === undefined ? undefined : tuning(snapshot, tables, flags);
  const live = liveReport(liveFragmentation(snapshot));
  if (!flags.compare && flags.html === undefined) return { report: tuned ?? live };
  const comparison = comparisonReport(compareTables(snapshot, tables, flags.commits ?? DEFAULT_COMMITS));
  if (flags.html === undefined) return { report: comparison };
  const pool = { name: 'the postings file', map: liveMap(snapshot), region: flags.region };
  return { report: tuned ?? (flags.compare ? comparison : live), page: htmlPage([live, comparison], pool) };
}

function outcomeOf(flags: Flags): Outcome | Promise<Outcome> {
  if (flags.classic) return classic(flags.classic, flags);
  if (flags.workload) return workload(flags.workload, flags);
  const tables = chosenTables(flags);
  return reading(flags, (engine) => engine.readHeld((snapshot) => ofIndex(snapshot, tables, flags)));
}

async function fragmentation(flags: Flags): Promise<void> {
  checkFlags(flags);
  const { report, page } = await outcomeOf(flags);
  if (page !== undefined) save(flags.html!, page);
  if (flags.json) printJson(report.json);
  else printLines(flags.csv ? csvLines(report) : terminalLines(report));
  if (page !== undefined) printNote(`Wrote ${flags.html}.`);
}

export function register(program: Command): void {
  addCommand(program, 'fragmentation', "show the postings file's waste, and experiment with size tables", [
    ['ir fragmentation --html report.html', 'the live file, with a map and charts'],
    ['ir fragmentation --compare gf-4 k=8 my.csv', 'a built-in table, a recurrence and a file'],
    ['ir fragmentation --classic ./corpus', 'the experiment of Wung (1983)'],
    ['ir fragmentation --workload uniform --seed 7', 'against first fit and best fit'],
    ['ir fragmentation --tune', `then: ir compact --table ${TUNED_FILE}`],
  ])
    .option(
      '--compare [table...]',
      "replay this index's lists under size tables (default: all built in); with --classic or --workload, their tables",
    )
    .addOption(
      new Option('--commits <n>', `how many commits a replay grows in (default: ${DEFAULT_COMMITS})`)
        .argParser(wholeNumber(1))
        .conflicts(['classic', 'workload']),
    )
    .option('--classic <path...>', "run the thesis's experiment on files and folders")
    .addOption(
      new Option('--workload <kind>', 'serve random requests with random lifetimes')
        .choices(DISTRIBUTIONS)
        .conflicts('classic'),
    )
    .addOption(
      new Option(
        '--tune [file]',
        `find the table that wastes least on this index, and save it (default: ${TUNED_FILE})`,
      ).conflicts(['compare', 'classic', 'workload']),
    )
    .option('--seed <n>', `for --workload and --tune (default: ${DEFAULT_SEED})`, wholeNumber(0))
    .option('--html <file>', 'also write one self-contained page')
    .option('--region <n>', 'the region whose split tree the page shows, from 0', wholeNumber(0))
    .addOption(new Option('--csv', 'print comma-separated values').conflicts('json'))
    .option(...JSON_FLAG)
    .addHelpText(
      'after',
      `\nA table is a file of "size k" rows or JSON, a recurrence such as "k=4,seeds=12,region=64k", or one of\n${[...BUILT_IN_TABLES.keys()].join(', ')}.`,
    )
    .action(fragmentation);
}
