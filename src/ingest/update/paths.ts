// Stored paths are relative to the index's parent folder and use `/`. That folder itself is ''.
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';

export class Paths {
  private readonly base: string;

  constructor(indexFolder: string) {
    this.base = dirname(indexFolder);
  }

  /** From a path that is absolute, or relative to the working folder. */
  stored(path: string): string {
    return relative(this.base, path).replaceAll(sep, '/');
  }

  absolute(stored: string): string {
    return resolve(this.base, stored);
  }

  shown(stored: string): string {
    return relative('', this.absolute(stored)) || '.';
  }

  /** Whether the stored path `inner` is `outer` or lies under it. */
  isWithin(inner: string, outer: string): boolean {
    if (!/^(\.\.(\/|$))*$/.test(outer))
      return inner === outer || (inner.startsWith(outer) && inner[outer.length] === '/');
    // `outer` is the base or a folder above it, and holds whatever does not climb higher.
    return !`${inner}/`.startsWith(outer === '' ? '../' : `${outer}/../`) && !isAbsolute(inner);
  }

  /** `stored` for the absolute paths at and under one root, without the cost of `relative` for each. */
  storedUnder(root: string): (path: string) => string {
    const absolute = this.absolute(root);
    if (root !== '' && this.isWithin('', root)) return (path) => this.stored(path);
    const from = root === '' && !absolute.endsWith(sep) ? absolute.length + 1 : absolute.length;
    return (path) => root + (sep === '/' ? path.slice(from) : path.slice(from).replaceAll(sep, '/'));
  }
}
