// The `ir` executable. A search starts from one script with V8's code cache; all else loads as ordinary modules.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

if (process.argv[2] === 'search') {
  const filename = `${__dirname}/search.cjs`;
  const cache = `${__dirname}/search.cache`;
  // V8 checks that the cache is of its own version, and compiles the source if it is not.
  const script = new Script(`(function (require, __filename) {${readFileSync(filename, 'latin1')}\n})`, {
    filename,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  if (process.env.IR_WRITE_CODE_CACHE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  (script.runInThisContext() as (load: NodeJS.Require, filename: string) => void)(require, filename);
} else {
  void import('../cli/main.js');
}
