// A stored document is the text of each field, as it was indexed, after a header in JSON:
//
//   length of header, header, texts
import type { Checkpoint } from '../kernel/outputs.js';
import { BATCH } from '../kernel/shared.js';
import { type FieldTag, fieldTag, NAME, NAME_FIELD } from '../postings/keys.js';
import { ByteReader, type ByteWriter, textOf, utf8 } from '../storage/bytes.js';
import { scan } from '../text/tokenizer.js';
import { type DocumentInput, fieldName, type Origin, searchedName } from './document.js';

/** A field's name, its length in bytes, and its checkpoints as differences. */
type FieldHeader = [name: string, length: number, ...checkpoints: number[]];

/** `values` has each original key, with its value or, if that is just the text of its field, alone. */
type Header = [id: string, fields: FieldHeader[], values: [key: string, value?: unknown][], origin?: Origin];

export interface FieldText {
  readonly name: string;
  readonly text: Uint8Array;
  /** Whether the text is that of one value. */
  readonly single: boolean;
  checkpoints: Checkpoint[];
}

/** Writes all that comes before the texts. */
export function writeStoredHeader(out: ByteWriter, { id, fields, origin }: DocumentInput, texts: FieldText[]): void {
  const shared = texts.every(({ single }) => single)
    ? undefined
    : new Set(texts.flatMap(({ single, name }) => (single ? [] : name)));
  const values: Header[2] = [];
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (value === undefined || (key === 'id' && !origin)) continue;
    const isText = value instanceof Uint8Array || (typeof value === 'string' && value.isWellFormed());
    const name = fieldName(key);
    const isOwnField = key.isWellFormed() && name !== '' && !shared?.has(name);
    values.push(isText && isOwnField ? [key] : [key, value]);
  }
  const headers = texts.map(({ name, text, checkpoints }): FieldHeader => {
    const header: FieldHeader = [name, text.length];
    let last = { offset: 0, lines: 0, pages: 0 };
    for (const next of checkpoints) {
      header.push(next.offset - last.offset, next.lines - last.lines, next.pages - last.pages);
      last = next;
    }
    return header;
  });
  const header: Header = origin ? [id, headers, values, origin] : [id, headers, values];
  const json = JSON.stringify(header);
  out.varint(Buffer.byteLength(json));
  out.text(json);
}

export class StoredField {
  constructor(
    private readonly header: FieldHeader,
    private readonly start: number,
    private readonly source: (from: number, to: number) => Uint8Array,
  ) {}

  get name(): string {
    return this.header[0];
  }

  get length(): number {
    return this.header[1];
  }

  /** Where the tokenizer's batch number `batch` starts; past the last one, the end of the text. */
  checkpoint(batch: number): Checkpoint {
    const header = this.header as number[];
    const sums = { offset: 0, lines: 0, pages: 0 };
    if (2 + 3 * batch > header.length) return { ...sums, offset: this.length };
    for (let at = 2; at < 2 + 3 * batch; at += 3) {
      sums.offset += header[at];
      sums.lines += header[at + 1];
      sums.pages += header[at + 2];
    }
    return sums;
  }

  /** The last batch that starts before line `line` does. */
  batchBefore(line: number): number {
    const header = this.header as number[];
    let batch = 0;
    for (let at = 3, lines = header[at]; at < header.length && lines < line - 1; batch++) {
      at += 3;
      lines += header[at];
    }
    return batch;
  }

  wordCount(version: number): number {
    const batches = (this.header.length - 2) / 3;
    return batches * BATCH + scan(this.bytes(this.checkpoint(batches).offset), version, BATCH, batches > 0).count;
  }

  bytes(from = 0, to = this.length): Uint8Array {
    return this.source(this.start + from, this.start + to);
  }
}

/** Reads no more of a stored document than it is asked for. */
export class StoredDocument {
  readonly id: string;
  readonly fields: StoredField[];
  readonly origin: Origin | undefined;
  private readonly values: Header[2];

  /** `source` gives any range of the document's `length` bytes. */
  constructor(source: (from: number, to: number) => Uint8Array, length: number) {
    const reader = new ByteReader(source(0, Math.min(length, 8)));
    let at = reader.varint() + reader.at;
    const [id, fields, values, origin] = JSON.parse(textOf(source(reader.at, at))) as Header;
    this.id = id;
    this.values = values;
    this.origin = origin;
    this.fields = fields.map((field) => new StoredField(field, (at += field[1]) - field[1], source));
  }

  /** The document as it was added, with the keys that are `wanted`. */
  input(wanted?: (key: string) => boolean): DocumentInput {
    const byName = new Map(this.fields.map((field) => [field.name, field]));
    const entries = this.values
      .filter(([key]) => wanted?.(key) ?? true)
      .map((pair) => (pair.length > 1 ? pair : [pair[0], textOf(byName.get(fieldName(pair[0]))!.bytes())]));
    return { id: this.id, fields: Object.fromEntries(entries) as Record<string, unknown>, origin: this.origin };
  }
}

/** By tag: the fields of a document, and the name of its file as one more. */
export function fieldsToShow({ fields, origin }: StoredDocument): Map<FieldTag, StoredField> {
  const byTag = new Map(fields.map((field) => [fieldTag(field.name), field]));
  if (origin === undefined) return byTag;
  const name = utf8(searchedName(origin.path));
  return byTag.set(NAME, new StoredField([NAME_FIELD, name.length], 0, (from, to) => name.subarray(from, to)));
}
