import type { DocumentInput } from '../documents/document.js';
import { nameKey } from '../documents/records.js';
import type { Segment, SegmentBuilder } from '../documents/segment.js';
import { Entries } from '../index/entries.js';
import { sorted } from '../index/sort.js';
import type { Draft } from './draft.js';

/** Documents, and the id keys to remove after them, in order. */
export interface Part {
  readonly segment: Segment | undefined;
  readonly removals: Entries;
}

/** Additions and removals that wait in memory. They touch no file until they are applied to a draft. */
export class Batch {
  /** The changes that are sealed. The rest come after them, and grow. */
  private readonly parts: Part[] = [];
  private builder: SegmentBuilder | undefined;
  private removals = new Set<string>();

  /** A part is sealed, which makes it much smaller, once it needs `partBytes` of memory. */
  constructor(
    private readonly newBuilder: () => SegmentBuilder,
    private readonly partBytes: number,
  ) {}

  get isEmpty(): boolean {
    return !this.isLarge && this.removals.size === 0 && (this.builder?.count ?? 0) === 0;
  }

  get isLarge(): boolean {
    return this.parts.length > 0;
  }

  /** After INVALID_DOCUMENT nothing has changed. After any other error the batch is of no use. */
  add(input: DocumentInput): void {
    const builder = (this.builder ??= this.newBuilder());
    builder.add(input);
    if (this.removals.size > 0) this.removals.delete(input.id);
    if (builder.exceeds(this.partBytes)) this.seal();
  }

  remove(id: string): void {
    this.removals.add(id);
  }

  /** Leaves the batch empty. */
  applyTo(draft: Draft): void {
    this.seal();
    for (const { segment, removals } of this.parts.splice(0)) {
      if (segment !== undefined) draft.append(segment);
      draft.documents.remove(removals);
    }
  }

  /** All the changes, if they are one part. They stay in the batch. */
  asOnePart(): Part | undefined {
    this.seal();
    return this.parts.length === 1 ? this.parts[0] : undefined;
  }

  private seal(): void {
    if (this.builder === undefined && this.removals.size === 0) return;
    const keys = new Entries();
    for (const id of this.removals) keys.addRemoval(nameKey(id));
    this.parts.push({ segment: this.builder?.finish(), removals: sorted(keys) });
    this.builder = undefined;
    this.removals = new Set();
  }
}
