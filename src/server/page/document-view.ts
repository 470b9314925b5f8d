import type { DocumentPart, FieldPiece } from '../api.js';
import { type Address, hrefOf, searchOf } from './address.js';
import { ask } from './client.js';
import { byId, type Child, element, fill, highlighted } from './dom.js';
import { counted, number, sourceOf } from './format.js';
import { pagerLinks } from './pager.js';
import type { Showing, View } from './view.js';

/** The text of these formats is flowing prose. In all others, lines and columns may carry meaning. */
const PROSE = /\.(x?html?|xml|rss|atom|pdf|do[ct][xm]|o[dt][tps]|epub|eml)(\.gz)?$/i;
/** Browsers limit how often an address may change, and a held key steps faster than that. */
const ADDRESS_MS = 150;

function fieldSection(field: FieldPiece, isProse: boolean): HTMLElement {
  return element(
    'section',
    {},
    field.name !== 'body' && element('h2', {}, field.name),
    element('div', { className: isProse ? 'text prose' : 'text', dir: 'auto' }, highlighted(field)),
  );
}

function contentOf(part: DocumentPart, address: Address): Child[] {
  const { id, path, key, title, fields } = part;
  const isProse = path === undefined || key !== undefined || PROSE.test(path);
  const heading = fields[0]?.name === 'title' && fields[0].text.trim() === title ? fields[0] : undefined;
  const pager = (): Child =>
    part.parts > 1 &&
    element(
      'nav',
      { className: 'pager', ariaLabel: 'Parts of the document' },
      ...pagerLinks(part.part, part.parts, (to) => hrefOf({ ...searchOf(address), id, part: to })),
    );
  const extent = part.parts > 1 ? `, part ${number(part.part)} of ${number(part.parts)}` : '';
  return [
    element('h1', { dir: 'auto' }, heading ? highlighted(heading) : title || id),
    element('p', { className: 'source' }, element('span', {}, sourceOf(part)), extent),
    pager(),
    ...fields.filter((field) => field !== heading).map((field) => fieldSection(field, isProse)),
    pager(),
  ];
}

export class DocumentView implements View {
  readonly element = byId('document');
  readonly keys = {
    n: (): void => this.step(1),
    p: (): void => this.step(-1),
    N: (): void => this.step(-1),
    Escape: (): void => this.back.click(),
  };
  private readonly article = byId('article');
  private readonly back = byId<HTMLAnchorElement>('back');
  private readonly previous = byId<HTMLButtonElement>('previous-match');
  private readonly next = byId<HTMLButtonElement>('next-match');
  private open: { address: Address; part: DocumentPart; marks: HTMLElement[]; signal: AbortSignal } | undefined;
  /** The number of the current match; 0 in a part that has none. */
  private match = 0;
  private isLoading = false;
  private addressTimer: number | undefined;

  /** `move` shows another part of the document, without adding to the history. */
  constructor(private readonly move: (address: Address) => void) {
    this.previous.addEventListener('click', this.keys.p);
    this.next.addEventListener('click', this.keys.n);
  }

  async show(address: Address, { signal, reveal }: Showing): Promise<void> {
    const { id, q, any, exact, match, passage } = address;
    this.isLoading = true;
    const part = await ask(
      'document',
      { id, q: q.trim(), any, exact, part: address.part, match, passage },
      signal,
    ).finally(() => (this.isLoading = false));
    fill(this.article, ...contentOf(part, address));
    this.open = { address, part, marks: [...this.article.querySelectorAll('mark')], signal };
    this.back.href = hrefOf(searchOf(address));
    this.previous.disabled = this.next.disabled = part.totalMatches === 0;
    fill(byId('reading'), part.title);
    document.title = `${part.title || part.id} – ir`;
    reveal();
    if (!this.element.contains(document.activeElement)) this.article.focus({ preventScroll: true });
    scrollTo(0, 0);
    // One who turns to a part reads it from the top.
    this.select(address.part === undefined ? part.match : 0);
  }

  /** Goes to a neighbouring match, around the ends of the document and across its parts. */
  private step(by: 1 | -1): void {
    const { address, part, marks, signal } = this.open!;
    const { id, totalMatches, matchesBefore } = part;
    if (totalMatches === 0 || this.isLoading) return;
    const from = this.match || (by > 0 ? matchesBefore : matchesBefore + 1);
    const match = ((from - 1 + by + totalMatches) % totalMatches) + 1;
    const target = { ...searchOf(address), id, match };
    if (match <= matchesBefore || match > matchesBefore + marks.length) return this.move(target);
    this.select(match);
    clearTimeout(this.addressTimer);
    this.addressTimer = window.setTimeout(
      () => signal.aborted || history.replaceState(null, '', hrefOf(target)),
      ADDRESS_MS,
    );
  }

  private select(match: number): void {
    const { address, part, marks } = this.open!;
    const mark: HTMLElement | undefined = marks[match - part.matchesBefore - 1];
    this.match = match;
    this.article.querySelector('mark[aria-current]')?.removeAttribute('aria-current');
    const all = address.q.trim() && counted(part.totalMatches, 'match', 'matches');
    fill(byId('match-count'), mark ? `${number(match)} of ${all}` : all);
    if (mark === undefined) return;
    mark.ariaCurrent = 'true';
    // Text that is in comfortable view stays still.
    const { top, bottom } = mark.getBoundingClientRect();
    if (top < innerHeight * 0.15 || bottom > innerHeight * 0.85) mark.scrollIntoView({ block: 'center' });
  }
}
