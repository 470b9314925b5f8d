import { type Dirent, type Stats, existsSync, lstatSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { decodeText } from './decode.js';
import { nameFromBytes, needsBytes, toFsPath } from './file-names.js';
import { IgnoreRules, expandBraces } from './ignore-rules.js';
import { reasonOf } from './skip.js';

export { toFsPath } from './file-names.js';

export interface WalkOptions {
  /** Also take names that start with a dot. */
  hidden: boolean;
  /** Honour `.gitignore` and `.ignore` files. */
  ignore: boolean;
  /** Patterns relative to the root: files must match a plain one, if there is any, and no `!pattern`. */
  globs: string[];
  /** Absolute paths of files or folders to leave out silently. */
  exclude: string[];
}

export type WalkEntry =
  | { kind: 'file'; path: string; size: number; mtimeMs: number; ctimeMs: number; ino: number }
  /** A folder that cannot be listed or a file that cannot be examined: what it holds is unknown. */
  | { kind: 'unreadable'; path: string; reason: string }
  /** A link, pipe, socket or device. */
  | { kind: 'skipped'; path: string; reason: string }
  /** A file or a whole folder that an ignore file leaves out. */
  | { kind: 'ignored'; path: string };

/** The rules in force in a folder, nearest first. Any `.ignore` outranks every `.gitignore`. */
interface Scope {
  ignore: IgnoreRules[];
  git: IgnoreRules[];
}

interface Folder {
  /** The path with a final separator. */
  base: string;
  children: Child[];
  next: number;
  scope: Scope;
}

type Child = Pick<Dirent, 'name' | 'isDirectory'>;
type Verdict = 'take' | 'ignored' | 'leave';

const INDEX_MARK = 'commit.ir';
const NO_SCOPE: Scope = { ignore: [], git: [] };

/**
 * Yields what lies under `root`, depth first and sorted by name. The root itself is taken even if it is hidden,
 * ignored or a link. Hidden entries, those that `globs` reject and other indexes are left out silently.
 */
export function* walk(root: string, options: WalkOptions): Generator<WalkEntry> {
  root = resolve(root);
  if (options.exclude.some((path) => withSeparator(root).startsWith(withSeparator(resolve(path))))) return;
  let stats: Stats;
  try {
    stats = statSync(toFsPath(root));
  } catch (error) {
    yield unreadable(root, error);
    return;
  }
  if (!stats.isDirectory()) {
    yield entryOf(root, stats);
    return;
  }

  const judge = createJudge(root, options);
  const stack: Folder[] = [];
  const outer = options.ignore ? outerScope(root) : NO_SCOPE;
  const failure = enter(stack, root, outer, options.ignore);
  if (failure) yield failure;
  while (stack.length > 0) {
    const folder = stack[stack.length - 1];
    if (folder.next === folder.children.length) {
      stack.pop();
      continue;
    }
    const child = folder.children[folder.next++];
    const path = folder.base + child.name;
    const isFolder = child.isDirectory();
    const verdict = judge(path, child.name, isFolder, folder.scope);
    if (verdict === 'ignored') yield { kind: 'ignored', path };
    if (verdict !== 'take') continue;
    const entry = isFolder ? enter(stack, path, folder.scope, options.ignore) : examine(path);
    if (entry) yield entry;
  }
}

/** Decides in ripgrep's order: globs, then ignore files, then the rule for hidden names. */
function createJudge(
  root: string,
  options: WalkOptions,
): (path: string, name: string, isFolder: boolean, scope: Scope) => Verdict {
  const excluded = options.exclude.map((path) => resolve(path));
  const patterns = options.globs.flatMap(expandBraces).map((glob) => glob.replace(/^(!?)\.\//, '$1/'));
  const globs = patterns.length > 0 ? new IgnoreRules(patterns, withSeparator(root)) : undefined;
  const mustMatch = patterns.some((glob) => !glob.startsWith('!'));
  return (path, name, isFolder, scope) => {
    if (name === '.git' || excluded.includes(path)) return 'leave';
    const chosen = globs?.match(path, name, isFolder);
    if (chosen !== undefined) return chosen ? 'take' : 'leave';
    if (mustMatch && !isFolder) return 'leave';
    const ignored = firstMatch(scope.ignore, path, name, isFolder) ?? firstMatch(scope.git, path, name, isFolder);
    if (ignored === false) return 'take';
    if (!options.hidden && name.startsWith('.')) return 'leave';
    return ignored ? 'ignored' : 'take';
  };
}

function firstMatch(files: IgnoreRules[], path: string, name: string, isFolder: boolean): boolean | undefined {
  for (const rules of files) {
    const ignored = rules.match(path, name, isFolder);
    if (ignored !== undefined) return ignored;
  }
  return undefined;
}

/** Pushes a folder on the stack, unless it is an index. Returns an entry only if it cannot be listed. */
function enter(stack: Folder[], path: string, outer: Scope, honourRules: boolean): WalkEntry | undefined {
  let children: Child[];
  try {
    children = list(path);
  } catch (error) {
    return unreadable(path, error);
  }
  const dotted: string[] = [];
  for (const child of children) {
    if (child.name === INDEX_MARK && !child.isDirectory()) return undefined;
    if (child.name.startsWith('.')) dotted.push(child.name);
  }
  const base = withSeparator(path);
  const scope = honourRules && dotted.length > 0 ? innerScope(outer, base, (name) => dotted.includes(name)) : outer;
  stack.push({ base, children, next: 0, scope });
  return undefined;
}

function list(path: string): Child[] {
  const where = toFsPath(path);
  let children: Child[] = readdirSync(where, { withFileTypes: true });
  if (children.some((child) => needsBytes(child.name))) {
    children = readdirSync(where, { withFileTypes: true, encoding: 'buffer' }).map((child) => ({
      name: nameFromBytes(child.name),
      isDirectory: () => child.isDirectory(),
    }));
  }
  return children.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Adds a folder's own ignore files. A repository starts afresh, free of the git rules around it. */
function innerScope(outer: Scope, base: string, holds: (name: string) => boolean): Scope {
  let { ignore, git } = outer;
  if (holds('.git')) git = readRules(base, join('.git', 'info', 'exclude'));
  if (holds('.gitignore')) git = [...readRules(base, '.gitignore'), ...git];
  if (holds('.ignore')) ignore = [...readRules(base, '.ignore'), ...ignore];
  return { ignore, git };
}

/** The rules that reach `root` from above: every `.ignore`, and `.gitignore` within an enclosing repository. */
function outerScope(root: string): Scope {
  const parents: string[] = [];
  for (let path = root; dirname(path) !== path; path = dirname(path)) parents.unshift(withSeparator(dirname(path)));
  let scope = NO_SCOPE;
  let inRepository = false;
  for (const base of parents) {
    const holds = (name: string): boolean => existsSync(toFsPath(base + name));
    inRepository ||= holds('.git');
    scope = innerScope(scope, base, holds);
  }
  return inRepository ? scope : { ignore: scope.ignore, git: [] };
}

function readRules(base: string, name: string): IgnoreRules[] {
  const path = toFsPath(base + name);
  let bytes: Buffer;
  try {
    // Reading a pipe would wait for ever.
    if (!statSync(path).isFile()) return [];
    bytes = readFileSync(path);
  } catch {
    // As in git, an ignore file that cannot be read ignores nothing.
    return [];
  }
  return [new IgnoreRules(decodeText(bytes).text.split(/\r\n?|\n/), base)];
}

function examine(path: string): WalkEntry {
  try {
    return entryOf(path, lstatSync(toFsPath(path)));
  } catch (error) {
    return unreadable(path, error);
  }
}

function entryOf(path: string, stats: Stats): WalkEntry {
  if (stats.isFile()) {
    return { kind: 'file', path, size: stats.size, mtimeMs: stats.mtimeMs, ctimeMs: stats.ctimeMs, ino: stats.ino };
  }
  if (stats.isSymbolicLink()) return { kind: 'skipped', path, reason: 'symbolic link' };
  return { kind: 'skipped', path, reason: stats.isFIFO() ? 'named pipe' : stats.isSocket() ? 'socket' : 'device' };
}

function unreadable(path: string, error: unknown): WalkEntry {
  return { kind: 'unreadable', path, reason: reasonOf(error) };
}

function withSeparator(path: string): string {
  return path.endsWith(sep) ? path : path + sep;
}
