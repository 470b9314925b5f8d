import { COMMANDS } from './commands.js';
import { run } from './program.js';

const args = process.argv.slice(2);
// A completion script is written from all the others.
const named = args[0] === 'completion' ? undefined : COMMANDS.get(args[0]);
const needed = named ? [named] : args[0] === '--version' ? [] : [...COMMANDS.values()];
const modules = await Promise.all(needed.map((load) => load()));
await run(
  modules.map(({ register }) => register),
  args,
);
