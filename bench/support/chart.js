const WIDTH = 720;
const MARGIN = 16;
const ROW = 26;
const BAR = 16;
/** A generous mean for 13 px sans-serif text, which cannot be measured here. */
const CHARACTER = 7;

// The chart has its own background, so it stays readable when a page's theme differs from the system's.
const STYLE = `
  svg { --back: #fff; --text: #1f2328; --quiet: #59636e; --bar: #afb8c1; --accent: #0969da }
  @media (prefers-color-scheme: dark) {
    svg { --back: #0d1117; --text: #f0f6fc; --quiet: #9198a1; --bar: #57606a; --accent: #4493f8 }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--text, #1f2328) }
  line { stroke: var(--quiet, #59636e); stroke-dasharray: 4 3 }
  .back { fill: var(--back, #fff) }
  .title { font-size: 15px; font-weight: 600 }
  .quiet { fill: var(--quiet, #59636e) }
  .value { stroke: var(--back, #fff); stroke-width: 5px; paint-order: stroke }
  .bar { fill: var(--bar, #afb8c1) }
  .accent { fill: var(--accent, #0969da) }
`;

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/**
 * A horizontal bar chart on a linear scale from zero, as SVG.
 *
 * @param {object} chart
 * @param {string} chart.title
 * @param {string} [chart.subtitle] The unit, and which way is better.
 * @param {{ label: string, value: number, highlight?: boolean }[]} chart.bars
 * @param {{ label: string, value: number }} [chart.reference] A dashed line across the bars.
 * @param {(value: number) => string} [chart.format] The text at the end of a bar.
 */
export function barChart({ title, subtitle, bars, reference, format = (value) => value.toFixed(2) }) {
  const widthOf = (texts) => CHARACTER * Math.max(...texts.map((text) => text.length));
  const left = MARGIN + widthOf(bars.map((bar) => bar.label)) + 8;
  const room = WIDTH - left - widthOf(bars.map((bar) => format(bar.value))) - 6 - MARGIN;
  const largest = Math.max(reference?.value ?? 0, ...bars.map((bar) => bar.value)) || 1;
  const lengthOf = (value) => Math.round((room * value) / largest);
  const top = subtitle ? 62 : 44;
  const bottom = top + ROW * bars.length;
  const height = bottom + (reference ? 30 : 10);
  const text = (x, y, content, attributes) => `<text x="${x}" y="${y}" ${attributes}>${escaped(content)}</text>`;

  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${escaped(title)}</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="back" width="${WIDTH}" height="${height}" rx="6"/>`,
    text(MARGIN, 28, title, 'class="title"'),
  ];
  if (subtitle) parts.push(text(MARGIN, 47, subtitle, 'class="quiet"'));
  if (reference) {
    const x = left + lengthOf(reference.value);
    const anchor = x + widthOf([reference.label]) / 2 > WIDTH - MARGIN ? 'end' : 'middle';
    parts.push(`<line x1="${x}" x2="${x}" y1="${top - 4}" y2="${bottom}"/>`);
    parts.push(text(x, bottom + 16, reference.label, `class="quiet" text-anchor="${anchor}"`));
  }
  bars.forEach(({ label, value, highlight }, row) => {
    const y = top + ROW * row;
    const length = Math.max(1, lengthOf(value));
    parts.push(
      text(left - 8, y + 13, label, 'text-anchor="end"'),
      `<rect class="${highlight ? 'accent' : 'bar'}" x="${left}" y="${y}" width="${length}" height="${BAR}" rx="2"/>`,
      text(left + length + 6, y + 13, format(value), 'class="value"'),
    );
  });
  return `${parts.join('\n')}\n</svg>\n`;
}
