import { LENGTH_OF_CODE } from './columns.js';

/** What a commit records about its documents. Lengths are sums of what the length codes stand for. */
export interface DocumentTotals {
  /** Documents are numbered from 0 in the order of their arrival. Removed ones count until compaction. */
  count: number;
  removed: number;
  textLength: number;
  titleLength: number;
  /** Documents whose title has a length. */
  titled: number;
  removedLength: number;
  /** The length of the text file. */
  storedBytes: number;
}

/** Counts new documents, each with the two length codes of its text and its title. */
export function addLengths(totals: DocumentTotals, lengths: Uint8Array): void {
  totals.count += lengths.length / 2;
  for (let at = 0; at < lengths.length; at += 2) {
    totals.textLength += LENGTH_OF_CODE[lengths[at]];
    totals.titleLength += LENGTH_OF_CODE[lengths[at + 1]];
    if (LENGTH_OF_CODE[lengths[at + 1]] > 0) totals.titled++;
  }
}
