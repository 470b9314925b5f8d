import { basename, dirname } from 'node:path';
import { isClaim } from '../../src/storage/claims.js';
import type { Disk, DiskFile } from '../../src/storage/disk.js';

export function systemError(code) {
  return Object.assign(new Error(`${code}: simulated`), { code });
}

/** The bytes of a file. Those past `size` are zeros. */
class Contents {
  constructor(
    public bytes = new Uint8Array(0),
    public size = bytes.length,
  ) {}

  copy() {
    return new Contents(this.bytes.slice(0, this.size));
  }

  /** A change is `{ size }` or `{ position, bytes }`. */
  apply({ position, bytes, size = Math.max(this.size, position + bytes.length) }) {
    if (size > this.bytes.length) {
      const larger = new Uint8Array(2 * size);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.fill(0, size, this.size);
    this.size = size;
    if (bytes) this.bytes.set(bytes, position);
  }

  /** Applies some of a write's sectors, or only its start, and may leave noise in the rest of its range. */
  tear({ position, bytes }, random) {
    const step = random.pick([512, 1 + random.int(Math.min(bytes.length, 200))]);
    for (let at = 0, to; at < bytes.length; at = to) {
      to = at === 0 ? step : at + 512;
      const part = bytes.subarray(at, to);
      if (random.chance(0.5)) this.apply({ position: position + at, bytes: part });
      else if (random.chance(0.3)) this.apply({ position: position + at, bytes: part.map((byte) => ~byte) });
    }
  }
}

/** The names in a folder. */
class Names extends Map {
  copy() {
    return new Names(this);
  }

  /** A change sets names to nodes, or to undefined, all at once. */
  apply(change) {
    for (const [name, node] of change) {
      if (node) this.set(name, node);
      else this.delete(name);
    }
  }
}

/** A file or a folder: what processes see, what is durable, and the changes between the two. */
class Node {
  unsynced = [];
  linked = true;

  constructor(
    public seen,
    public durable = seen.copy(),
  ) {}

  get isFolder() {
    return this.seen instanceof Names;
  }

  change(change) {
    this.seen.apply(change);
    this.unsynced.push(change);
  }

  sync() {
    for (const change of this.unsynced.splice(0)) this.durable.apply(change);
  }
}

export interface Step {
  kind: 'create' | 'write' | 'resize' | 'sync' | 'remove' | 'rename' | 'makeFolder' | 'syncFolder';
  path: string;
}

/**
 * A file system in memory, which knows what has been synced. `before` hears of each step that changes anything. It may
 * throw, return a number to shorten a write, or return 'skip' to make a sync do nothing.
 */
export class SimulatedDisk implements Disk {
  before: (step: Step) => number | 'skip' | void = () => {};
  beforeRead: (path: string, position: number, length: number) => number | void = () => {};
  openFiles = 0;

  constructor(private readonly root = new Node(new Names())) {}

  /** A copy as the next process finds it if this one is killed now: nothing is lost, and nothing more is durable. */
  afterKill() {
    const copies = new Map();
    const named = (entries) =>
      [...entries].flatMap(([name, node]) => (isClaim(name) ? [] : [[name, node && copy(node)]]));
    const copy = (node) => {
      if (!copies.has(node)) {
        const states = [node.seen, node.durable].map((state) =>
          node.isFolder ? new Names(named(state)) : state.copy(),
        );
        const unsynced = node.unsynced.map((change) => (node.isFolder ? named(change) : change));
        copies.set(node, Object.assign(new Node(states[0], states[1]), { unsynced }));
      }
      return copies.get(node);
    };
    return new SimulatedDisk(copy(this.root));
  }

  /** A copy as it may be if the power is cut now. Unsynced changes are dropped, reordered and torn. */
  afterPowerCut(random) {
    const survivor = (node) => {
      const state = node.durable.copy();
      // Each file has its own luck, so that one often keeps all while another loses all.
      const luck = random.pick([0, 0.5, 1]);
      const kept = node.unsynced.filter(() => random.chance(luck)).map((change) => [random.next(), change]);
      const tears = random.chance(0.5);
      for (const [, change] of node.isFolder ? kept : kept.sort(([a], [b]) => a - b)) {
        if (change.bytes && tears && random.chance(0.7)) state.tear(change, random);
        else state.apply(change);
      }
      if (!node.isFolder) return new Node(state);
      return new Node(
        new Names([...state].flatMap(([name, inner]) => (isClaim(name) ? [] : [[name, survivor(inner)]]))),
      );
    };
    return new SimulatedDisk(survivor(this.root));
  }

  /** The bytes of a file, which may be changed in place to damage it. */
  bytesOf(path) {
    const { bytes, size } = this.find(path).seen;
    return bytes.subarray(0, size);
  }

  open(path, mode): DiskFile {
    if (mode === 'create') {
      this.before({ kind: 'create', path });
      const folder = this.find(dirname(path));
      if (folder.seen.has(basename(path))) this.find(path).change({ size: 0 });
      else folder.change([[basename(path), new Node(new Contents())]]);
    }
    const node = this.find(path);
    let open = true;
    const allow = (allowed) => {
      if (!open || !allowed) throw systemError('EBADF');
    };
    this.openFiles++;
    return {
      read: (into, position) => {
        allow(true);
        const most = this.beforeRead(path, position, into.length) ?? into.length;
        const bytes = node.seen.bytes.subarray(
          position,
          Math.min(node.seen.size, position + Math.min(most, into.length)),
        );
        into.set(bytes);
        return bytes.length;
      },
      write: (bytes, position) => {
        allow(mode !== 'read');
        const taken = bytes.slice(0, this.before({ kind: 'write', path }));
        if (taken.length > 0) node.change({ position, bytes: taken });
        return taken.length;
      },
      resize: (size) => {
        allow(mode !== 'read');
        this.before({ kind: 'resize', path });
        node.change({ size });
      },
      sync: () => {
        allow(true);
        try {
          if (this.before({ kind: 'sync', path }) !== 'skip') node.sync();
        } catch (error) {
          // Linux goes on showing the writes of a failed sync, but never tries them again.
          node.unsynced = node.unsynced.filter((change) => !change.bytes);
          throw error;
        }
      },
      stat: () => ({ size: node.seen.size, linked: node.linked }),
      close: () => {
        allow(true);
        open = false;
        this.openFiles--;
      },
    };
  }

  list(folder) {
    return [...this.find(folder).seen.keys()];
  }

  remove(path) {
    const folder = this.find(dirname(path));
    if (!folder.seen.has(basename(path))) return;
    this.before({ kind: 'remove', path });
    this.find(path).linked = false;
    folder.change([[basename(path), undefined]]);
  }

  rename(from, to) {
    this.before({ kind: 'rename', path: to });
    this.find(dirname(from)).change([
      [basename(to), this.find(from)],
      [basename(from), undefined],
    ]);
  }

  makeFolder(folder) {
    if (folder === dirname(folder)) return;
    this.makeFolder(dirname(folder));
    const parent = this.find(dirname(folder));
    if (parent.seen.has(basename(folder))) return;
    this.before({ kind: 'makeFolder', path: folder });
    parent.change([[basename(folder), new Node(new Names())]]);
  }

  syncFolder(folder) {
    if (this.before({ kind: 'syncFolder', path: folder }) !== 'skip') this.find(folder).sync();
  }

  private find(path) {
    const node = path === dirname(path) ? this.root : this.find(dirname(path)).seen.get(basename(path));
    if (node === undefined) throw systemError('ENOENT');
    return node;
  }
}
