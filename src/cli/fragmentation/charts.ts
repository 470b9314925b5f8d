import { formatNumber } from '../format.js';
import { type Markup, markup } from './markup.js';
import { insideShare, percent, type Sheet, type Timeline } from './report.js';

const WIDTH = 1000;
const PLOT = { left: 48, right: 810, top: 12, bottom: 352 };
const LABEL_HEIGHT = 16;
const MAX_LABEL = 24;
/** Beyond these, the colours repeat on dashed lines. */
const COLOURS = [
  '#2f7ed8',
  '#d9480f',
  '#2b9348',
  '#9c5bd1',
  '#c08a00',
  '#0c9aa6',
  '#d6488f',
  '#7d8590',
  '#7f9c1a',
  '#a56a43',
];

/** A table with a bar of internal and external waste on each row that has them. */
export function sheetFigure({ headings, rows, note }: Sheet): Markup {
  const largest = Math.max(...rows.map(({ waste }) => waste?.total ?? 0));
  const part = (kind: string, share: number): Markup =>
    markup`<b class="${kind}" style="width:${(100 * share) / largest}%" title="${percent(share)}"></b>`;
  const body = rows.map(({ cells: [name, ...cells], waste }) => {
    const bar =
      waste && largest > 0
        ? markup`<td class="bar">${part('inside', insideShare(waste))}${part('free', waste.external)}</td>`
        : '';
    return markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}${bar}</tr>`;
  });
  const legend =
    largest > 0 ? markup`<th class="legend"><i class="inside"></i>internal <i class="free"></i>external</th>` : '';
  return markup`<div class="scroll"><table><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}${legend}</tr>
${body}</table></div>${note && markup`<p class="note">${note}</p>`}`;
}

/** Round whole steps from 0 that reach `largest`. */
function ticksTo(largest: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, largest / 8)));
  const step = power * ([1, 2, 5].find((factor) => 8 * factor * power >= largest) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(largest / step)) + 1 }, (_, i) => i * step);
}

/** Lines with their names at their ends. Each must have a point. */
export function timelineFigure({ title, unit, lines }: Timeline): Markup {
  const points = lines.flatMap((line) => line.points);
  const [xs, ys] = [0, 1].map((axis) => ticksTo(points.reduce((most, point) => Math.max(most, point[axis]), 0)));
  const xOf = (x: number): number => PLOT.left + ((PLOT.right - PLOT.left) * x) / xs[xs.length - 1];
  const yOf = (y: number): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * y) / ys[ys.length - 1];

  // From the lowest line up, a name moves as far as it must to clear the one below.
  let labelY = PLOT.bottom + LABEL_HEIGHT;
  const drawn = lines
    .map((line, i) => ({ ...line, i, end: line.points[line.points.length - 1] }))
    .sort((a, b) => a.end[1] - b.end[1])
    .map(({ name, points: own, i, end }) => {
      labelY = Math.min(yOf(end[1]), labelY - LABEL_HEIGHT);
      const label = name.length > MAX_LABEL ? `…${name.slice(1 - MAX_LABEL)}` : name;
      return markup`<g class="line" style="color:${COLOURS[i % COLOURS.length]}"><title>${name}: ${percent(end[1])} at the end</title>
<polyline points="${own.map(([x, y]) => markup`${xOf(x)},${yOf(y)} `)}" stroke-dasharray="${i < COLOURS.length ? 'none' : '6 3'}"/>
<circle cx="${xOf(end[0])}" cy="${yOf(end[1])}" r="3"/><path d="M${xOf(end[0])} ${yOf(end[1])}L${PLOT.right + 16} ${labelY}"/>
<text x="${PLOT.right + 20}" y="${labelY + 4}">${label}</text></g>`;
    });
  const top = Math.min(0, labelY - LABEL_HEIGHT);
  return markup`<svg class="timeline" viewBox="0 ${top} ${WIDTH} ${PLOT.bottom + 44 - top}" role="img" aria-label="${title}">
${ys.map((y) => markup`<path class="grid" d="M${PLOT.left} ${yOf(y)}H${PLOT.right}"/><text x="${PLOT.left - 8}" y="${yOf(y) + 4}" text-anchor="end">${y}%</text>`)}
${xs.map((x) => markup`<text x="${xOf(x)}" y="${PLOT.bottom + 18}" text-anchor="middle">${formatNumber(x)}</text>`)}
<text x="${(PLOT.left + PLOT.right) / 2}" y="${PLOT.bottom + 38}" text-anchor="middle">${unit}</text>${drawn}</svg>`;
}
