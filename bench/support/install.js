import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BENCH_FOLDER = fileURLToPath(new URL('..', import.meta.url));

/** Installs the benchmarks' dependencies if one is missing. Load them with `import()`, after this call. */
export function installDependencies() {
  const { dependencies } = JSON.parse(readFileSync(join(BENCH_FOLDER, 'package.json'), 'utf8'));
  if (Object.keys(dependencies).every((name) => existsSync(join(BENCH_FOLDER, 'node_modules', name)))) return;
  console.error("Installing the benchmarks' dependencies; SQLite may compile for a few minutes.");
  execSync('npm ci', { cwd: BENCH_FOLDER, stdio: ['ignore', process.stderr, process.stderr] });
}
