// The types of what assembly/index.ts exports. Each function is described where it is defined.

/** An address in the kernel's memory; 0 for none. */
export type Address = number;
/** The address of a `Bytes`, which `Kernel.contents` reads. */
export type BytesAddress = number;
/** The kernel's booleans come out as 0 or 1. */
type Flag = 0 | 1;

interface Global {
  readonly value: number;
}

export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly overflowed: Global;
  allocate(bytes: number): Address;
  keep(bytes: number): Address;
  takeBack(at: Address): void;
  release(): void;
  forget(size: number): void;
  newBytes(): BytesAddress;
  reserveBytes(bytes: BytesAddress, count: number): Address;

  startOf(bytes: BytesAddress): Address;
  lengthOf(bytes: BytesAddress): number;

  setVersion(version: number): void;
  writtenStart(word: Address): Address;
  writtenEnd(word: Address): Address;
  foldedStart(word: Address): Address;
  foldedEnd(word: Address): Address;
  scanText(
    start: Address,
    length: number,
    continues: boolean,
    most: number,
    found: BytesAddress,
    spelled: BytesAddress,
  ): void;
  scanParts(start: Address, length: number, found: BytesAddress, spelled: BytesAddress): void;
  scanEmoji(start: Address, length: number, found: BytesAddress, spelled: BytesAddress): void;

  readonly keys: Global;
  readonly keyOffsets: Global;
  readonly termCount: Global;
  readonly tokenCount: Global;
  readonly firstChunk: Global;
  readonly checkpoints: Global;
  startLog(needsAccents: boolean): void;
  addKind(suffix: Address, length: number): number;
  inputFor(length: number): Address;
  addStopwords(length: number): void;
  startDocument(): void;
  addHeading(from: number, to: number): void;
  addText(length: number, kind: number, kindOfVariants: number, marksEnd: boolean): number;
  addKey(length: number, kind: number): void;
  endSection(doc: number): void;

  readonly run: Global;
  readonly runOffsets: Global;
  startInversion(documents: number, packing: number): void;
  countChunk(chunk: Address): Address;
  placeTerms(order: Address): void;
  scatterChunk(chunk: Address): Address;
  encodeTerms(order: Address, from: number, to: number, lengths: Address, dropsStopwords: boolean): void;
  overlapOf(list: number, group: number): number;

  newLengths(codes: Address, handle: number): Address;
  factorsOf(lengths: Address): Address;
  newList(directoryBytes: number, tailBytes: number, kept: boolean): Address;
  tailOf(list: Address): Address;
  readDirectory(list: Address, bytes: number, documentsHandle: number, positionsHandle: number): void;
  setLoadedEnd(end: number): void;
  readPostings(list: Address): BytesAddress;
  hasDocumentOutside(list: Address, set: Address): Flag;
  rewriteList(
    list: Address,
    lengths: Address,
    from: number,
    to: number,
    numbers: Address,
    base: number,
    packing: number,
  ): BytesAddress;
  faultOf(list: Address, lengths: Address, size: number, documents: number, occurrences: number): number;

  sizeSets(documents: number, bytes: number): void;
  newSet(): Address;
  freeSet(set: Address): void;
  fillSet(set: Address): void;
  addDocument(set: Address, doc: number): void;
  addList(set: Address, list: Address, wanted: Address): void;
  mayHaveAny(list: Address, wanted: Address): Flag;
  addTail(set: Address, from: Address, to: Address): void;
  nextIn(set: Address, doc: number): number;
  countSet(set: Address): number;
  unite(set: Address, other: Address): void;
  intersect(set: Address, other: Address): void;
  subtract(set: Address, other: Address): void;

  addToTerm(
    term: Address,
    lists: number,
    list: Address,
    lengths: Address,
    boost: number,
    field: number,
    placing: number,
  ): Address;
  seekTerm(term: Address, target: number): number;
  weightIn(term: Address, doc: number): number;
  readOccurrences(term: Address, doc: number, out: BytesAddress): void;

  newProximity(terms: number, distance: number, ordered: boolean, handle: number): Address;
  addToProximity(proximity: Address, term: Address, offset: number): void;
  setUnits(proximity: Address, units: Address): void;
  matchesProximity(proximity: Address, doc: number): Flag;
  addProximity(proximity: Address, set: Address, candidates: Address, doc: number, most: number): number;
  readPhrases(proximity: Address, doc: number, out: BytesAddress): Flag;

  newSignals(
    slots: number,
    headings: Address,
    paragraphs: Address,
    weights: Address,
    half: number,
    nameField: number,
  ): Address;
  addSlot(signals: Address, term: Address, worth: number, step: number, width: number, runLength: number): void;
  addStopwordsBeside(signals: Address, before: Address, after: Address, worth: number): void;
  measureSignals(signals: Address, docs: Address, count: number): Address;

  scoreOf(ceiling: number, half: number, weight: number): number;
  newRanker(words: number, best: number, among: Address, removed: Address, proximity: Address, handle: number): Address;
  addToRanker(ranker: Address, term: Address, ceiling: number, half: number, leads: boolean): void;
  excludeFromRanker(ranker: Address, term: Address): void;
  rankWindows(ranker: Address, windows: number): BytesAddress;
}
