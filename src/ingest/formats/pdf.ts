import { getDocumentProxy } from 'unpdf';
import { SkipError } from '../skip.js';
import { type Context, type Extracted, fileFields } from './types.js';

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

interface TextLine {
  text: string;
  /** The height of the baseline above the foot of the page. */
  y: number;
}

/** A step down this many times the page's usual one starts a paragraph. */
const PARAGRAPH_STEP = 1.35;
const MISSING_MAP = 'a Chinese, Japanese or Korean font that has no Unicode map';

export async function extractPdf(bytes: Buffer, context: Context): Promise<Extracted> {
  if (!bytes.subarray(0, 1024).includes('%PDF-')) throw new SkipError('damaged: it does not start as a PDF does');
  const cutShort = !bytes.subarray(-4096).includes('%%EOF');
  let lacksMap = false;
  const pdf = await open(bytes, cutShort, () => (lacksMap = true));
  try {
    const pages: (string | undefined)[] = [];
    for (let number = 1; number <= pdf.numPages; number++)
      pages.push(await pageText(pdf, number).catch(() => undefined));
    const failed = pages.filter((page) => page === undefined).length;
    const blank = pages.filter((page) => page === '').length;
    if (failed + blank === pages.length) {
      if (lacksMap) throw new SkipError(`its text is in ${MISSING_MAP}`);
      throw new SkipError(failed > 0 || cutShort ? 'damaged: no page can be read' : 'no text layer (it needs OCR)');
    }
    if (cutShort) context.warn('the PDF is cut short, so some of its text may be missing');
    if (failed > 0)
      context.warn(`${failed} of ${pages.length} pages cannot be read, first page ${pages.indexOf(undefined) + 1}`);
    if (lacksMap) context.warn(`some text is missing, because it is in ${MISSING_MAP}`);
    else if (blank >= pages.length / 2) context.warn(`no text layer on ${blank} of ${pages.length} pages`);
    return { fields: fileFields(await titleOf(pdf), pages.join('\f')), paged: true };
  } finally {
    await pdf.destroy();
  }
}

async function open(bytes: Buffer, cutShort: boolean, onMissingMap: () => void): Promise<Pdf> {
  /** PDF.js asks this for the data files of its full edition. Without a character map it drops a font's text. */
  class MissingData {
    fetch({ kind }: { kind: string }): Promise<never> {
      if (kind === 'cMapUrl') onMissingMap();
      return Promise.reject(new Error('not available'));
    }
  }
  try {
    const data = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    return await getDocumentProxy(data, { verbosity: 0, useWorkerFetch: false, BinaryDataFactory: MissingData });
  } catch (cause) {
    if (cause instanceof Error && cause.name === 'PasswordException') throw new SkipError('password-protected');
    throw new SkipError(cutShort ? 'damaged: the PDF is cut short' : "damaged: the PDF's structure is wrong", {
      cause,
    });
  }
}

async function titleOf(pdf: Pdf): Promise<string | undefined> {
  const found = await pdf.getMetadata().catch(() => undefined);
  const titles: unknown[] = [(found?.info as { Title?: unknown } | undefined)?.Title, found?.metadata?.get('dc:title')];
  return titles.find((title): title is string => typeof title === 'string' && !/^\s*(untitled)?\s*$/i.test(title));
}

async function pageText(pdf: Pdf, number: number): Promise<string> {
  const page = await pdf.getPage(number);
  const lines: TextLine[] = [];
  let line: TextLine | undefined;
  for (const item of (await page.getTextContent()).items) {
    if (!('str' in item)) continue;
    if (line) line.text += item.str;
    else if (item.str.trim() !== '') lines.push((line = { text: item.str, y: item.transform[5] as number }));
    if (item.hasEOL) line = undefined;
  }
  page.cleanup();
  return joinLines(lines);
}

function joinLines(lines: TextLine[]): string {
  const steps = lines.map((line, i) => (i === 0 ? 0 : lines[i - 1].y - line.y));
  const downward = steps.filter((step) => step > 1).sort((a, b) => a - b);
  const usual = downward[Math.floor(downward.length / 3)] ?? Infinity;
  let text = '';
  let hyphenated = false;
  for (const [i, line] of lines.entries()) {
    if (i > 0) text += steps[i] > usual * PARAGRAPH_STEP && !hyphenated ? '\n\n' : '\n';
    const words = line.text.replace(/[\0-\x1f]/g, ' ').trim();
    hyphenated = words.endsWith('-');
    text += words;
  }
  return text.trim();
}
