// A record is what a hit shows and what filters and sorting need, without the stored text:
//
//   parts:1 [title] [length of path in id, modified:8 [key]] id
import { ByteReader, type ByteWriter, concat, textOf, utf8, viewOf } from '../storage/bytes.js';
import { hash64 } from '../storage/hash.js';
import type { Origin } from './document.js';

const HAS_TITLE = 1;
const HAS_PATH = 2;
const HAS_KEY = 4;
const MAX_TITLE_LENGTH = 300;
/** A longer name is cut here and followed by its hash. */
const MAX_NAME_BYTES = 200;

export interface DocumentRecord {
  id: string;
  title: string | undefined;
  path: string | undefined;
  modified: number | undefined;
  key: string | undefined;
}

/** The key for an id or a path, which may be of any length. */
export function nameKey(name: string): Uint8Array {
  const bytes = utf8(name);
  return bytes.length <= MAX_NAME_BYTES ? bytes : concat(bytes.subarray(0, MAX_NAME_BYTES), hash64(bytes));
}

/** Undefined if the key has only its start. */
export function nameInKey(key: Uint8Array): string | undefined {
  return key.length > MAX_NAME_BYTES ? undefined : textOf(key);
}

/** What the keys of all names that start with `prefix` start with. */
export function namePrefix(prefix: string): Uint8Array {
  return utf8(prefix).subarray(0, MAX_NAME_BYTES);
}

function shortTitle(title: string): string {
  const line = title
    .slice(0, 4 * MAX_TITLE_LENGTH)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length <= MAX_TITLE_LENGTH ? line : `${line.slice(0, MAX_TITLE_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`;
}

const double = new Uint8Array(8);
const doubleView = viewOf(double);

export function writeRecord(out: ByteWriter, id: string, title: string | undefined, origin: Origin | undefined): void {
  const shown = title && shortTitle(title);
  out.byte((shown ? HAS_TITLE : 0) | (origin ? HAS_PATH : 0) | (origin?.key === undefined ? 0 : HAS_KEY));
  if (shown) out.sized(utf8(shown));
  if (origin) {
    out.varint(origin.path.length);
    doubleView.setFloat64(0, origin.modified, true);
    out.append(double);
    if (origin.key !== undefined) out.sized(utf8(origin.key));
  }
  out.text(id);
}

export function readRecord(bytes: Uint8Array): DocumentRecord {
  const reader = new ByteReader(bytes);
  const parts = reader.byte();
  const text = (): string => textOf(bytes, reader.skip(reader.varint()), reader.at);
  const title = parts & HAS_TITLE ? text() : undefined;
  if (!(parts & HAS_PATH))
    return { id: textOf(bytes, reader.at), title, path: undefined, modified: undefined, key: undefined };
  const pathLength = reader.varint();
  double.set(reader.take(8));
  const key = parts & HAS_KEY ? text() : undefined;
  const id = textOf(bytes, reader.at);
  return { id, title, path: id.slice(0, pathLength), modified: doubleView.getFloat64(0, true), key };
}
