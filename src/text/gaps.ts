// What the characters between two words say about them.
import { codeAt, isLowercase, isSpace, widthOf } from './characters.js';

/** The word after the gap starts a sentence within a paragraph. */
export const SENTENCE = 1;
/** It starts a paragraph. */
export const PARAGRAPH = 2;
/** It is the second part of a word that a hyphen broke at a line end. */
export const BROKEN = 4;

const LF = 0x0a;
const FORM_FEED = 0x0c;
const CR = 0x0d;

/** Reads the gaps of one text in order, and counts the lines and pages that end in them. */
export class GapReader {
  lines = 0;
  pages = 0;

  /** The flag for the word that starts at `to`, or 0. */
  read(text: Uint8Array, from: number, to: number): number {
    let flag = 0;
    let lineEnds = 0;
    /** Whether the line so far is blank. */
    let blank = false;
    /** 1 after a full stop, and 2 once space has followed. */
    let stop = 0;
    let hyphen = false;
    for (let at = from; at < to;) {
      const code = text[at] < 0x80 ? text[at] : codeAt(text, at);
      if (code === 0x20 || isSpace(code)) {
        if (stop > 0) stop = 2;
        if (code === LF || (code === CR && (at + 1 === to || text[at + 1] !== LF))) {
          if (blank) flag = PARAGRAPH;
          blank = true;
          lineEnds++;
          this.lines++;
        } else if (code === FORM_FEED) {
          lineEnds++;
          this.pages++;
        } else if (code === 0x2029) flag = PARAGRAPH;
      } else {
        if (stop === 2 || code === 0x3002 || code === 0xff01 || code === 0xff1f || code === 0xff61) flag ||= SENTENCE;
        stop = code === 0x2e || code === 0x21 || code === 0x3f ? 1 : 0;
        hyphen = at === from && (code === 0x2d || code === 0xad || code === 0x2010);
        blank = false;
      }
      at += code < 0x80 ? 1 : widthOf(text[at]);
    }
    if (flag !== 0) return flag;
    if (stop === 2) return to < text.length && isLowercase(codeAt(text, to)) ? 0 : SENTENCE;
    return hyphen && lineEnds > 0 ? BROKEN : 0;
  }
}
