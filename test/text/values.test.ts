import { expect, test } from 'vitest';
import { readValue } from '../../src/text/values.js';

const number = (value) => ({ kind: 'number', from: value, to: value });
const span = (from, to) => ({ kind: 'date', from: Date.parse(from), to: Date.parse(to) });
const day = (date) => span(`${date}T00:00:00.000Z`, `${date}T23:59:59.999Z`);

test.each([
  [1977, ['1977', ' +1977 ', '1977.0', '1.977e3', '1,977E+03', '１９７７', '1 977', '$1,977.00']],
  [1234.5, ['1,234.5', '1.234,5', '1\u202f234,5', "1'234.50", '1234,5', '€ 1.234,50', '1 234,5 zł', 'USD 1234.5']],
  [-12.5, ['-12.5', '−12,5', '(12.50)', '($12.50)', '$(12.50)', '-$12.5', '$-12.5', '12.5-', '-12.5%']],
  [1234567, ['1,234,567', '1.234.567', '12,34,567']],
  [1200, ['$1,200', '£1,200']],
  [1.234, ['1.234', '$1.234', '1,234%']],
  [0.125, ['0,125', '.125']],
  [0, ['0', '-0']],
])('%d is read from %j', (value, texts) => {
  for (const text of texts) expect(readValue(text), text).toEqual([number(value)]);
});

test.each([
  ...['2024-01-31', '2024/01/31', '2024.1.31', '31.01.2024', '31.01.24', '1/31/2024', '31/01/24', '31-01-2024'],
  ...['31 Jan 2024', '31-Jan-24', '31st of January, 2024', 'January 31, 2024', 'Wed, Jan. 31st 2024', '2024年1月31日'],
])('%s is a whole day', (text) => {
  expect(readValue(text)).toEqual([day('2024-01-31')]);
});

test.each(['2024-02', 'Feb 2024', 'February, 2024', '02/2024'])('%s is a whole month', (text) => {
  expect(readValue(text)).toEqual([span('2024-02-01T00:00:00.000Z', '2024-02-29T23:59:59.999Z')]);
});

test.each([
  ...['2024-01-31T13:05:00Z', '2024-01-31 13:05', '2024-01-31T14:05:00.0004+01:00', '2024-01-31 07:35:00-0530'],
  ...['1/31/2024 1:05 PM', 'Wed, 31 Jan 2024 08:05:00 EST', 'January 31, 2024 at 1:05 p.m.', '31.01.2024, 13:05 UTC'],
])('%s is an instant', (text) => {
  expect(readValue(text)).toEqual([span('2024-01-31T13:05Z', '2024-01-31T13:05Z')]);
});

test('a value that countries read differently has both readings', () => {
  expect(readValue('1,234')).toEqual([number(1234), number(1.234)]);
  expect(readValue('1.234 €')).toEqual([number(1.234), number(1234)]);
  expect(readValue('01/02/2024')).toEqual([day('2024-01-02'), day('2024-02-01')]);
  expect(readValue('02/02/2024')).toEqual([day('2024-02-02')]);
  expect(readValue('01.02.2024')).toEqual([day('2024-02-01')]);
});

test.each([
  ...['', 'disk', 'NaN', 'Infinity', '1e999', '0x10', '1,2,3', '12 34', '--1', '(-1)', '10²', '1.2.10', '10.0.0.1'],
  ...['2023-02-29', '2024-13', '13/13/2024', '2024-01-31T25:00', '12:30', '1970-1983', '555-1234', '3 marks 2024'],
])('%j is no value', (text) => {
  expect(readValue(text)).toEqual([]);
});
