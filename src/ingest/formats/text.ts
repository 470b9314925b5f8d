import { withoutColourCodes } from '../colour-codes.js';
import { decodeText } from '../decode.js';
import { isPlainUtf8 } from '../sniff.js';
import type { Context, Extracted } from './types.js';

/** Decodes a file, and passes on any doubt about its encoding. */
export function textOf(bytes: Buffer, context: Context): string {
  const { text, warning } = decodeText(bytes, context.encoding);
  if (warning) context.warn(warning);
  return withoutColourCodes(text);
}

/** A file's text, which is its own bytes if they are already UTF-8. */
export function bodyOf(bytes: Buffer, context: Context): string | Buffer {
  return isPlainUtf8(bytes) ? bytes : textOf(bytes, context);
}

export function extractText(bytes: Buffer, context: Context): Extracted {
  return { fields: { body: bodyOf(bytes, context) } };
}
