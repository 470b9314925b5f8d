// Pictures of a pool: the map of its blocks, and the split tree of one region.
import { isWordKey, wordEnd } from '../../postings/keys.js';
import { type BlockMap, type SplitTree, splitTree } from '../../lab/block-map.js';
import { textOf } from '../../storage/bytes.js';
import { formatBytes, formatNumber, plural } from '../format.js';
import { type Markup, markup } from './markup.js';

const WIDTH = 1000;
const LABEL_WIDTH = 64;
const MAX_MAP_ROWS = 160;
/** A row of the map holds several small regions, up to this many bytes. */
const MAX_ROW_BYTES = 128 << 10;
const LEVEL_HEIGHT = 20;
/** A generous mean for the labels' font. */
const CHARACTER_WIDTH = 6.2;

const LEGEND = markup`<p class="legend"><i class="used"></i>lists <i class="inside"></i>unused inside a block
<i class="free"></i>free <i class="waiting"></i>waiting to be reused</p>`;

/** The pool in rows of whole regions, with `region` outlined. A large pool shows evenly spaced rows. */
export function blockMapFigure({ table, regions, blocks }: BlockMap, region: number): Markup {
  const { regionSize, sizes } = table;
  const perRow = Math.max(1, Math.min(Math.ceil(regions / MAX_MAP_ROWS), Math.floor(MAX_ROW_BYTES / regionSize)));
  const rowBytes = perRow * regionSize;
  const allRows = Math.ceil(regions / perRow);
  const stride = Math.ceil(allRows / MAX_MAP_ROWS);
  const offset = Math.floor(region / perRow) % stride;
  const rows = Math.ceil((allRows - offset) / stride);
  const rowOf = (address: number): number => (Math.floor(address / rowBytes) - offset) / stride;
  const height = Math.max(4, Math.min(28, Math.floor(480 / rows)));

  // Strokes in units of bytes and rows. Neighbouring lists alternate between two shades.
  const strokes = { used: '', other: '', inside: '', free: '', waiting: '' };
  const shown = blocks.filter(({ address }) => Number.isInteger(rowOf(address))).sort((a, b) => a.address - b.address);
  shown.forEach(({ address, sizeIndex, state, used }, i) => {
    const stroke = (from: number, to: number): string =>
      `M${(address % rowBytes) + from} ${rowOf(address)}h${to - from}`;
    if (used > 0) strokes[i % 2 === 0 ? 'used' : 'other'] += stroke(0, used);
    if (used < sizes[sizeIndex]) strokes[state === 'used' ? 'inside' : state] += stroke(used, sizes[sizeIndex]);
  });
  const scale = (WIDTH - LABEL_WIDTH - 2) / rowBytes;
  const labelEvery = Math.ceil(28 / height);
  const labels = Array.from({ length: Math.ceil(rows / labelEvery) }, (_, i) => {
    const row = i * labelEvery;
    return markup`<text x="${LABEL_WIDTH - 8}" y="${(row + 0.5) * height + 4}" text-anchor="end">${formatNumber((row * stride + offset) * perRow)}</text>`;
  });
  const sampling = stride > 1 ? ` One row in ${stride} is shown.` : '';
  return markup`<p class="note">Each row is ${plural(perRow, 'region')}, ${formatBytes(rowBytes)}, labelled by region.
${sampling} Region ${formatNumber(region)} is outlined.</p>${LEGEND}
<svg class="map" viewBox="0 -6 ${WIDTH} ${rows * height + 14}" role="img" aria-label="Map of the blocks">${labels}
<g transform="translate(${LABEL_WIDTH} ${height / 2}) scale(${String(scale)} ${height})">
${Object.entries(strokes).map(([kind, path]) => markup`<path class="${kind}" d="${path}"/>`)}</g>
<rect class="outline" x="${LABEL_WIDTH + (region % perRow) * regionSize * scale}" y="${rowOf(region * regionSize) * height}" width="${regionSize * scale}" height="${height}"/></svg>`;
}

function contentsOf(node: SplitTree): string {
  if (node.state !== 'used') return node.state;
  const { key, used } = node;
  if (key === undefined) return `${plural(used, 'byte')} used`;
  return `${plural(used, 'byte')} of ${isWordKey(key) ? `“${textOf(key, 0, wordEnd(key, 0, key.length))}”` : 'breaks or values'}`;
}

/** A node of a split tree, which lies above the blocks from `first` to before `end`. */
interface Placed {
  node: SplitTree;
  depth: number;
  first: number;
  end: number;
}

/** Parents before their halves. */
function placed(root: SplitTree): Placed[] {
  const nodes: Placed[] = [];
  const visit = (node: SplitTree, depth: number, first: number): number => {
    const place = { node, depth, first, end: first + 1 };
    nodes.push(place);
    if (node.state === 'split') place.end = node.halves.reduce((at, half) => visit(half, depth + 1, at), first);
    return place.end;
  };
  visit(root, 0, 0);
  return nodes;
}

/** Each block above its two halves, and then the same as a table. Widths ignore sizes, or small blocks would vanish. */
export function splitTreeFigure(map: BlockMap, region: number): Markup {
  const { sizes } = map.table;
  const nodes = placed(splitTree(map, region));
  const boxes = nodes.map(({ node, depth, first, end }) => {
    const size = formatNumber(sizes[node.sizeIndex]);
    const x = (first / nodes[0].end) * WIDTH;
    const width = ((end - first) / nodes[0].end) * WIDTH;
    const labels = [
      `${size} bytes · count ${node.leftBuddyCount}`,
      `${size} · ${node.leftBuddyCount}`,
      `${node.leftBuddyCount}`,
    ];
    const label = labels.find((text) => text.length * CHARACTER_WIDTH + 2 < width);
    return markup`<g class="${node.state}"><title>${labels[0]} · I-field ${node.iField} · ${contentsOf(node)}</title>
<rect x="${x}" y="${depth * LEVEL_HEIGHT}" width="${width}" height="${LEVEL_HEIGHT}"/>
<text x="${x + width / 2}" y="${depth * LEVEL_HEIGHT + 14}" text-anchor="middle">${label}</text></g>`;
  });
  const rows = nodes.map(
    ({
      node,
      depth,
    }) => markup`<tr><th scope="row" style="padding-left:${depth * 10}px">${formatNumber(sizes[node.sizeIndex])}</th>
<td>${formatNumber(node.address)}</td><td>${node.leftBuddyCount}</td><td>${node.iField}</td><td>${contentsOf(node)}</td></tr>`,
  );
  const levels = nodes.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1;
  return markup`<p class="note">Each box gives a block's size and its left-buddy count. A left half has its parent's count plus
one, and a right half has 0. Choose another region with <code>--region</code>.</p>
<p class="legend"><i class="split"></i>split <i class="used"></i>in use <i class="free"></i>free <i class="waiting"></i>waiting to be reused</p>
<svg class="tree" viewBox="0 0 ${WIDTH} ${levels * LEVEL_HEIGHT}" role="img" aria-label="Split tree">${boxes}</svg>
<details><summary>The same tree as a table</summary><div class="scroll"><table>
<tr><th>Size</th><th>Address</th><th>Left-buddy count</th><th>I-field</th><th>Contents</th></tr>${rows}</table></div></details>`;
}
