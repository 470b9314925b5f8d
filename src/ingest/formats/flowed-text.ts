import { LIMITS } from '../limits.js';
import { BodyBuilder, Gap } from './body-builder.js';

const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

/**
 * The body of an HTML or XML file, in which white space only separates words. Each line of the body comes from one
 * line of the source, and `lines` records which.
 */
export class FlowedText extends BodyBuilder {
  readonly lines: number[] = [];
  /** Set once `lines` is full. */
  warning: string | undefined;
  private readonly source: string;
  private scanned = 0;
  private sourceLine = 1;
  /** The source's line less the body's, as `lines` has it so far. */
  private shift = 0;
  private mappedLine = 0;

  constructor(source: string) {
    super();
    this.source = source;
  }

  /** Adds text as `scanMarkup` reports it. If `preformatted`, a blank line in it ends a paragraph. */
  flow(text: string, offset: number, preformatted = false): void {
    let lineEnds = 0;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) {
        if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) lineEnds++;
        this.separate(preformatted && lineEnds > 1 ? Gap.paragraph : Gap.space);
        at++;
        continue;
      }
      // A run goes on over single spaces.
      let end = at + 1;
      for (; end < text.length; end++) {
        const next = text.charCodeAt(end);
        if (next > 32 || !isSpace(next)) continue;
        if (next !== 32 || end + 1 === text.length || isSpace(text.charCodeAt(end + 1))) break;
      }
      this.advance(offset + at);
      this.place(text.slice(at, end));
      lineEnds = 0;
      at = end;
    }
  }

  private advance(offset: number): void {
    const { source } = this;
    for (let at = this.scanned; at < offset; at++) {
      const code = source.charCodeAt(at);
      if (code === 10 || (code === 13 && source.charCodeAt(at + 1) !== 10)) this.sourceLine++;
    }
    this.scanned = Math.max(this.scanned, offset);
  }

  private place(run: string): void {
    if (this.separated && this.sourceLine !== this.line + this.shift) this.separate(Gap.line);
    this.append(run);
    if (this.line === this.mappedLine) return;
    this.mappedLine = this.line;
    if (this.sourceLine === this.line + this.shift) return;
    this.shift = this.sourceLine - this.line;
    if (this.lines.length < 2 * LIMITS.lineShifts) this.lines.push(this.line, this.sourceLine);
    else this.warning ??= `all the text is indexed, but hits from line ${this.sourceLine} on show wrong line numbers`;
  }
}
