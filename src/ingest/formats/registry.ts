import { LIMITS } from '../limits.js';
import type { DocumentExtractor, RowExtractor } from './types.js';

export type IsolatedName = 'pdf' | 'office' | 'epub' | 'eml' | 'mhtml';

export type Format =
  /** Read in the calling thread, in time and memory proportional to the file's size. */
  (
    | { kind: 'text'; maxSize: number; namedAsText: boolean; load(): Promise<DocumentExtractor> }
    /** Read in a thread that can be stopped. */
    | { kind: 'isolated'; maxSize: number; name: IsolatedName }
    /** Read by OCR. */
    | { kind: 'image'; maxSize: number }
    | { kind: 'rows'; load(): Promise<RowExtractor> }
    | { kind: 'mailbox' }
  ) & {
    /**
     * A refresh reads a file again if its format had another revision then. When an extractor changes what it gives,
     * set its formats' revision to one above the highest here.
     */
    revision: number;
  };

export type FormatOf<Kind extends Format['kind']> = Extract<Format, { kind: Kind }>;

function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

function text(revision: number, maxSize: number, load: () => Promise<DocumentExtractor>): FormatOf<'text'> {
  return { kind: 'text', revision, maxSize, namedAsText: true, load: once(load) };
}

function isolated(revision: number, maxSize: number, name: IsolatedName): FormatOf<'isolated'> {
  return { kind: 'isolated', revision, maxSize, name };
}

const rows = (revision: number, load: () => Promise<RowExtractor>): Format => ({ kind: 'rows', revision, load });
const { textSize, markupSize, containerSize } = LIMITS;

export const TEXT = text(1, textSize, async () => (await import('./text.js')).extractText);
/** A name that says nothing sure, so that the file's first bytes decide. */
export const UNKNOWN: FormatOf<'text'> = { ...TEXT, namedAsText: false };
export const HTML = text(1, markupSize, async () => (await import('./html.js')).extractHtml);
export const XML = text(1, markupSize, async () => (await import('./xml.js')).extractXml);
export const MANUAL = text(1, markupSize, async () => (await import('./manual-page.js')).extractManualPage);
export const JSON_TEXT = {
  ...text(1, textSize, async () => (await import('./json.js')).extractJson),
  namedAsText: false,
};
export const JSON_ROWS = rows(1, async () => (await import('./json-rows.js')).extractJsonRows);
export const PDF = isolated(1, containerSize, 'pdf');
export const OFFICE = isolated(1, containerSize, 'office');
export const EMAIL = isolated(1, markupSize, 'eml');
/** A message of a mailbox that is too small to be worth the way to another thread and back. */
export const SMALL_MESSAGE = text(1, 256 * 1024, async () => (await import('./mail/email.js')).readMessage);
export const MHTML = isolated(1, markupSize, 'mhtml');
export const MAILBOX: Format = { kind: 'mailbox', revision: 1 };
export const IMAGE: Format = { kind: 'image', revision: 1, maxSize: containerSize };

const FORMATS: [extensions: string, format: Format][] = [
  ['txt text log', TEXT],
  ['md markdown mdown mkd mdx', text(1, textSize, async () => (await import('./markdown.js')).extractMarkdown)],
  ['rst rest', text(1, textSize, async () => (await import('./restructured-text.js')).extractRestructuredText)],
  ['html htm xhtml', HTML],
  ['xml svg rss atom', XML],
  ['json', JSON_TEXT],
  ['ipynb', text(1, textSize, async () => (await import('./notebook.js')).extractNotebook)],
  ['jsonl ndjson', JSON_ROWS],
  ['csv', rows(1, async () => (await import('./table.js')).extractCsv)],
  ['tsv', rows(1, async () => (await import('./table.js')).extractTsv)],
  ['pdf', PDF],
  ['docx docm dotx dotm xlsx xlsm xltx xltm xlsb pptx pptm ppsx ppsm potx potm', OFFICE],
  ['odt ott ods ots odp otp odg fodt fods fodp fodg', OFFICE],
  ['epub', isolated(1, containerSize, 'epub')],
  ['eml emlx', EMAIL],
  ['mht mhtml', MHTML],
];

const BY_EXTENSION = new Map(FORMATS.flatMap(([names, format]) => names.split(' ').map((name) => [name, format])));

/** The format that a file's name claims, looking through a final `.gz`. */
export function formatOf(path: string): { format: Format; gzipped: boolean } {
  const end = path.slice(-16).toLowerCase();
  const gzipped = end.endsWith('.gz');
  const name = gzipped ? end.slice(0, -3) : end;
  // Sphinx publishes its sources as `.rst.txt`.
  const extension = name.endsWith('.rst.txt') ? 'rst' : name.slice(name.lastIndexOf('.') + 1);
  return { format: BY_EXTENSION.get(extension) ?? UNKNOWN, gzipped };
}
