// The entry point of the script that `ir search` starts from.
import { register } from './commands/search.js';
import { run } from './program.js';

// All output has been written by then, and an ordinary exit would wait for V8's background compiler.
void run([register], process.argv.slice(2)).then(() => process.exit());
