import { Entries } from '../index/entries.js';
import { MAX_DOCUMENT_TERMS, MAX_DOCUMENT_TOKENS } from '../kernel/shared.js';
import { Inverter } from '../postings/inverter.js';
import { BODY, type FieldTag, fieldTag, isShortField, NAME, TITLE } from '../postings/keys.js';
import { ByteWriter, plain, textOf, utf8 } from '../storage/bytes.js';
import type { Analyzer, TextSettings } from '../text/analyzer.js';
import { ChunkPacker } from './chunks.js';
import { lengthCode } from './columns.js';
import {
  checkId,
  type DocumentInput,
  type Field,
  flatten,
  invalidDocument,
  searchedName,
  textOfValue,
} from './document.js';
import { headingOffsets } from './headings.js';
import type { DocumentBatch } from './logged-documents.js';
import { nameKey, writeRecord } from './records.js';
import { type FieldText, writeStoredHeader } from './stored-document.js';
import { addValueKeys, fileKeys, isTable } from './values.js';

/** A segment of no more tokens than this is not packed, so that it can wait in the pending tree. */
export const MAX_SMALL_TOKENS = 32_768;
/** The kernel's memory must hold this and one more document. */
const MAX_SEGMENT_BYTES = 256 << 20;
const MAX_DOCUMENT_BYTES = 256 << 20;
const NO_HEADINGS: number[] = [];
const TOO_MANY_WORDS = `has over ${MAX_DOCUMENT_TOKENS / 1e6} million words, or ${MAX_DOCUMENT_TERMS / 1e6} million different ones; split it up`;

/** Documents made ready for the index, by any thread: inverted, compressed, and numbered from 0. */
export interface Segment extends DocumentBatch {
  readonly run: Entries;
  /** Up to MAX_SMALL_TOKENS, every list of the run is a short one. */
  readonly tokens: number;
  readonly fields: string[];
}

/** Restores a segment that was posted by another thread. */
export function receivedSegment(segment: Segment): Segment {
  return { ...segment, run: Entries.from(segment.run), records: Entries.from(segment.records) };
}

export class SegmentBuilder {
  private readonly inverter: Inverter;
  private readonly records = new Entries();
  /** Two codes for each document: of its text, and of its title. */
  private readonly lengths = new ByteWriter();
  private readonly packer: ChunkPacker | undefined;
  private readonly tags = new Map<string, FieldTag>();
  private readonly names = new Map<FieldTag, string>();
  /** Scratch space for one document. */
  private readonly encoded = new ByteWriter();
  private readonly header = new ByteWriter();
  private readonly settings: TextSettings;

  constructor(analyzer: Analyzer, store: boolean) {
    this.settings = analyzer.settings;
    this.inverter = new Inverter(analyzer, !store || analyzer.settings.dropStopwords);
    this.packer = store ? new ChunkPacker() : undefined;
  }

  get count(): number {
    return this.records.count;
  }

  /** Whether `finish` would need over `budget` bytes of memory, or as much as one segment can take. */
  exceeds(budget: number): boolean {
    const bytes = this.inverter.bytes + 3 * this.records.byteLength + 32 * this.count + (this.packer?.bytes ?? 0);
    return bytes > Math.min(budget, MAX_SEGMENT_BYTES);
  }

  /** Adds a document, or throws INVALID_DOCUMENT and adds nothing. */
  add(input: DocumentInput): void {
    checkId(input.id);
    const fields = flatten(input);
    const tags = fields.map(({ name }) => this.tagOf(input.id, name));
    const texts = this.encode(input.id, fields);
    this.inverter.startDocument();
    this.addWords(input, tags, texts);
    this.addValues(input, tags, fields);
    const titled = this.packer ? tags.indexOf(TITLE) : -1;
    const title = titled < 0 ? undefined : textOf(texts[titled].text);
    const { header } = this;
    header.length = 0;
    writeRecord(header, input.id, title, input.origin);
    const key = nameKey(input.id);
    this.records.addKey(key, 0, key.length);
    this.records.extendValue(header.bytes, 0, header.length);
    if (this.packer === undefined) return;
    header.length = 0;
    writeStoredHeader(header, input, texts);
    this.packer.add([header.view(), ...texts.map(({ text }) => text)]);
  }

  /** Ends the builder's use. */
  finish(): Segment {
    const lengths = this.lengths.view();
    const tokens = this.inverter.tokenCount;
    const run = this.inverter.finish(lengths, tokens > MAX_SMALL_TOKENS);
    const chunks = this.packer?.take() ?? [];
    return { records: this.records, lengths, chunks, run, tokens, fields: [...this.tags.keys()] };
  }

  /** Each field as UTF-8, with its values as paragraphs. */
  private encode(id: string, fields: Field[]): FieldText[] {
    const { encoded } = this;
    encoded.length = 0;
    let total = 0;
    return fields.map(({ name, values }) => {
      const single = values.length === 1;
      const start = encoded.length;
      let text: Uint8Array;
      if (single && values[0] instanceof Uint8Array) text = plain(values[0]);
      else {
        // Earlier fields keep their bytes even if the buffer is replaced by a larger one.
        encoded.text(single ? textOfValue(values[0]) : values.map(textOfValue).join('\n\n'));
        text = encoded.bytes.subarray(start, encoded.length);
      }
      if ((total += text.length) > MAX_DOCUMENT_BYTES)
        throw invalidDocument(id, 'has over 256 MiB of text; split it up');
      return { name, text, single, checkpoints: [] };
    });
  }

  private addWords({ id, origin }: DocumentInput, tags: FieldTag[], texts: FieldText[]): void {
    const { version, unsearched } = this.settings;
    const add = (tag: FieldTag, text: Uint8Array): number => {
      const lines = tag === BODY ? origin?.headings : undefined;
      const headings = isShortField(tag) ? [0, text.length] : lines ? headingOffsets(text, lines) : NO_HEADINGS;
      const length = this.inverter.addText(this.count, tag, text, headings);
      if (length < 0) throw invalidDocument(id, TOO_MANY_WORDS);
      return length;
    };
    let textLength = 0;
    let titleLength = 0;
    for (const [i, field] of texts.entries()) {
      if (unsearched?.some((name) => `${field.name}.`.startsWith(`${name}.`))) continue;
      if (tags[i] === TITLE) titleLength = add(TITLE, field.text);
      else textLength += add(tags[i], field.text);
      if (this.packer) field.checkpoints = this.inverter.checkpoints(field.text.length);
    }
    if (version > 1 && origin !== undefined && origin.key === undefined) {
      const nameLength = add(NAME, utf8(searchedName(origin.path)));
      titleLength ||= nameLength;
    }
    this.lengths.byte(lengthCode(textLength));
    this.lengths.byte(lengthCode(titleLength));
  }

  private addValues({ origin }: DocumentInput, tags: FieldTag[], fields: Field[]): void {
    const listed = this.settings.version > 1;
    const stored = this.packer !== undefined;
    const table = isTable(origin);
    const keys = listed && origin !== undefined ? fileKeys(origin) : [];
    fields.forEach(({ name, values, ambiguous }, i) => {
      // A filter may keep tenants apart, so a key of a user's choice must not add a value to the program's own.
      const whole = listed && !(ambiguous && origin === undefined);
      addValueKeys(keys, tags[i], values, { whole, stored, table, dayFirst: origin?.dayFirst?.[name] });
    });
    if (keys.length > 0) this.inverter.addKeys(this.count, keys);
  }

  private tagOf(id: string, name: string): FieldTag {
    let tag = this.tags.get(name);
    if (tag !== undefined) return tag;
    const other = this.names.get((tag = fieldTag(name)));
    if (other !== undefined)
      throw invalidDocument(id, `has a field "${name}" with the same hash as "${other}"; rename it`);
    this.tags.set(name, tag);
    this.names.set(tag, name);
    return tag;
  }
}
