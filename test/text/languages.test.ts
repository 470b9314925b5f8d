import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { resolveSettings } from '../../src/engine/settings.js';
import { utf8 } from '../../src/storage/bytes.js';
import { Analyzer } from '../../src/text/analyzer.js';
import { fold } from '../../src/text/fold.js';
import { LANGUAGES } from '../../src/text/languages.js';
import { wordsOf } from '../../src/text/tokenizer.js';
import { idsOf, indexOf } from '../support/indexes.js';
import { seeded } from '../support/random.js';

const analyzerOf = (language, version = 2) => new Analyzer(resolveSettings({ language }, undefined, version));

describe('function words', () => {
  it.each([
    ['zh', '为什么 的 哪里', '图书馆 开门'],
    ['ja', 'どこ について の', '図書館 和'],
    ['en', 'The what 什么 どこ ทำไม', 'library ห้องสมุด'],
    ['vi', 'của là', 'cửa lá'],
    ['ar', 'على ماذا', 'علي'],
  ])('in %s are %s, and not %s', (language, functional, others) => {
    const analyzer = analyzerOf(language);
    const words = `${functional} ${others}`.split(' ');
    expect(words.filter((word) => analyzer.isFunctionWord(word))).toEqual(functional.split(' '));
  });

  it('of unspaced scripts are no stop words', () => {
    expect(analyzerOf('zh').isStopword('的')).toBe(false);
  });
});

const indexOfWords = (words, language) => indexOf(Object.fromEntries(words.map((word) => [word, word])), { language });

describe('stems', () => {
  // Commas part the groups.
  it.each([
    ['ar', 'فريق الفريق والفريق للفريق, سيارة السيارات سيارات, مُعَلِّم المعلمون المعلمين'],
    ['da', 'bøger bøgerne, hus huset husene'],
    ['el', 'άνθρωπος ανθρώπου ΑΝΘΡΩΠΟΙ, θάλασσα θάλασσες'],
    ['fi', 'talo talossa taloissa, kylä kylässä kylästä'],
    ['hi', 'लड़का लड़के लडकों, हिन्दी हिंदी, भाषा भाषाएँ भाषाएं भाषाओं'],
    ['hu', 'ház házak házban, könyv könyvek könyvből'],
    ['pt', 'revolução revoluções revolucoes, opção opções, jornal jornais, imagem imagens, papel papéis'],
    ['ro', 'informație informaţii informațiile, oraș oraşul orașele'],
    ['ru', 'возможность возможности возможностями, ёлка елки'],
    ['tr', 'kitap kitapları KİTAPLARI kitaplarinda, ışık IŞIKLAR, şehir ŞEHİRLER, çocuk çocuğu'],
    ['tr', 'fatura faturalar faturası, oda odalar, masa masada, sistem sistemler, sis, ev evde, servis servisi'],
    ['uk', 'революція революції революцією революцій, система систем, читати читають читала, радість радості'],
  ])('in %s bring together %s', async (language, text) => {
    const groups = text.split(', ').map((group) => group.split(' '));
    const index = await indexOfWords(groups.flat(), language);
    for (const group of groups) for (const word of group) expect(idsOf(index, word), word).toEqual(group.toSorted());
    expect(index.check().problems).toEqual([]);
  });

  it('stay as released in version 1', () => {
    expect(analyzerOf('ru', 1).stemOf('возможность')).not.toBe(analyzerOf('ru', 1).stemOf('возможности'));
    expect(analyzerOf('uk', 1).stemOf('революцією')).toBe('революціє');
    expect(analyzerOf('pt', 1).stemOf('imagens')).toBe('imagens');
  });

  it.each(['ar', 'hi', 'el', 'uk', 'vi'])('of the longest words in %s fit the smallest page', async (language) => {
    const letter = { ar: 'ب', hi: 'क', el: 'λ', uk: 'б', vi: 'ệ' }[language];
    const ending = { ar: 'ات', hi: 'ों', el: 'ους', uk: 'ами', vi: 'ng' }[language];
    const words = Array.from({ length: 38 }, (_, i) => letter.repeat(i + 3) + ending);
    const index = await indexOf({ all: words.join(' ') }, { language, pageSize: 1024 });
    for (const word of words) expect(idsOf(index, word)).toEqual(['all']);
  });
});

describe('Vietnamese tones', () => {
  const analyzer = analyzerOf('vi');
  const stem = (word) => analyzer.accentedStem(word, fold(word, 2));

  it('are all found by a word typed without one', async () => {
    const words = ['ban', 'bàn', 'bán', 'bạn'];
    expect(idsOf(await indexOfWords(words, 'vi'), 'ban')).toEqual(words.toSorted());
  });

  it('keep a word from the other tones, if the index has it', () => {
    const indexed = ['bàn', 'bán'].map(stem);
    expect(analyzer.stemsReached('ban', 'Bán', indexed)).toEqual(['ban', stem('bán')]);
    expect(analyzer.stemsReached('ban', 'bạn', indexed)).toEqual(['ban', stem('bạn'), ...indexed]);
  });

  it('may stand on either vowel', () => {
    expect(stem('hòa')).toBe(stem('hoà'));
    expect(stem('hòa')).not.toBe(stem('hóa'));
  });
});

describe('other spellings', () => {
  const othersOf = (word, analyzer = analyzerOf('de')) =>
    analyzer.otherSpellings(fold(word, 2), word).map((other) => other.word);

  it.each([
    ['Brücke', 'bruecke'],
    ['bruecke', 'brucke'],
    ['brucke', 'bruecke'],
    ['Größenänderung', 'groessenaenderung'],
    ['Steuerpruefung', 'steuerprufung'],
    ['Oel', 'ol'],
  ])('of %s are %s', (word, other) => expect(othersOf(word)).toEqual([other]));

  it.each([
    ['Mauer', 'maur'],
    ['Quelle', 'qulle'],
    ['Poet', 'pot'],
    ['Pot', 'poet'],
    ['Duell', 'dull'],
    ['Blues', 'blus'],
  ])('of %s do not include %s', (word, other) => expect(othersOf(word)).not.toContain(other));

  it('belong to a language, from version 2', () => {
    expect(othersOf('Århus', analyzerOf('da'))).toEqual(['aarhus']);
    expect(othersOf('Brücke', analyzerOf('en'))).toEqual([]);
    expect(othersOf('Brücke', analyzerOf('de', 1))).toEqual([]);
  });
});

describe('folding', () => {
  it.each([
    ['المَدْرَسَةِ', 'المدرسه'],
    ['أإآٱؤئ', 'ااااوي'],
    ['جمـــيل', 'جميل'],
    ['کتابی', 'كتابي'],
    ['סֵפֶר', 'ספר'],
    ['۱۴۰۲', '1402'],
    ['٣५๗𝟿', '3579'],
    ['ज़रूर', 'जरूर'],
  ])('makes %s into %s from version 2', (written, plain) => {
    expect(fold(written, 2)).toBe(plain);
    expect(fold(written, 1)).not.toBe(plain);
  });

  it('is the same in the kernel, which goes by characters', () => {
    const random = seeded(14);
    const blocks = [0x41, 0x391, 0x5b0, 0x5d0, 0x620, 0x640, 0x660, 0x6c0, 0x6e0, 0x900, 0x930, 0x950, 0xfb1d, 0xfe70];
    for (let round = 0; round < 5000; round++) {
      const bytes = utf8(String.fromCodePoint(...random.many(4, () => random.pick(blocks) + random.int(32))));
      for (const { word, start, end } of wordsOf(bytes, 2))
        expect(word).toBe(fold(Buffer.from(bytes.subarray(start, end)).toString(), 2));
    }
  });
});

describe('the stop words of an upgraded index', () => {
  const upgraded = (options) => resolveSettings({}, resolveSettings(options, undefined, 1), 2).stopwords;

  it.each([...LANGUAGES.keys()])('in %s are the new default if they were the old one', (language) => {
    expect(upgraded({ language })).toEqual(resolveSettings({ language }).stopwords);
  });

  it('are otherwise kept, and folded anew', () => {
    expect(upgraded({ language: 'fa', stopwords: ['یک', 'foo'] })).toEqual(['foo', 'يك']);
    expect(upgraded({ language: 'ru', stopwords: 'none' })).toEqual([]);
  });
});

it("English stems are those of natural's whole stemmer", () => {
  const { stem } = createRequire(import.meta.url)('natural/lib/natural/stemmers/porter_stemmer');
  const random = seeded(20);
  const analyzer = new Analyzer(resolveSettings({ stopwords: 'none' }));
  const endings =
    `s sses ies ss eed ed ing at bl iz y ational tional enci anci izer abli bli alli entli eli ousli ization
    ation ator alism iveness fulness ousness aliti iviti biliti logi icate ative alize iciti ical ful ness al ance ence er ic
    able ible ant ement ment ent ou ism ate iti ous ive ize sion tion e ll l`.split(/\s+/);
  const words = random.many(40_000, () =>
    [
      ...random.many(1 + random.int(6), () => random.pick([...'aeiouybcdlnrstwxz'])),
      ...random.many(random.int(4), () => random.pick(endings)),
    ].join(''),
  );
  expect(words.filter((word) => analyzer.stemOf(word) !== (stem(word) || word))).toEqual([]);
});
