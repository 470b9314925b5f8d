import type { Block } from './buddy.js';

/** The blocks that one commit released. A large one releases a million, so each is two numbers and no object. */
export class RestingBlocks implements Iterable<Block> {
  private readonly addresses: number[] = [];
  private readonly controlWords: number[] = [];

  add({ address, sizeIndex, leftBuddyCount, iField }: Block): void {
    this.addresses.push(address);
    this.controlWords.push(sizeIndex | (leftBuddyCount << 8) | (iField << 16));
  }

  /** In the order of their release. */
  *[Symbol.iterator](): Generator<Block> {
    for (let i = 0; i < this.addresses.length; i++) yield this.at(i);
  }

  *byAddress(): Generator<Block, undefined> {
    const { addresses } = this;
    for (const i of Uint32Array.from(addresses.keys()).sort((a, b) => addresses[a] - addresses[b])) yield this.at(i);
  }

  private at(i: number): Block {
    const word = this.controlWords[i];
    return { address: this.addresses[i], sizeIndex: word & 255, leftBuddyCount: (word >> 8) & 255, iField: word >> 16 };
  }
}
