import { expect, it } from 'vitest';
import { parseRecurrence } from '../../src/lab/recurrence-text.js';
import { formatTableFile, parseTableFile } from '../../src/lab/table-file.js';

// prettier-ignore
const ROWS = [[256, 0], [512, 1], [768, 2], [1280, 2]] as const;

it.each([
  ['as tuning saves it', formatTableFile(ROWS)],
  ['JSON with a name and trailing commas', '{"mine": [[256,0],[512,1],[768,2],[1280,2],],}'],
  ['fenced JSON with a comment', `\`\`\`json\n// mine\n${JSON.stringify(ROWS)}\n\`\`\`\n`],
  ['points between thousands', '256;0\n512;1\n768;2\n1.280;2\n'],
  ['JSON objects', JSON.stringify(ROWS.map(([size, k]) => ({ K: k, Size: String(size) })))],
  ['one JSON row a line', '[256, 0],\n[512, 1],\n[768, 2],\n[1280, 2]\n'],
  ['spaces and comments', '# mine\n256 0\n\n 512  1 # twice\n768 2\n1,280 2\n'],
  ['CSV with a title and quotes', 'Sizes for 2024,\n,\n"k","Size"\n0,256\n1,512\n2,768\n2,"1,280"\n,\n'],
  ['semicolons and decimal commas', 'sep=;\nsize;k\n256,0;\n512,0;1\n768,0;2\n1 280;2\n'],
  ['as in the thesis', 'TABLE I\ni\tSIZE(i)\tk(i)\n0\t256\t-\n1\t512\t1\n2\t768\t2\n3\t1280\t2\n'],
  ['Markdown', '| size | k |\n| --: | --: |\n| 256 | 0 |\n| 512 | 1 |\n| 768 | 2 |\n| 1280 | 2 |\n'],
])('a table file is read: %s', (_, text) => {
  expect(parseTableFile(text, 'file').get('file').rows).toEqual(ROWS);
});

it('a JSON object can hold several tables', () => {
  expect([...parseTableFile(JSON.stringify({ a: ROWS, b: ROWS }), 'file').keys()]).toEqual(['file#a', 'file#b']);
});

it.each([
  ['size k\n16 0\n\n32 1\n70 1\n', /^Row 2 of file \(counting from 0, on line 5\) .* 32 \+ 32/],
  ['16 0\n32 1\nsixty-four 1\n', /^Row 2 .* whole numbers/],
  ['16 0\n32 1\n64\n', /^Row 2 .* whole numbers/],
  ['16 0\n32 1.5\n64 1\n', /^Row 1 .* whole numbers/],
  ['0 16 0\n1 32 1\n', /^Row 0 .* whole numbers/],
  ['size,k\n64,0\n#REF!,1\n', /^Row 1 .* whole numbers/],
  ['16\n32\n64\n', /no k/],
  ['{"a": [[64, 0]], "b": [[64, 0], [100, 1]]}', /^Row 1 of "b" in file/],
  ['[[16, 0], [32', /not valid JSON/],
  ['', /list of 1 to 255/],
])('a bad table file is refused: %j', (text, message) => {
  expect(() => parseTableFile(text, 'file')).toThrow(message);
});

it.each([
  'k=2,seeds=16,24,region=100',
  'region = 100; seeds = 16 24; K = 2',
  'F(n) = F(n-1) + F(n-2), seeds=16,24 region=100',
  'size[i+1]=size[i-1]+size[i]:seeds=16+24:region=100',
])('the recurrence %s is read', (text) => {
  expect(parseRecurrence(text).sizes).toEqual([16, 24, 40, 64, 104]);
});

it.each([
  ['k=0', /cannot be read/],
  ['k=2,colour=red', /cannot be read/],
  ['F(n)=F(n-2)+F(n-3)', /cannot be read/],
  ['k=200,region=1m', /more than 255 rows/],
  ['k=2,seeds=24,16', /^Row 1 of the recurrence .* smaller/],
])('the recurrence %s is refused', (text, message) => {
  expect(() => parseRecurrence(text)).toThrow(message);
});
