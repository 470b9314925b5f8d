// All that the page shows follows from its address, so any view can be reloaded, bookmarked or gone back to.
import { queryString } from './client.js';

export interface Search {
  q: string;
  /** Operands that narrow `q`, as the facets give them. */
  filter: string[];
  any: boolean;
  exact: boolean;
  sort: string;
  /** From 1. */
  page: number;
}

export interface Address extends Search {
  /** The document that is open, and the place in it. */
  id?: string;
  part?: number;
  match?: number;
  passage?: string;
  view?: string;
}

export function currentAddress(): Address {
  const values = new URLSearchParams(location.search);
  const text = (name: string): string | undefined => values.get(name) || undefined;
  const ordinal = (name: string): number | undefined =>
    /^[1-9]\d{0,9}$/.test(text(name) ?? '') ? Number(text(name)) : undefined;
  return {
    q: text('q') ?? '',
    filter: values.getAll('filter').filter(Boolean),
    any: text('any') === '1',
    exact: text('exact') === '1',
    sort: /^(path|modified)$/.exec(text('sort') ?? '')?.[0] ?? '',
    page: ordinal('page') ?? 1,
    id: text('id'),
    part: ordinal('part'),
    match: ordinal('match'),
    passage: text('passage'),
    view: text('view'),
  };
}

/** The search of an address, without the document or view that lies over it. */
export function searchOf({ q, filter, any, exact, sort, page }: Search): Search {
  return { q, filter, any, exact, sort, page };
}

export function hrefOf(address: Address): string {
  return `/${queryString({ ...address, page: address.page > 1 && address.page })}`;
}
