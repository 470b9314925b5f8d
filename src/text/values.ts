import { readDate } from './dates.js';
import { readNumber } from './numbers.js';

/** A number, with `from` equal to `to`, or a date as an inclusive span of UTC milliseconds. */
export interface Reading {
  kind: 'number' | 'date';
  from: number;
  to: number;
}

const MAX_LENGTH = 64;

/** Whether the text has a digit, and no more letters than the longest written date. */
function mayBeValue(text: string): boolean {
  if (text.length > MAX_LENGTH) return false;
  let digits = 0;
  let letters = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if ((code >= 0x30 && code <= 0x39) || (code >= 0xff10 && code <= 0xff19)) digits++;
    else if ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) letters++;
  }
  return digits > 0 && letters <= 30;
}

/**
 * Reads a number or a date as people and spreadsheets type it. Gives no reading for anything else, and two for a
 * value that countries read differently, the American one first: `1,234` or `01/02/2024`.
 */
export function readValue(text: string): Reading[] {
  if (!mayBeValue(text)) return [];
  // Compatibility forms cover full-width digits and no-break spaces. They would also turn 10² into 102.
  if (/[^ -~]/.test(text)) {
    if (/\p{No}/u.test(text)) return [];
    text = text.normalize('NFKC').replace(/[\u2010-\u2013\u2212]/g, '-');
  }
  text = text.trim();
  const numbers = readNumber(text);
  if (numbers.length > 0) return numbers.map((value) => ({ kind: 'number', from: value, to: value }));
  return readDate(text).map(([from, to]) => ({ kind: 'date', from, to }));
}
