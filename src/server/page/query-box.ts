// The input, with a copy of its text behind it that carries the mark at a fault and the rest of a completed word.
import { byId, element, fill } from './dom.js';
import { type Completions, completionsOf } from './last-word.js';

/** Keys that follow each other faster make one search. */
const PAUSE_MS = 70;

export interface Fault {
  readonly query: string;
  readonly message: string;
  readonly position: number;
}

export class QueryBox {
  readonly input = byId<HTMLInputElement>('query');
  private readonly mirror = byId('mirror');
  private readonly hint = byId('hint');
  private readonly choices = byId('completions');
  private fault: Fault | undefined;
  private completions: Completions | undefined;
  /** Whether the first completion is shown in the box, for Tab to take. */
  private offered = false;
  private completing = new AbortController();
  private pause: number | undefined;

  /** `search` gets the text after a pause in typing, and with `entered` at Enter. */
  constructor(private readonly search: (query: string, entered: boolean) => void) {
    const { input } = this;
    input.addEventListener('input', () => this.typed());
    input.addEventListener('keydown', (event) => this.pressed(event));
    input.addEventListener('scroll', () => (this.mirror.scrollLeft = input.scrollLeft));
    input.addEventListener('blur', () => this.offer(false));
    byId('form').addEventListener('submit', (event) => {
      event.preventDefault();
      this.set(input.value);
      search(input.value, true);
    });
  }

  /** Puts text in the box, and drops whatever the earlier typing has set going. */
  set(query: string): void {
    clearTimeout(this.pause);
    this.completing.abort();
    this.completions = undefined;
    if (this.input.value !== query) this.input.value = query;
    this.offer(false);
  }

  showFault(fault: Fault | undefined): void {
    this.fault = fault;
    this.draw();
  }

  private typed(): void {
    const { value } = this.input;
    clearTimeout(this.pause);
    this.completing.abort();
    const { signal } = (this.completing = new AbortController());
    this.offer(this.offered);
    this.pause = window.setTimeout(async () => {
      this.search(value, false);
      // If the server fails, the search says so.
      const completions = await completionsOf(value, signal).catch(() => undefined);
      if (signal.aborted) return;
      this.completions = completions;
      this.offer(completions?.isWhole === false && document.activeElement === this.input);
    }, PAUSE_MS);
  }

  private pressed(event: KeyboardEvent): void {
    if (event.isComposing || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    const ending = this.ending();
    if (ending !== '' && (event.key === 'Tab' || event.key === 'ArrowRight')) this.take(this.input.value + ending);
    else if (event.key === 'Escape' && ending !== '') this.offer(false);
    else return;
    event.preventDefault();
  }

  private take(query: string): void {
    this.set(query);
    this.input.focus();
    this.search(query, false);
  }

  private offer(offered: boolean): void {
    this.offered = offered;
    this.draw();
  }

  /** What the offered word adds to the text as it is now, which may be ahead of the last completions. */
  private ending(): string {
    const { value, selectionStart } = this.input;
    const { before = '', typed = '', words: [word = ''] = [] } = this.completions ?? {};
    if (!this.offered || selectionStart !== value.length || !value.startsWith(before + typed)) return '';
    const start = value.slice(before.length).toLowerCase();
    return word.startsWith(start) ? word.slice(start.length) : '';
  }

  private draw(): void {
    const { value, scrollLeft } = this.input;
    const { fault } = this;
    // A fault stays while typing goes on after it, so that the hint does not flicker.
    const at = fault && value.startsWith(fault.query.slice(0, fault.position + 1)) ? fault.position : undefined;
    const faulty = at === undefined ? '' : /^(?:[("“]|\S*)/.exec(value.slice(at))![0];
    const place = element('span', { className: 'fault' }, faulty || ' ');
    const text = at === undefined ? [value] : [value.slice(0, at), place, value.slice(at + faulty.length)];
    fill(this.mirror, ...text, element('span', { className: 'ending' }, this.ending()));
    this.mirror.scrollLeft = scrollLeft;

    const message = at === undefined ? '' : fault!.message;
    if (this.hint.textContent !== message) this.hint.textContent = message;
    this.hint.style.setProperty('--at', `${place.offsetLeft - scrollLeft}px`);
    this.input.ariaInvalid = String(at !== undefined);
    this.drawChoices();
  }

  private drawChoices(): void {
    const { before = '', words = [] } = this.completions ?? {};
    const queries = words.map((word) => before + word);
    // Buttons that are made anew between the press and the release of the mouse get no click.
    if (queries.join() === [...this.choices.querySelectorAll('button')].map(({ value }) => value).join()) return;
    const choice = (value: string, i: number): HTMLElement =>
      element('button', { type: 'button', value, onclick: () => this.take(value) }, words[i]);
    fill(this.choices, ...queries.map(choice));
  }
}
