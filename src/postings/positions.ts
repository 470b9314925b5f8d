// The position gaps of one block, in an exponential Golomb code of order k whose two halves lie apart:
//
//   k:1, bytes of lengths | lengths in unary | low bits
//
// A gap g is the number g + 2^k, which has k + n bits. n goes in unary, and the bits under the top one go in the
// second half. So the sum of the first lengths tells where the next low bits start, and skipping is counting ones.
import { ByteReader, type ByteWriter, viewOf } from '../storage/bytes.js';
import { UnaryReader } from './bits.js';

const MAX_ORDER = 20;
/** So many bits fit in one 32-bit access at any bit offset. */
const SINGLE_ACCESS = 24;

let lengths = new Uint8Array(0);
let lows = new Uint8Array(0);
let lowView = viewOf(lows);

function orderFor(gaps: Int32Array, from: number, to: number): number {
  const step = 1 + ((to - from) >> 8);
  let bits = 0;
  let count = 0;
  for (let i = from; i < to; i += step, count++) bits += 32 - Math.clz32(gaps[i]);
  return Math.min(MAX_ORDER, Math.max(0, Math.round(bits / count - 0.4)));
}

export function writePositions(gaps: Int32Array, from: number, to: number, out: ByteWriter): void {
  if (lows.length < 4 * (to - from) + 8) {
    // Pages of these that are never written cost no memory.
    lengths = new Uint8Array(8 * (to - from) + 8);
    lows = new Uint8Array(lengths.length);
    lowView = viewOf(lows);
  }
  const unary = lengths;
  const view = lowView;
  const order = orderFor(gaps, from, to);
  let unaryBit = -1;
  let at = 0;
  let pending = 0;
  let filled = 0;
  for (let i = from; i < to; i++) {
    const number = gaps[i] + (1 << order);
    let width = 31 - Math.clz32(number);
    let low = number ^ (1 << width);
    unaryBit += width - order + 1;
    unary[unaryBit >> 3] |= 1 << (unaryBit & 7);
    if (width > SINGLE_ACCESS) {
      pending |= (low & 0xff) << filled;
      view.setUint8(at++, pending);
      pending >>= 8;
      low >>= 8;
      width -= 8;
    }
    pending |= low << filled;
    view.setInt32(at, pending, true);
    filled += width;
    at += filled >> 3;
    pending >>= filled & ~7;
    filled &= 7;
  }
  const unaryBytes = (unaryBit >> 3) + 1;
  out.byte(order);
  out.varint(unaryBytes);
  out.append(unary, 0, unaryBytes);
  out.append(lows, 0, at + (filled > 0 ? 1 : 0));
  unary.fill(0, 0, unaryBytes);
}

/** Reads the gaps of one block. The bytes must be followed by at least four more. */
export class PositionReader {
  private readonly lengths = new UnaryReader();
  private order = 0;
  private lowsAt = 0;
  private lowBit = 0;
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly view: DataView,
  ) {}

  startBlock(at: number): void {
    const header = new ByteReader(this.bytes, at);
    this.at = at;
    this.order = header.byte();
    this.lowsAt = header.varint() + header.at;
    this.lengths.start(this.view, header.at);
  }

  /** Moves to the block's gap number `index`. Moving back starts from the front again. */
  moveTo(index: number): void {
    if (index < this.lengths.count) this.startBlock(this.at);
    this.lengths.skipTo(index);
    this.lowBit = this.lengths.sum + index * (this.order - 1);
  }

  next(): number {
    const { order, lowBit, view } = this;
    const width = this.lengths.next() + order - 1;
    const at = this.lowsAt + (lowBit >>> 3);
    let low = view.getInt32(at, true) >> (lowBit & 7);
    if (width > SINGLE_ACCESS) low = (low & 0xff) | ((view.getInt32(at + 1, true) >> (lowBit & 7)) << 8);
    this.lowBit = lowBit + width;
    return ((low & ((1 << width) - 1)) | (1 << width)) - (1 << order);
  }
}
