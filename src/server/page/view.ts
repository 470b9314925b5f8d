import type { Status } from '../api.js';
import type { Address } from './address.js';

export interface Showing {
  readonly status: Status;
  /** Aborts when the page moves on. */
  readonly signal: AbortSignal;
  /** Makes this view the visible one. Until then, and if it throws first, the last one stays. */
  reveal(): void;
}

export interface View {
  readonly element: HTMLElement;
  /** It is called again with the same address when the index has changed. */
  show(address: Address, showing: Showing): Promise<void>;
  /** What keys do outside the query box, by `KeyboardEvent.key`. */
  readonly keys?: Record<string, (() => void) | undefined>;
}
