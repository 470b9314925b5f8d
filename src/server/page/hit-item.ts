import type { Hit, Snippet } from '../../query/results.js';
import { hrefOf, type Search } from './address.js';
import { element, highlighted, pathLine } from './dom.js';
import { number, sourceOf } from './format.js';

function placeOf({ field, line, page }: Snippet): string {
  if (field !== 'body') return field;
  return page === undefined ? `line ${number(line)}` : `page ${number(page)}`;
}

/** If the index keeps text, the title opens the document at its first snippet, and each snippet at itself. */
export function hitItem(hit: Hit, search: Search, opens: boolean): HTMLElement {
  const link = (snippet: Snippet | undefined): { href?: string } =>
    opens ? { href: hrefOf({ ...search, id: hit.id, passage: snippet?.text }) } : {};
  const inTitle = hit.snippets.find(({ field, text }) => field === 'title' && text === hit.title);
  const snippets = hit.snippets.filter((snippet) => snippet !== inTitle);
  const title = inTitle ? highlighted(inTitle) : hit.title || hit.id;
  return element(
    'li',
    {},
    element('h2', { dir: 'auto' }, element('a', { className: 'title', tabIndex: 0, ...link(snippets[0]) }, title)),
    element('p', { className: 'source' }, pathLine(sourceOf(hit))),
    ...snippets.map((snippet) =>
      element(
        'a',
        { className: 'snippet', tabIndex: -1, draggable: false, ...link(snippet) },
        element('span', { className: 'place' }, placeOf(snippet)),
        element('span', { dir: 'auto' }, highlighted(snippet)),
      ),
    ),
  );
}
