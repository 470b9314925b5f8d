import { Entries } from '../index/entries.js';
import { layerWith } from '../index/layer.js';
import { ByteWriter } from '../storage/bytes.js';
import { joinShort } from './entry.js';

/** The vocabulary entries of the commits in the log. Their runs, all of short lists, are merged when they are first read. */
export class LoggedLists {
  private merged: Entries;
  private waiting: { run: Entries; base: number }[];

  /** `run`'s documents count from `base`. */
  constructor(earlier: LoggedLists | undefined, run: Entries, base: number) {
    this.merged = earlier?.merged ?? new Entries();
    this.waiting = [...(earlier?.waiting ?? []), { run, base }];
  }

  get entries(): Entries {
    if (this.waiting.length === 0) return this.merged;
    const out = new ByteWriter();
    for (const { run, base } of this.waiting)
      this.merged = layerWith(this.merged, run, (old, i) => joinShort(out, old, run.value(i), base));
    this.waiting = [];
    return this.merged;
  }
}
