export interface Run {
  address: number;
  size: number;
}

/**
 * The baselines for buddy systems: requests are cut to their exact size from one list of free runs, in order of
 * address. The pool grows by regions, and a run may cross from one into the next.
 */
export class SequentialFit {
  readonly counts = { allocations: 0, releases: 0, splits: 0, merges: 0 };
  poolBytes = 0;
  freeBytes = 0;
  /** Free runs looked at, which is the work that a buddy system avoids. */
  probes = 0;
  private readonly free: Run[] = [];

  /** `first` takes the first run that fits, and `best` the smallest. */
  constructor(
    private readonly policy: 'first' | 'best',
    private readonly regionSize: number,
  ) {}

  allocate(size: number): Run {
    this.counts.allocations++;
    let chosen = this.find(size);
    for (; chosen < 0; chosen = this.free.at(-1)!.size >= size ? this.free.length - 1 : -1) {
      this.insert({ address: this.poolBytes, size: this.regionSize });
      this.poolBytes += this.regionSize;
    }
    const run = this.free[chosen];
    if (run.size === size) this.free.splice(chosen, 1);
    else {
      this.counts.splits++;
      this.free[chosen] = { address: run.address + size, size: run.size - size };
    }
    this.freeBytes -= size;
    return { address: run.address, size };
  }

  release(run: Run): void {
    this.counts.releases++;
    this.insert(run);
  }

  private find(size: number): number {
    const { free } = this;
    let chosen = -1;
    for (let i = 0; i < free.length; i++) {
      this.probes++;
      if (free[i].size < size || (chosen >= 0 && free[i].size >= free[chosen].size)) continue;
      chosen = i;
      if (this.policy === 'first' || free[i].size === size) break;
    }
    return chosen;
  }

  /** Adds a run to the free list, joined with its free neighbours. */
  private insert(run: Run): void {
    const { free } = this;
    let at = free.length;
    while (at > 0 && free[at - 1].address > run.address) at--;
    free.splice(at, 0, run);
    this.freeBytes += run.size;
    for (const left of [at, at - 1]) {
      if (left < 0 || free[left].address + free[left].size !== free[left + 1]?.address) continue;
      this.counts.merges++;
      free.splice(left, 2, { address: free[left].address, size: free[left].size + free[left + 1].size });
    }
  }
}
