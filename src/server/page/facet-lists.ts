import type { Facet, Facets } from '../api.js';
import { hrefOf, type Search } from './address.js';
import { type Child, element, pathLine, share } from './dom.js';
import { number } from './format.js';

/** So many of a list are shown before it is unfolded. */
const FOLDED = 8;

function withFilters(search: Search, filter: string[]): string {
  return hrefOf({ ...search, filter, page: 1 });
}

/** A new filter takes the place of the one of its kind, which can only be wider. */
function hrefNarrowedBy(filter: string, search: Search): string {
  const kind = filter.slice(0, filter.indexOf(':') + 1);
  return withFilters(search, [...search.filter.filter((other) => !other.startsWith(kind)), filter]);
}

function facetList(
  heading: string,
  facets: Facet[],
  search: Search,
  total: number,
  labelOf: (name: string) => string,
): Child {
  const items = facets.map(({ name, count, filter }) => {
    const link = element(
      'a',
      {
        href: hrefNarrowedBy(filter, search),
        title: filter,
        ariaCurrent: search.filter.includes(filter) ? 'true' : null,
      },
      share('bar', (100 * count) / total),
      element('span', { className: 'name' }, labelOf(name)),
      ' ',
      element('span', { className: 'count' }, number(count)),
    );
    return element('li', {}, link);
  });
  const list = element('ul', {}, ...items.slice(0, FOLDED));
  const rest = items.slice(FOLDED);
  const unfold = (): void => {
    list.lastElementChild!.replaceWith(...rest);
    rest[0].querySelector('a')!.focus();
  };
  if (rest.length > 0) list.append(element('li', {}, element('button', { onclick: unfold }, `${rest.length} more`)));
  return items.length > 0 && element('section', {}, element('h2', {}, heading), list);
}

export function facetLists({ folders, types }: Facets, search: Search, total: number): Child[] {
  return [
    facetList('Folders', folders, search, total, (name) => `${name.slice(name.lastIndexOf('/') + 1)}/`),
    facetList('File types', types, search, total, (name) => `.${name}`),
  ];
}

/** The filters in force, each as a link that lifts it. */
export function filterChips(search: Search): HTMLElement[] {
  return search.filter.map((filter) => {
    const others = search.filter.filter((other) => other !== filter);
    return element(
      'a',
      { className: 'chip', href: withFilters(search, others), ariaLabel: `Remove the filter ${filter}` },
      pathLine(filter),
      '×',
    );
  });
}
