import { Entries } from '../index/entries.js';
import { layerWith } from '../index/layer.js';
import { keyOrder } from '../index/sort.js';
import type { Address } from '../kernel/exports.js';
import { Kernel } from '../kernel/kernel.js';
import { type Checkpoint, checkpointsOf, spellingsOf } from '../kernel/outputs.js';
import { BATCH, OF_BROKEN_WORDS, OF_VARIANTS, OF_WORDS, PACK_IF_LONG, PACK_NEVER } from '../kernel/shared.js';
import { NO_BYTES, utf8 } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import { teachUnicode } from '../text/characters.js';
import { groupEntries } from './groups.js';
import { type FieldTag, listSuffix } from './keys.js';

/** The kernel encodes this many lists in one call. */
const TERMS_PER_CALL = 256;

/** The kernel of the last inverter that finished. Its memory is costly to map anew, and yet not worth holding on to. */
let spare: WeakRef<Kernel> | undefined;

/** Turns the texts of successive documents into a run. It drives a kernel of its own. */
export class Inverter {
  /** An estimate of the memory that it needs now and while it finishes. */
  bytes = 0;
  private readonly kernel = spare?.deref() ?? new Kernel();
  /** The kernel's number for each way in which a key can end. */
  private readonly kinds = new Map<string, number>();
  private readonly wholeKeys: number;
  private field: FieldTag = '';
  private fieldKind = 0;
  /** 0 in an index without variants. */
  private variantKind = 0;
  private unmeasuredBytes = 0;

  /** With `marksEnds`, the end of each field gets a posting. */
  constructor(
    private readonly analyzer: Analyzer,
    private readonly marksEnds: boolean,
  ) {
    spare = undefined;
    const { kernel } = this;
    teachUnicode(kernel, analyzer.settings.version);
    kernel.host.kindOf = (joined, first, last) =>
      this.kindOf(joined === 1 ? OF_BROKEN_WORDS : OF_WORDS, this.accentedStem(first, last));
    kernel.call.release();
    kernel.call.startLog(analyzer.needsAccents);
    kernel.call.addStopwords(this.input(utf8(analyzer.settings.stopwords.join(' '))));
    this.wholeKeys = this.addKind(NO_BYTES);
  }

  get tokenCount(): number {
    return this.kernel.call.tokenCount.value;
  }

  startDocument(): void {
    this.kernel.call.startDocument();
  }

  /**
   * Adds one field of a document, and returns its length: its words, without stop words. It returns -1, and takes
   * the whole document out, if that is too large to invert. `headings` has the start and end of each, as offsets.
   */
  addText(doc: number, field: FieldTag, text: Uint8Array, headings: readonly number[]): number {
    const { call } = this.kernel;
    if (field !== this.field || this.fieldKind === 0) {
      this.field = field;
      this.fieldKind = this.kindOf(OF_WORDS, '');
      if (this.analyzer.settings.version > 1) this.variantKind = this.kindOf(OF_VARIANTS, '');
    }
    for (let i = 0; i < headings.length; i += 2) call.addHeading(headings[i], headings[i + 1]);
    const length = call.addText(this.input(text), this.fieldKind, this.variantKind, this.marksEnds);
    call.endSection(doc);
    // Reading the kernel's counts takes longer than adding a short text.
    if ((this.unmeasuredBytes += text.length + 16) > this.bytes >> 6) {
      this.bytes = this.tokenCount * 11 + call.termCount.value * 128;
      this.unmeasuredBytes = 0;
    }
    return length;
  }

  /** Those of the last text. */
  checkpoints(textLength: number): Checkpoint[] {
    return textLength < BATCH ? [] : checkpointsOf(this.kernel);
  }

  /** Adds the document to the lists with these keys. A document may be added to a key's list in one call only. */
  addKeys(doc: number, keys: Uint8Array[]): void {
    for (const key of keys) this.kernel.call.addKey(this.input(key), this.wholeKeys);
    this.kernel.call.endSection(doc);
    this.unmeasuredBytes += 16 * keys.length;
  }

  /**
   * The vocabulary entries in key order, after which the inverter must not be used. `lengths` has two codes for each
   * document, of its text and of its title. With `packs` off, all lists are short ones.
   */
  finish(lengths: Uint8Array, packs: boolean): Entries {
    const { kernel, analyzer } = this;
    const { call } = kernel;
    const terms = call.termCount.value;
    const order = kernel.copyIn(keyOrder(this.entries(call.keys.value, call.keyOffsets.value)));
    const codes = kernel.copyIn(lengths);
    call.startInversion(lengths.length / 2, packs ? PACK_IF_LONG : PACK_NEVER);
    for (let chunk = call.firstChunk.value; chunk !== 0;) chunk = call.countChunk(chunk);
    call.placeTerms(order);
    for (let chunk = call.firstChunk.value; chunk !== 0;) chunk = call.scatterChunk(chunk);
    for (let from = 0; from < terms; from += TERMS_PER_CALL) {
      call.encodeTerms(order, from, Math.min(terms, from + TERMS_PER_CALL), codes, analyzer.settings.dropStopwords);
    }
    const lists = this.entries(call.run.value, call.runOffsets.value);
    let group = 0;
    const groups = groupEntries(lists, analyzer, (members) => {
      group++;
      return members.reduce((overlap, list) => overlap + call.overlapOf(list, group), 0);
    });
    spare = new WeakRef(kernel);
    return layerWith(lists, groups);
  }

  /** A view of entries in the kernel's memory. */
  private entries(bytes: Address, offsetsAddress: Address): Entries {
    const offsets = this.kernel.intContents(offsetsAddress);
    const count = offsets.length >> 1;
    return Entries.from({ count, offsets, bytes: this.kernel.contents(bytes), flags: new Uint8Array(count) });
  }

  /** Hands the kernel its next input, and returns the length. */
  private input(bytes: Uint8Array): number {
    this.kernel.write(bytes, this.kernel.call.inputFor(bytes.length));
    return bytes.length;
  }

  /** For the word made of the tokenizer's words `first` to `last`. */
  private accentedStem(first: Address, last: Address): string {
    if (!this.analyzer.needsAccents) return '';
    const { written, folded } = spellingsOf(this.kernel, first, last);
    return this.analyzer.accentedStem(written, folded);
  }

  private kindOf(placing: number, stem: string): number {
    const name = `${stem} ${placing}${this.field}`;
    let kind = this.kinds.get(name);
    if (kind === undefined)
      this.kinds.set(name, (kind = this.addKind(listSuffix({ field: this.field, placing, stem }))));
    return kind;
  }

  private addKind(suffix: Uint8Array): number {
    return this.kernel.call.addKind(this.kernel.copyIn(suffix), suffix.length);
  }
}
