import { safe } from '../output.js';

/** HTML or SVG that is ready for the page. Only `markup` makes it. */
export interface Markup {
  readonly markup: string;
}

type Part = string | number | undefined | Markup | readonly Part[];

function render(part: Part): string {
  if (part === undefined) return '';
  if (typeof part === 'number') return String(Number(part.toFixed(2)));
  if (typeof part === 'string') return safe(part).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return 'markup' in part ? part.markup : part.map(render).join('');
}

/** A template tag that escapes every string put into it, so that a word or a file name stays text. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return { markup: strings.reduce((text, string, i) => text + render(parts[i - 1]) + string) };
}
