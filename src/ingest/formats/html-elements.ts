import { Gap } from './body-builder.js';

const BLOCKS = `address article aside blockquote body caption center dd details dialog dir div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li listing main menu nav noscript
  ol optgroup option p plaintext pre search section summary table tbody td tfoot th thead title tr ul xmp`;

const INLINE = `a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q rb ruby s samp small
  span strike strong sub sup time tspan tt u var wbr`;

const GAPS = new Map<string, Gap>([
  ...BLOCKS.split(/\s+/).map((name): [string, Gap] => [name, Gap.paragraph]),
  ...INLINE.split(/\s+/).map((name): [string, Gap] => [name, Gap.none]),
  ['br', Gap.line],
]);

/** What an element's tags put between the text on either side. Controls, pictures and unknown elements part words. */
export function gapOf(name: string): Gap {
  return GAPS.get(name) ?? Gap.space;
}
