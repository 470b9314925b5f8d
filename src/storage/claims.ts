import { join } from 'node:path';
import { codeOf, IrError } from '../errors.js';
import type { Disk } from './disk.js';
import { lifeOf, ownIdentity, type ProcessIdentity } from './process-identity.js';

// Node has no file locks. A claim is an empty file whose unique name says who made it and why.
const NAME = /^(?:writer|reader-(\d+))\.([\w-]*)\.(\w*)\.(\d*)\.(\d+)\.(\d*)\.\w+\.claim$/;

export function isClaim(name: string): boolean {
  return NAME.test(name);
}

interface Claim {
  readonly path: string;
  /** The commit that a reader holds; undefined for a writer. */
  readonly commit: number | undefined;
  readonly owner: ProcessIdentity;
  readonly life: 'alive' | 'unknown';
}

function heldBy({ owner, life }: Claim): IrError {
  const remedy =
    life === 'alive'
      ? '; wait for it to finish'
      : ', another host or container; if that process is gone, run "ir unlock"';
  return new IrError('LOCKED', `The index is held for writing by process ${owner.pid} on ${owner.host}${remedy}.`);
}

export interface WriterClaim {
  /** False once the claim has been cleared, or its folder moved or deleted. Another writer may then be at work. */
  isHeld(): boolean;
  release(): void;
}

/** The claims on one index folder. */
export class Claims {
  constructor(
    private readonly disk: Disk,
    private readonly folder: string,
  ) {}

  /**
   * Becomes the only writer, or throws after `patienceMs`. Each contender announces itself and then looks for
   * others, so two can both withdraw but never both win.
   */
  async claimWriter(patienceMs: number): Promise<WriterClaim> {
    for (const deadline = Date.now() + patienceMs; ;) {
      const path = this.create('writer');
      const rival = this.list().find((claim) => claim.commit === undefined && claim.path !== path);
      if (rival === undefined) return { isHeld: () => this.exists(path), release: () => this.disk.remove(path) };
      this.disk.remove(path);
      if (Date.now() >= deadline) throw heldBy(rival);
      await new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 40));
    }
  }

  /** Keeps writers from reusing space that `commit`, or a later one, can reach. Returns the function that lets go. */
  claimReader(commit: number): () => void {
    const path = this.create(`reader-${commit}`);
    return () => this.disk.remove(path);
  }

  /** The commits that readers hold. */
  heldCommits(): number[] {
    return this.list().flatMap((claim) => claim.commit ?? []);
  }

  /** Removes the claims whose owners cannot be judged, and returns the owners. Refuses if a writer is known to live. */
  clearUnknown(): ProcessIdentity[] {
    const claims = this.list();
    const writer = claims.find((claim) => claim.commit === undefined && claim.life === 'alive');
    if (writer !== undefined) throw heldBy(writer);
    const unknown = claims.filter((claim) => claim.life === 'unknown');
    for (const claim of unknown) this.disk.remove(claim.path);
    return unknown.map((claim) => claim.owner);
  }

  private exists(path: string): boolean {
    try {
      this.disk.open(path, 'read').close();
      return true;
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      return false;
    }
  }

  private create(role: string): string {
    const { host, boot, namespace, pid, started } = ownIdentity();
    const unique = Math.floor(Math.random() * 2 ** 52).toString(36);
    const path = join(this.folder, [role, host, boot, namespace, pid, started, unique, 'claim'].join('.'));
    this.disk.open(path, 'create').close();
    return path;
  }

  /** The claims that may be alive. Dead ones are removed on the way. */
  private list(): Claim[] {
    const claims: Claim[] = [];
    for (const name of this.disk.list(this.folder)) {
      const match = NAME.exec(name);
      if (match === null) continue;
      const [, commit, host, boot, namespace, pid, started] = match;
      const owner = { host, boot, namespace, pid: Number(pid), started };
      const path = join(this.folder, name);
      const life = lifeOf(owner);
      if (life === 'dead') this.disk.remove(path);
      else claims.push({ path, commit: commit === undefined ? undefined : Number(commit), owner, life });
    }
    return claims;
  }
}
