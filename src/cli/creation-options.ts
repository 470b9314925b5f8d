// The flags that are set when an index is created.
import type { Command } from 'commander';
import type { CreationOptions } from '../engine/types.js';
import { LANGUAGES } from '../text/languages.js';
import { readOptionFile } from './option-files.js';
import { wholeNumber } from './program.js';
import { readTable } from './table-option.js';

export interface CreationFlags extends Omit<CreationOptions, 'stopwords' | 'table'> {
  stopwords?: string;
  table?: string;
}

export function addCreationOptions(command: Command): Command {
  // With a flag for each sense, one that is not given stays undefined, and so keeps the index's own setting.
  return command
    .optionsGroup('Settings, fixed when the index is created:')
    .option('--language <code>', `for stems and stop words: ${[...LANGUAGES.keys()].sort().join(', ')} (default: en)`)
    .option('--stem', 'match the forms of a word to each other (default)')
    .option('--no-stem', 'match each form of a word only to itself')
    .option('--stopwords <none|file>', 'no stop words, or those in a file')
    .option('--drop-stopwords', 'discard the positions of stop words: smaller, but phrases are less exact')
    .option('--no-drop-stopwords', 'keep them (default)')
    .option('--store', 'keep the text of documents (default)')
    .option('--no-store', 'keep no text: smaller, but without snippets or export')
    .option('--table <name|file>', "the allocator's size table")
    .option('--page-size <bytes>', 'the page size of the trees (default: 4096)', wholeNumber(1))
    .optionsGroup('Options:');
}

export function creationOptions(flags: CreationFlags): CreationOptions {
  const { language, stem, dropStopwords, store, pageSize, stopwords, table } = flags;
  return {
    language,
    stem,
    dropStopwords,
    store,
    pageSize,
    // Snowball's lists start a comment with a bar, and most others with a hash.
    stopwords:
      stopwords === undefined || stopwords === 'none'
        ? stopwords
        : [readOptionFile(stopwords).replace(/(^|\s)[#|].*/g, '')],
    table: table === undefined ? undefined : readTable(table).rows,
  };
}
