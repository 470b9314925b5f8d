import { type Child, element } from './dom.js';
import { number } from './format.js';

/** Links to the first page, the last and those around `page`. Nothing if there is only one. */
export function pagerLinks(page: number, pages: number, hrefTo: (page: number) => string): Child[] {
  if (pages < 2) return [];
  const step = (to: number, rel: string, label: string): HTMLElement =>
    element('a', to < 1 || to > pages ? { role: 'link', ariaDisabled: 'true' } : { href: hrefTo(to), rel }, label);
  const shown = [...new Set([1, page - 1, page, page + 1, pages])].filter((each) => each >= 1 && each <= pages);
  return [
    step(page - 1, 'prev', 'Previous'),
    ...shown.flatMap((each, i) => [
      each > shown[i - 1] + 1 && element('span', { ariaHidden: 'true' }, '…'),
      element('a', { href: hrefTo(each), ariaCurrent: each === page ? 'page' : null }, number(each)),
    ]),
    step(page + 1, 'next', 'Next'),
  ];
}
