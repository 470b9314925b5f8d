import type { Analyzer } from '../text/analyzer.js';
import type { Vocabulary, WordEntry, WordList } from './vocabulary.js';

/** The lists of every form of a stem, and how many documents are in any of them. */
export function formsOf(
  vocabulary: Vocabulary,
  analyzer: Analyzer,
  stem: string,
): { forms: WordEntry[]; documentCount: number } {
  const listed = vocabulary.stem(stem);
  const forms: WordEntry[] = [];
  let documentCount = -listed.overlap;
  for (const word of [stem, ...listed.forms]) {
    const entry = vocabulary.word(word);
    if (entry === undefined) continue;
    const certain = word !== stem && !analyzer.needsAccents;
    const belongs = ({ kind }: WordList): boolean => (kind.stem || analyzer.stemOf(word)) === stem;
    const lists = certain ? entry.lists : entry.lists.filter(belongs);
    if (lists.length > 0) forms.push(lists.length === entry.lists.length ? entry : { ...entry, lists });
    for (const { list } of lists) documentCount += list.documentCount;
  }
  return { forms, documentCount };
}
