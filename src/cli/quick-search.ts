// The entry point of the script that `ir search` starts from.
import { register } from './commands/search.js';
import { run } from './program.js';

void run([register], process.argv.slice(2));
