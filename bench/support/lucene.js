import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

const JARS = '/usr/share/java';

/** Compiles a program against Lucene into `work`. Gives its command, or undefined without Debian's packages. */
export function luceneProgram(source, work) {
  const jars = (existsSync(JARS) ? readdirSync(JARS) : []).filter((name) =>
    /^lucene-(core|analyzers-common)-8.*\.jar$/.test(name),
  );
  if (jars.length < 2) return undefined;
  const classPath = [...jars.map((name) => join(JARS, name)), work].join(delimiter);
  const compiled = spawnSync('javac', ['-cp', classPath, '-d', work, source], { stdio: 'inherit' });
  return compiled.status === 0 ? ['java', '-Xms2g', '-Xmx6g', '-cp', classPath, basename(source, '.java')] : undefined;
}
