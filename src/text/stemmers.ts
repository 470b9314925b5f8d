// Which stemmer each language has. Stems are part of the file format: none may change within a format version.
import { assetPath, load } from '../assets.js';
import { fold, spell } from './fold.js';
import { stemUkrainian } from './ukrainian.js';

export interface Stemmer {
  /** The folded words that have a stem. */
  readonly words: RegExp;
  /** Whether it takes words as written, since their accents matter to it. Otherwise it takes them folded. */
  readonly needsAccents: boolean;
  /** Whether accents make another word altogether, so that its "stems" are only spellings. */
  readonly tonal?: boolean;
  /** Gives a folded stem, unless it is tonal. */
  stem(word: string, version: number): string;
}

type Step = (word: string) => string;

/** The stemmers that the build has linked: all for the library, so that a program's bundle takes them along. */
declare const STEMMER_LOADERS: Partial<Record<string, () => unknown>> | undefined;

const LATIN = /^[a-z]+$/;
const CYRILLIC = /^[а-яіїєґ]+$/;

function loadStemmer(name: string): unknown {
  const linked = typeof STEMMER_LOADERS === 'object' ? STEMMER_LOADERS[name] : undefined;
  return linked ? linked() : load(assetPath(`stemmers/${name}.cjs`));
}

/** One of the stemmers that the build takes from `natural`, by language code, or from Snowball, by name. */
function packaged(name: string): Step {
  let loaded: { stem: Step } | { stemmer: Step } | undefined;
  return (word) => {
    loaded ??= loadStemmer(name) as NonNullable<typeof loaded>;
    return ('stem' in loaded ? loaded.stem(word) : loaded.stemmer(word)) || word;
  };
}

/** The steps of Porter's algorithm, each with the endings that it can change. */
const PORTER_STEPS: [name: string, endings: RegExp][] = [
  ['step1a', /s$/],
  ['step1b', /(?:ed|ing)$/],
  ['step1c', /y$/],
  ['step2', /(?:i|tional|izer|ation|ator|alism|ness)$/],
  ['step3', /(?:icate|ative|alize|iciti|ical|ful|ness)$/],
  ['step4', /(?:al|[ae]nce|er|ic|[ai]ble|[ae]nt|ous?|ism|ate|iti|i[vz]e|[st]ion)$/],
  ['step5a', /e$/],
  ['step5b', /ll$/],
];

/** `natural`'s English stemmer, which is several times as fast without the steps that cannot change a word. */
function porter(): Step {
  let steps: [Step, RegExp][] | undefined;
  return (word) => {
    if (word.length < 3) return word;
    steps ??= PORTER_STEPS.map(([name, endings]) => [(loadStemmer('en') as Record<string, Step>)[name], endings]);
    let stem = word;
    for (const [step, endings] of steps) if (endings.test(stem)) stem = step(stem);
    return stem || word;
  };
}

function chain(words: RegExp, needsAccents: boolean, steps: Step[]): Stemmer {
  return {
    words,
    needsAccents,
    stem: (word, version) =>
      fold(
        steps.reduce((stem, step) => step(stem), word),
        version,
      ),
  };
}

const ofFolded = (words: RegExp, ...steps: Step[]): Stemmer => chain(words, false, steps);
const ofWritten = (...steps: Step[]): Stemmer => chain(LATIN, true, steps);

/**
 * Snowball takes a word with the article for a noun and guesses at the others, and so parts الفريق from فريق. It gets
 * each without the article and what is written onto that, and a plural in ات as its singular.
 */
function arabicBareNoun(word: string): string {
  return word
    .replace(/^[وف]?(?:[بك]?ال|لل)(?=..)/, '')
    .replace(/^و(?=...)/, '')
    .replace(/(?<=..)ات$/, 'ه');
}

/** The endings of number, gender and case that Snowball leaves on some words. */
function arabicWithoutEnding(stem: string): string {
  return stem.replace(/(?<=...)(?:ات|ان|ون|ين|ي|ه|ا)$/, '');
}

/** Snowball parts these plurals from their singulars: opções, jornais, papéis, imagens. */
function portugueseSingular(word: string): string {
  return word
    .replace(/c(?:ao|oes)$/, 'ção')
    .replace(/(?<=..)[õã]es$/, 'ão')
    .replace(/(?<=...)ais$/, 'al')
    .replace(/(?<=...)(?:éis|(?<=[áí]v)eis)$/, 'el')
    .replace(/(?<=.[eiou])ns$/, 'm');
}

/** Snowball knows only the cedilla, which older texts have in place of the comma below. */
function romanianCedillas(word: string): string {
  return word.replace(/ș/g, 'ş').replace(/ț/g, 'ţ');
}

/**
 * Suffixes follow vowel harmony, which a capital I or a keyboard without Turkish letters hides. So in a word with no
 * dotless i, an i among back vowels is taken for one.
 */
function turkishVowels(word: string): string {
  const dotted = word.replace(/i\u0307/g, 'i');
  return dotted.includes('ı') ? dotted : dotted.replace(/(?<=[aou][^eöü]*)i(?![^aou]*[eöü])|i(?=[^eöü]*a)/g, 'ı');
}

/**
 * Snowball takes the end of a bare Turkish noun for a suffix, and leaves the s of a possessive: fatura, faturalar and
 * faturası give fatur, fatura and faturas. They meet if it runs again, short of leaving too little.
 */
function untilSettled(step: Step): Step {
  return (word) => {
    let stem = step(word);
    if (stem.length < 2) return word;
    for (;;) {
      const next = step(stem.replace(/(?<=...[aeıioöuü])s$/, ''));
      if (next.length >= stem.length || next.length < (next.length === stem.length - 1 ? 3 : 4)) return stem;
      stem = next;
    }
  };
}

/** A nasal before a consonant of its class may be written as a dot, and the vowel of English loans as a plain ā. */
function hindiSpelling(word: string): string {
  return word
    .replace(/(?:ङ्(?=[क-घ])|ञ्(?=[च-झ])|ण्(?=[ट-ढ])|न्(?=[च-झट-ढत-ध])|म्(?=[प-भ]))/g, '\u0902')
    .replace(/\u0949/g, '\u093e')
    .replace(/ऑ/g, 'आ');
}

/** The tone goes last, since writers differ on the vowel that bears it: hòa, hoà. */
function vietnameseSpelling(word: string): string {
  return spell(word)
    .normalize('NFD')
    .replace(/([\u0300\u0301\u0303\u0309\u0323])(.*)/, '$2$1');
}

const VERSION_1: Readonly<Record<string, Stemmer>> = {
  en: ofFolded(LATIN, porter()),
  id: ofFolded(LATIN, packaged('id')),
  ru: ofFolded(CYRILLIC, packaged('ru')),
  uk: ofFolded(CYRILLIC, packaged('uk')),
  ...Object.fromEntries('de es fr it nl no pt sv'.split(' ').map((code) => [code, ofWritten(spell, packaged(code))])),
};

const VERSION_2: Readonly<Record<string, Stemmer>> = {
  ...VERSION_1,
  ar: ofFolded(/^[\u0621-\u064a]+$/, arabicBareNoun, packaged('arabic'), arabicWithoutEnding),
  da: ofWritten(spell, packaged('danish')),
  el: ofFolded(/^[α-ω]+$/, packaged('greek')),
  fi: ofWritten(spell, packaged('finnish')),
  hi: ofFolded(/^[\u0900-\u0963]{1,26}$/u, hindiSpelling, packaged('hindi')),
  hu: ofWritten(spell, packaged('hungarian')),
  pt: ofWritten(spell, portugueseSingular, packaged('portuguese')),
  ro: ofWritten(spell, romanianCedillas, packaged('romanian')),
  ru: ofFolded(CYRILLIC, packaged('russian')),
  tr: ofWritten(spell, turkishVowels, untilSettled(packaged('turkish'))),
  uk: ofFolded(CYRILLIC, stemUkrainian),
  // A syllable has at most seven letters. The limit also keeps a spelling and its folded form within one key.
  vi: { words: /^[a-z]{1,7}$/, needsAccents: true, tonal: true, stem: vietnameseSpelling },
};

export function stemmerOf(language: string, version: number): Stemmer | undefined {
  return (version > 1 ? VERSION_2 : VERSION_1)[language];
}
