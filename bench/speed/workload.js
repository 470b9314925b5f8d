// The text and the queries that every engine gets.
import { Random } from '../support/random.js';

export const OPERATORS = ['term', 'AND', 'OR', 'NOT', 'phrase', 'NEAR', 'prefix'];
export const NEAR_DISTANCE = 5;
const QUERIES_PER_MIX = 30;

/**
 * Text that all engines split into the same words. It keeps case, punctuation and line ends, and takes out what
 * their tokenizers disagree on: `c++`, hyphens at line ends, long words, and most of what is not ASCII.
 */
export function agreedText(text) {
  return text
    .replace(/[^\0-\x7f]/gu, (character) => (/[\u4e00-\u9fff]/.test(character) ? ` ${character} ` : ' '))
    .replace(/[a-zA-Z0-9]{100,}|[+#\0]/g, ' ')
    .replace(/-(?=[-\s]*[\r\n\f])/g, ' ');
}

const wordsOf = (text) => text.toLowerCase().match(/[a-z0-9]+|[\u4e00-\u9fff]/g) ?? [];

/** Rare words are in under 0.1% of the documents (or up to 10), and common ones in over 5%. */
function bandsOf(documents) {
  const counts = new Map();
  for (const words of documents) for (const word of new Set(words)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const rare = Math.max(10, documents.length / 1000);
  return (word) =>
    counts.get(word) <= rare ? 'rare' : counts.get(word) <= documents.length / 20 ? 'middling' : 'common';
}

const SINGLES = [['rare'], ['middling'], ['common']];
const PAIRS = [
  ['rare', 'middling'],
  ['rare', 'common'],
  ['middling', 'middling'],
  ['middling', 'common'],
  ['common', 'middling'],
  ['common', 'common'],
];
/** How far apart in one document the words of a query are drawn. */
const REACH = { phrase: 1, NEAR: NEAR_DISTANCE + 1, AND: 50, OR: 50, NOT: 50 };

/** For each operator, lists of words that occur together, in equal numbers from each mix of bands. */
export function drawQueries(texts, seed, excluded = new Set(), perMix = QUERIES_PER_MIX) {
  const random = new Random(seed);
  const documents = texts.map(wordsOf).filter((words) => words.length > 1);
  const bandOf = bandsOf(documents);
  const draw = (operator, mix) => {
    for (let attempt = 0; attempt < 20000; attempt++) {
      const words = random.pick(documents);
      const at = random.int(words.length);
      const drawn = mix.map((_, i) => words[at + i * (1 + random.int(REACH[operator] ?? 1))]);
      const fits = (word, i) => /^[a-z]+$/.test(word ?? '') && !excluded.has(word) && bandOf(word) === mix[i];
      if (!drawn.every(fits) || drawn[0] === drawn[1]) continue;
      if (operator !== 'prefix') return [drawn];
      if (drawn[0].length > 3) return [[drawn[0].slice(0, 3 + random.int(2))]];
    }
    return [];
  };
  const queriesFor = (operator) =>
    (operator in REACH ? PAIRS : SINGLES).flatMap((mix) =>
      Array.from({ length: perMix }, () => draw(operator, mix)).flat(),
    );
  return Object.fromEntries(OPERATORS.map((operator) => [operator, queriesFor(operator)]));
}
