import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../errors.js';
import { ClosedPipe, printError, setColor, write } from './output.js';

/** The build fills it in from package.json. */
declare const VERSION: string;

export type Register = (program: Command) => void;

/** Exit codes, as grep has them. */
export const NO_MATCH = 1;
export const FAILURE = 2;

/** What every command's action gets beside its own options. */
export interface CommonOptions {
  index?: string;
  json?: boolean;
}

/** Adds a command. The examples are pairs of a command line and what it does. */
export function addCommand(
  program: Command,
  usage: string,
  description: string,
  examples: [string, string][],
): Command {
  const width = Math.max(...examples.map(([line]) => line.length));
  return program
    .command(usage)
    .description(description)
    .addHelpText(
      'after',
      `\nExamples:\n${examples.map(([line, effect]) => `  ${line.padEnd(width)}  ${effect}`).join('\n')}`,
    )
    .hook('preAction', (command) => {
      command.setOptionValue('index', program.opts().index);
      setColor(program.opts().color as string);
    });
}

export const JSON_FLAG = ['--json', 'print one JSON value'] as const;

const MAX_SECONDS = 86_400;

/** Reads a time limit. */
export function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= MAX_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give a number of seconds above 0, up to ${MAX_SECONDS}.`);
}

/** Reads an option's value as a whole number of at least `least`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** Marks a query's `-word` for commander, which takes what starts with a space for an operand. */
export const OPERAND = ' ';

/** Settles what commander would misread: `--color` without a value, and the `-word` of a query. */
function prepared(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const command = args.find((arg, i) => !arg.startsWith('-') && !/^--(index|color)$/.test(args[i - 1] ?? ''));
  const searches = command === 'search' || args.slice(0, 2).join() === '--color,search';
  return args.map((arg, i) => {
    if (i >= end) return arg;
    if (arg === '--no-color') return '--color=never';
    if (arg === '--color' && !/^(always|never|auto)$/.test(args[i + 1] ?? '')) return '--color=always';
    return searches && /^-[^-]/.test(arg) && !/^-(?:h|[lc0]+|[lc0]*n\d*)$/.test(arg) ? OPERAND + arg : arg;
  });
}

/** Commander's message on one line. What is no command was most likely meant as a query. */
function faultOf(message: string, args: string[]): string {
  const line = message
    .replace(/^error: /, '')
    .trim()
    .replace(/\n/g, ' ');
  if (!line.startsWith(`unknown command '${args[0]}'`)) return line;
  const typed = args.map((arg) => (/^[\p{L}\p{N}_.,:/=+-]+$/u.test(arg) ? arg : `'${arg.replaceAll("'", `'\\''`)}'`));
  return `${line}${line.endsWith(')') ? '' : '.'} To search for it: ir search ${typed.join(' ')}`;
}

function createProgram(commands: Register[], args: string[]): Command {
  const program = new Command('ir')
    .description('Full-text search on disk.')
    .version(VERSION, '--version', 'print the version')
    .option('--index <dir>', 'the index folder (default: $IR_INDEX, or the nearest .ir at or above this folder)')
    .addOption(new Option('--color <when>', 'when to use colour').choices(['auto', 'always', 'never']).default('auto'))
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => write(text), outputError: (text) => printError(faultOf(text, args)) })
    .exitOverride()
    .addHelpText('after', '\nExamples:\n  ir index ./corpus\n  ir search "b-tree AND disk"\n  ir help search');
  for (const register of commands) register(program);
  return program;
}

export async function run(commands: Register[], args: string[]): Promise<void> {
  try {
    await createProgram(commands, args).parseAsync(prepared(args), { from: 'user' });
  } catch (error) {
    if (error instanceof ClosedPipe) return;
    if (!(error instanceof CommanderError)) printError(messageOf(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : FAILURE;
  }
}
