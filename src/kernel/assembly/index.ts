// All that JavaScript may call. ../exports.ts has the types.
import { Bytes } from './memory';

export { setVersion } from './characters';
export { addKind, keyOffsets, keys, termCount } from './dictionary';
export {
  countChunk,
  encodeTerms,
  overlapOf,
  placeTerms,
  run,
  runOffsets,
  scatterChunk,
  startInversion,
} from './invert';
export { factorsOf, newLengths } from './lengths';
export { newList, readDirectory, setLoadedEnd, tailOf } from './list';
export { addToRanker, excludeFromRanker, newRanker, rankWindows, scoreOf } from './max-score';
export { allocate, forget, keep, overflowed, release, takeBack } from './memory';
export { scanEmoji } from './emoji';
export { scanParts } from './parts';
export { addProximity, addToProximity, matchesProximity, newProximity, readPhrases, setUnits } from './proximity';
export {
  addDocument,
  addList,
  mayHaveAny,
  addTail,
  countSet,
  fillSet,
  freeSet,
  intersect,
  newSet,
  nextIn,
  sizeSets,
  subtract,
  unite,
} from './sets';
export { addSlot, addStopwordsBeside, measureSignals, newSignals } from './signals';
export { addToTerm, readOccurrences, seekTerm, weightIn } from './term';
export {
  addBatch,
  addHeading,
  addKey,
  addStopwords,
  addText,
  checkpoints,
  endSection,
  firstChunk,
  inputFor,
  startDocument,
  startLog,
  tokenCount,
} from './token-log';
export { foldedEnd, foldedStart, scanText, writtenEnd, writtenStart } from './tokenizer';
export { faultOf, hasDocumentOutside, readPostings, rewriteList } from './whole-lists';

export function newBytes(): Bytes {
  return new Bytes();
}

export function reserveBytes(bytes: Bytes, count: usize): usize {
  return bytes.reserve(count);
}

export function startOf(bytes: Bytes): usize {
  return bytes.start;
}

export function lengthOf(bytes: Bytes): usize {
  return bytes.length;
}
