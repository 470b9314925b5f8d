import type { Address } from './address.js';
import { byId, fill } from './dom.js';
import { counted } from './format.js';
import type { Showing, View } from './view.js';

export const welcomeView: View = {
  element: byId('welcome'),

  async show(_: Address, { status: { documents }, reveal }: Showing): Promise<void> {
    const empty = 'The index is empty; add files with "ir index PATH"';
    fill(byId('greeting'), documents === 0 ? empty : `Search ${counted(documents, 'document')}`);
    document.title = 'ir';
    reveal();
  },
};
