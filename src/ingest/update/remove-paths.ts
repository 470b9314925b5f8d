import { readRoots, writeRoots } from '../../engine/catalog.js';
import type { Engine } from '../../engine/engine.js';
import { IrError } from '../../errors.js';
import { KnownFiles, writeFileStates } from './file-states.js';
import { Paths } from './paths.js';

/**
 * Forgets files and folders, so that a refresh does not bring them back, and commits. A name that is no indexed
 * path may be a document's id; a row is then gone until its file is next read. If one is neither, nothing changes.
 */
export async function removePaths(engine: Engine, given: string[]): Promise<{ files: number; documents: number }> {
  const paths = new Paths(engine.folder);
  const known = engine.read(({ trees }) => Array.from(new KnownFiles(trees.files), ([path]) => path));
  let roots = engine.read(({ trees }) => readRoots(trees.catalog));
  const rootPaths = roots.map((root) => root.path);
  const files = new Set<string>();
  const ids = new Set<string>();
  for (const name of given) {
    const path = paths.stored(name);
    const isUnder = (other: string): boolean => name !== '' && paths.isWithin(other, path);
    if (!known.some(isUnder) && !rootPaths.some(isUnder)) {
      const id = engine.read(({ documents }) => [path, name].find((each) => documents.find(each) !== undefined));
      if (id === undefined) {
        throw new IrError('NO_SUCH_PATH', `The index has nothing under "${name}"; "ir stats" lists what it covers.`);
      }
      ids.add(id);
      continue;
    }
    for (const file of known.filter(isUnder)) files.add(file);
    roots = roots.filter((root) => !isUnder(root.path));
    for (const root of roots)
      if (paths.isWithin(path, root.path)) root.removed = [...root.removed.filter((other) => !isUnder(other)), path];
  }

  const before = engine.documentCount;
  for (const id of ids) engine.remove(id);
  engine.write((writer) =>
    writer.edit(({ trees, documents }) => {
      for (const file of files) documents.removeFile(file);
      writeFileStates(
        trees.files,
        [...files].map((file) => [file, undefined]),
      );
      writeRoots(trees.catalog, roots);
    }),
  );
  await engine.commit();
  return { files: files.size, documents: before - engine.documentCount };
}
