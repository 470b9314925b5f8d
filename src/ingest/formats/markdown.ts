import { bodyOf } from './text.js';
import { type Context, type Extracted, fileFields } from './types.js';

/** How far into a file a title is looked for, and how much of one line counts. */
const TITLE_REACH = 32_768;
const LINE_REACH = 1000;

/** The body is the source as written, so that line numbers hold. */
export function extractMarkdown(bytes: Buffer, context: Context): Extracted {
  const body = bodyOf(bytes, context);
  const start = typeof body === 'string' ? body.slice(0, TITLE_REACH) : body.toString('utf8', 0, TITLE_REACH);
  const lines = start.split(/\r\n?|\n/).map((line) => line.slice(0, LINE_REACH).trimEnd());
  const end = frontMatterEnd(lines);
  return { fields: fileFields(declaredTitle(lines.slice(0, end)) || firstHeading(lines.slice(end)), body) };
}

/** The number of lines of YAML (`---`) or TOML (`+++`) at the top. */
function frontMatterEnd(lines: string[]): number {
  const [fence] = lines;
  if (fence !== '---' && fence !== '+++') return 0;
  const end = lines.findIndex((line, i) => i > 0 && (line === fence || line === '...')) + 1;
  // Without a key, the dashes are rules around ordinary text.
  return lines.slice(0, end).some((line) => /^[\w-]+\s*[:=]/.test(line)) ? end : 0;
}

function declaredTitle(lines: string[]): string | undefined {
  const at = lines.findIndex((line) => /^title\s*[:=]/i.test(line));
  if (at < 0) return undefined;
  let value = lines[at].replace(/^title\s*[:=]\s*(?:[>|][+-]?$)?/i, '');
  for (let next = at + 1; /^\s/.test(lines[next] ?? ''); next++) value += ` ${lines[next].trim()}`;
  value = value.trim();
  const double = /^"((?:[^"\\]|\\.)*)"/.exec(value);
  if (double) return double[1].replace(/\\(["\\])/g, '$1');
  const single = /^'((?:[^']|'')*)'/.exec(value);
  return single ? single[1].replaceAll("''", "'") : value.replace(/\s#.*/, '');
}

function firstHeading(lines: string[]): string | undefined {
  let closer: string | undefined;
  for (const [i, line] of lines.entries()) {
    if (closer) {
      if (line.includes(closer)) closer = undefined;
      continue;
    }
    closer = /^ {0,3}(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1] ?? (/^\s*<!--(?!.*-->)/.test(line) ? '-->' : undefined);
    if (closer) continue;
    const marked = /^ {0,3}#{1,6}\s+(.+?)(?:\s#+)?$/.exec(line) ?? /<h1\b[^>]*>(.+?)<\/h1>/i.exec(line);
    const underlined = /^ {0,3}(?![-*+>]\s|[-=]+$)\S/.test(line) && /^ {0,3}(?:=+|-{2,})$/.test(lines[i + 1] ?? '');
    const title = plainText(marked?.[1] ?? (underlined ? line : ''));
    if (title) return title;
  }
  return undefined;
}

/** Removes images, links' targets, tags and emphasis. Code spans keep their text as it is. */
function plainText(heading: string): string {
  const outsideCode = (text: string): string =>
    text.replace(/<\/?[a-z][^<>]*>/gi, '').replace(/\\([!-/:-@[-`{-~])/g, '$1');
  return heading
    .replace(/!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])/g, '')
    .replace(/\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/\s\{#[\w-]+\}$/, '')
    .replace(/(?<![\w`\\])(\*{1,3}|_{1,3}|~~)(?=\S)(.+?)\1(?![\w`])/g, '$2')
    .split('`')
    .map((part, i) => (i % 2 === 0 ? outsideCode(part) : part))
    .join('')
    .trim();
}
