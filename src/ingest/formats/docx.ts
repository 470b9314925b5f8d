import { posix } from 'node:path';
import { BodyBuilder, Gap } from './body-builder.js';
import { elementsNamed, firstText, scanMarkup } from './markup.js';
import { type Extracted, fileFields } from './types.js';
import { ZipArchive } from './zip.js';

const SIDE_PARTS = ['footnotes', 'endnotes', 'comments', 'header', 'footer'];
/** A second rendering of a text box, and the old place of moved text. */
const DUPLICATES = new Set(['Fallback', 'moveFrom']);
const GAPS = new Map<string, Gap>([
  ['p', Gap.paragraph],
  ['br', Gap.line],
  ['cr', Gap.line],
  ['tab', Gap.space],
  ['ptab', Gap.space],
  ['sym', Gap.space],
]);

/** Reads the main text, then notes, comments, headers and footers. Deleted text and field codes are left out. */
export function extractDocx(bytes: Buffer): Extracted {
  const zip = new ZipArchive(bytes);
  const main = relatedParts(zip, '', 'officeDocument')[0] ?? 'word/document.xml';
  const body = new BodyBuilder();
  readPart(zip.required(main), body);
  const folder = posix.dirname(main).toLowerCase();
  for (const kind of SIDE_PARTS) {
    const usual = zip.names.filter((name) => name.replace(/\d*\.xml$/, '') === `${folder}/${kind}`);
    for (const name of new Set([...relatedParts(zip, main, kind), ...usual])) readPart(zip.optional(name) ?? '', body);
  }
  return { fields: fileFields(firstText(zip.optional('docProps/core.xml') ?? '', 'title'), body.toString()) };
}

/** The parts that `part` refers to as `kind`. The empty name stands for the package itself. */
function relatedParts(zip: ZipArchive, part: string, kind: string): string[] {
  const folder = posix.dirname(part);
  const relationships = zip.optional(posix.join(folder, '_rels', `${posix.basename(part)}.rels`)) ?? '';
  return elementsNamed(relationships, 'Relationship')
    .filter((link) => link.get('Type')?.endsWith(`/${kind}`))
    .map((link) =>
      posix
        .resolve('/', folder, link.get('Target') ?? '')
        .slice(1)
        .toLowerCase(),
    );
}

function readPart(xml: string, body: BodyBuilder): void {
  let inText = false;
  let duplicates = 0;
  scanMarkup(
    xml,
    { xml: true },
    {
      open(name) {
        if (DUPLICATES.has(name)) duplicates++;
        if (duplicates > 0) return;
        inText = name === 't';
        if (name === 'noBreakHyphen') body.append('-');
        body.separate(GAPS.get(name) ?? Gap.none);
      },
      close(name) {
        if (DUPLICATES.has(name)) duplicates--;
        if (name === 'p' && duplicates === 0) body.separate(Gap.paragraph);
        inText = false;
      },
      text(text) {
        if (inText) body.append(text);
      },
    },
  );
}
