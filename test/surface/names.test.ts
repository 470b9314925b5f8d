// Every name in the library's declarations. A release may add to these lists, and must never take from them.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/cli.js';

const CREATION = 'language stem stopwords dropStopwords store table pageSize fields';
const MATCHING = 'where any exact loose prefix typos synonyms timeout';
const ERROR = 'code name message stack';

/** Each export, with its members or the strings that it may be. */
const NAMES = {
  openIndex: '',
  openMemoryIndex: '',
  indexPaths: '',
  unlock: '',
  IrError: ERROR,
  QueryError: `position ${ERROR}`,
  ErrorCode:
    'NO_INDEX NOT_AN_INDEX NEWER_FORMAT OLD_FORMAT CORRUPT LOCKED BUSY READ_ONLY CLOSED UNCOMMITTED IO SETTINGS_CONFLICT ' +
    'NOT_STORED INVALID_OPTION INVALID_DOCUMENT INVALID_INPUT NO_SUCH_PATH NO_SUCH_DOCUMENT MISSING_ASSET QUERY_SYNTAX ' +
    'QUERY_TOO_COMPLEX TIMEOUT',
  Index: 'add remove commit rollback compact transaction backup search count get check close',
  Transaction: 'add update remove removeWhere get',
  CreationOptions: CREATION,
  OpenOptions: `write memory ${CREATION}`,
  Document: 'id',
  FieldName: '',
  Stored: '',
  CountOptions: MATCHING,
  SearchOptions: `${MATCHING} sort boosts snippets stale limit offset expand ranking total suggest dates explain facets select highlight`,
  Where: '$and $or $not',
  Sort: 'score path modified',
  SearchResult: 'query total hits notes suggestion facets explanation',
  Hit: 'id path key title score snippets stale modified document highlights',
  Snippet: 'field line page sheet slide section text matches layout',
  SnippetLayout: 'firstLine lastLine cutBefore cutAfter breaks code',
  Highlight: 'text matches',
  FacetCount: 'value count',
  Explanation: 'query words reads scores',
  IndexPathsOptions: 'hidden ignore globs encoding maxFileSize follow ocr jsonRows threads onProgress signal',
  IndexProgress: 'files totalFiles bytes totalBytes scans',
  IndexSummary: 'added updated removed unchanged skipped ignored documents skips warnings',
  BackupReport: 'documents bytes',
  CheckReport: 'ok problems notes checked',
  UnlockReport: 'cleared',
};

it('the declarations export these names and no others', () => {
  const file = join(PROJECT, 'dist/types/library.d.ts');
  const program = ts.createProgram([file], { strict: true, types: [] });
  const checker = program.getTypeChecker();
  const namesIn = (type) => {
    if (type.isUnion()) return type.types.flatMap((part) => (part.isStringLiteral() ? part.value : []));
    return checker.isTypeAssignableTo(type, checker.getStringType())
      ? []
      : checker.getPropertiesOfType(type).map(({ name }) => name);
  };
  const declared = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) => {
      const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [symbol.name, namesIn(checker.getDeclaredTypeOfSymbol(own)).sort().join(' ')];
    });
  const pinned = Object.entries(NAMES).map(([name, members]) => [name, members.split(' ').sort().join(' ')]);
  expect(Object.fromEntries(declared)).toEqual(Object.fromEntries(pinned));
});
