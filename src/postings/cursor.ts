import { END, lowestBit, NO_VIEW, popcount, UnaryReader } from './bits.js';
import { BITSET, DOCUMENTS_AT, FIRST, FREQUENCIES_AT, LAST, POSITIONS_AT, ROW, WIDTH } from './blocks.js';
import type { DocSet } from './doc-set.js';
import { gapMask, type List, type Norms, type PackedBlocks } from './list.js';
import { PositionReader } from './positions.js';
import { TailReader } from './tail.js';

/** The width while the cursor is in the tail. */
const TAIL = -1;
const ALL_ONES = -1;
const STARTED = -2;

/**
 * Walks a list forwards. It decodes straight from the list's bytes and only as far as it is asked to: document
 * numbers when it seeks, frequencies and positions when they are read.
 */
export class ListCursor {
  /** -1 before the first seek, and END once exhausted. */
  doc = -1;
  private readonly blocks: PackedBlocks | undefined;
  private readonly rows: number[];
  private readonly blockCount: number;
  private readonly view: DataView;
  private readonly tail: TailReader;
  private block = -1;
  private first = 0;
  private last = -1;
  private width = 0;
  private documentsAt = 0;
  /** Among gaps: the current posting's index. In a bitset: how many postings lie before word `rankedWords`. */
  private index = 0;
  private rankedWords = 0;
  private readonly frequencies = new UnaryReader();
  /** Where this block's frequencies start, until the reader is STARTED; or ALL_ONES. */
  private frequenciesAt = 0;
  /** The document that `lastFrequency` and `firstPosition` belong to. */
  private measured = -1;
  private lastFrequency = 0;
  private firstPosition = 0;
  private positions: PositionReader | undefined;
  private positionsBlock = -1;
  private position = 0;
  private positionsLeft = 0;
  /** The block that bounds were last asked of. */
  private boundedBlock = 0;

  constructor(readonly list: List) {
    this.blocks = list.blocks;
    this.rows = list.rows;
    this.blockCount = this.blocks?.count ?? 0;
    this.view = this.blocks?.documents.view ?? NO_VIEW;
    this.tail = new TailReader(list.tail);
  }

  /** Moves to the first document at or after `target`. Never moves back; returns END once exhausted. */
  seek(target: number): number {
    if (target <= this.doc) return this.doc;
    if (target > this.last) this.enter(this.blockOf(target, this.block + 1));
    const { width, view, documentsAt } = this;
    let doc = this.doc;
    if (target <= doc) return doc;
    if (width === BITSET) {
      let i = (target - this.first) >> 5;
      let word = view.getInt32(documentsAt + (i << 2), true) & (-1 << (target - this.first));
      while (word === 0) word = view.getInt32(documentsAt + (++i << 2), true);
      return (this.doc = this.first + (i << 5) + lowestBit(word));
    }
    if (width === TAIL) return this.seekInTail(target);
    const mask = gapMask(width);
    let index = this.index;
    for (let bit = index * width; doc < target; bit += width, index++) {
      doc += ((view.getInt32(documentsAt + (bit >> 3), true) >> (bit & 7)) & mask) + 1;
    }
    this.index = index;
    return (this.doc = doc);
  }

  /** How often the word occurs in the current document. */
  frequency(): number {
    if (this.measured === this.doc) return this.lastFrequency;
    this.measured = this.doc;
    if (this.width === TAIL) return (this.lastFrequency = this.tail.frequency);
    const index = this.width === BITSET ? this.rank() : this.index;
    if (this.frequenciesAt === ALL_ONES) {
      this.firstPosition = index;
      return (this.lastFrequency = 1);
    }
    const { frequencies } = this;
    if (this.frequenciesAt !== STARTED) frequencies.start(this.view, this.frequenciesAt);
    this.frequenciesAt = STARTED;
    frequencies.skipTo(index);
    this.firstPosition = frequencies.sum;
    return (this.lastFrequency = frequencies.next());
  }

  /** Starts, or starts again, the positions of the current document. */
  startPositions(): void {
    this.positionsLeft = this.frequency();
    this.position = -1;
    if (this.width === TAIL) return this.tail.startPositions();
    (this.positionsBlock === this.block ? this.positions! : this.loadPositions()).moveTo(this.firstPosition);
  }

  /** The next position in ascending order, or END. */
  nextPosition(): number {
    if (this.positionsLeft === 0) return END;
    this.positionsLeft--;
    return (this.position += (this.width === TAIL ? this.tail.nextGap() : this.positions!.next()) + 1);
  }

  allPositions(): number[] {
    const positions: number[] = [];
    for (this.startPositions(); this.positionsLeft > 0;) positions.push(this.nextPosition());
    return positions;
  }

  /** An upper bound of `frequency * factor` over documents `[from, to)`. `from` must not fall between calls. */
  bound(from: number, to: number, norms: Norms): number {
    if (this.doc >= to) return 0;
    const { rows, blockCount } = this;
    const bounds = this.list.bounds(norms);
    let block = (this.boundedBlock = this.blockOf(from, this.boundedBlock));
    let bound = 0;
    for (; block < blockCount && rows[block * ROW + FIRST] < to; block++) bound = Math.max(bound, bounds[block]);
    const reachesTail = blockCount === 0 || rows[(blockCount - 1) * ROW + LAST] < to - 1;
    return reachesTail ? Math.max(bound, bounds[blockCount]) : bound;
  }

  /**
   * Moves to the first document in `[target, limit)` whose `frequency * factor` exceeds `least`, without decoding
   * blocks that cannot hold one. If there is none it returns `limit`, and has passed no document at or after that.
   */
  seekAbove(target: number, limit: number, least: number, norms: Norms): number {
    const { rows, blockCount } = this;
    const { factors } = norms;
    const bounds = this.list.bounds(norms);
    for (let doc = Math.max(target, this.doc); doc < limit;) {
      const block = doc <= this.last ? this.block : this.blockOf(doc, this.block + 1);
      const end = block === blockCount ? limit : Math.min(limit, rows[block * ROW + LAST] + 1);
      if (bounds[block] <= least) doc = end;
      else {
        for (; doc < end && (doc = this.seek(doc)) < end; doc++) {
          if (this.frequency() * factors[norms.at(doc)] > least) return doc;
        }
      }
    }
    return limit;
  }

  /** The first block from `block` on that ends at or after `target`; past the last one is the tail. */
  private blockOf(target: number, block: number): number {
    const { rows, blockCount } = this;
    while (block + 16 < blockCount && rows[(block + 16) * ROW + LAST] < target) block += 16;
    while (block < blockCount && rows[block * ROW + LAST] < target) block++;
    return block;
  }

  private enter(block: number): void {
    this.block = block;
    if (block === this.blockCount) {
      this.width = TAIL;
      this.last = END;
      return;
    }
    const { rows } = this;
    const row = block * ROW;
    const end = rows[row + ROW + DOCUMENTS_AT];
    this.documentsAt = rows[row + DOCUMENTS_AT];
    this.blocks!.documents.load(this.documentsAt, end);
    this.doc = this.first = rows[row + FIRST];
    this.last = rows[row + LAST];
    this.width = rows[row + WIDTH];
    this.index = this.rankedWords = 0;
    this.frequenciesAt = rows[row + FREQUENCIES_AT] === end ? ALL_ONES : rows[row + FREQUENCIES_AT];
  }

  private seekInTail(target: number): number {
    const { tail } = this;
    while (tail.next()) if (tail.doc >= target) return (this.doc = tail.doc);
    return (this.doc = END);
  }

  /** The index of the current posting in a bitset block. */
  private rank(): number {
    const { view, documentsAt } = this;
    const offset = this.doc - this.first;
    while (this.rankedWords < offset >> 5)
      this.index += popcount(view.getInt32(documentsAt + (this.rankedWords++ << 2), true));
    return this.index + popcount(view.getInt32(documentsAt + (this.rankedWords << 2), true) & ~(-1 << offset));
  }

  private loadPositions(): PositionReader {
    const stream = this.blocks!.positions;
    const at = this.rows[this.block * ROW + POSITIONS_AT];
    stream.load(at, this.rows[(this.block + 1) * ROW + POSITIONS_AT]);
    this.positions ??= new PositionReader(stream.bytes, stream.view);
    this.positions.startBlock(at);
    this.positionsBlock = this.block;
    return this.positions;
  }
}

/** Whether a document that is not removed is in the list. */
export function isLive(list: List, removed: DocSet | undefined): boolean {
  if (removed === undefined) return true;
  const cursor = new ListCursor(list);
  let doc = cursor.seek(0);
  while (doc !== END && removed.has(doc)) doc = cursor.seek(doc + 1);
  return doc !== END;
}
