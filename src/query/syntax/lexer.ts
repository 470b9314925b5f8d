import { QueryError } from '../../errors.js';
import type { Distance } from './tree.js';

export type Token = { readonly at: number } & (
  | { readonly kind: 'AND' | 'OR' | 'NOT' | '+' | '-' | '(' | ')' | 'end' }
  | { readonly kind: 'near'; readonly text: string; readonly ordered: boolean; readonly distance: Distance }
  | { readonly kind: 'field' | 'text' | 'phrase'; readonly text: string }
);

const DEFAULT_DISTANCE = 10;
const MAX_DISTANCE = 2 ** 29;
const SPACE = /\s*/y;
/** Empty brackets right after a word are part of it, as in `printf()`. */
const CHUNK = /[^\s()"“”„](?:[^\s()"“”„]|\(\))*/y;
/** Not one that ends an operand or starts an arrow. */
const SIGN = /[-+][^\s)>]/y;
const SIGNED_RANGE = /[-+][\d.,]*\d\.\./y;
const QUOTE = /["“”„]/g;

function proximity(text: string, at: number): Token | undefined {
  const match = text < 'a' ? /^(NEAR|BEFORE)(?:\/(.*))?$/.exec(text) : null;
  if (match === null) return undefined;
  const [, operator, limit = String(DEFAULT_DISTANCE)] = match;
  const unit = /^s$/i.test(limit) ? 'sentence' : /^p$/i.test(limit) ? 'paragraph' : undefined;
  if (unit === undefined && !/^\d+$/.test(limit)) {
    throw new QueryError(`${operator}/ must be followed by a number of words, "s" or "p".`, at + operator.length + 1);
  }
  return {
    kind: 'near',
    at,
    text,
    ordered: operator === 'BEFORE',
    distance: unit ?? Math.min(Number(limit), MAX_DISTANCE),
  };
}

/** Splits a query into tokens. `isField` says whether a name before a colon is one. */
export function lex(query: string, isField: (name: string) => boolean): Token[] {
  const tokens: Token[] = [];
  /** For each open bracket: whether it is inside a field. */
  const fieldGroups: boolean[] = [];
  for (let at = 0; ;) {
    SPACE.lastIndex = at;
    SPACE.test(query);
    const attached = SPACE.lastIndex === at ? tokens[tokens.length - 1]?.kind : undefined;
    at = SPACE.lastIndex;
    if (at === query.length) break;
    const first = query[at];
    if (first === '(' || first === ')') {
      if (first === ')') fieldGroups.pop();
      else fieldGroups.push(tokens.at(-1)?.kind === 'field' || fieldGroups.at(-1) === true);
      tokens.push({ kind: first, at: at++ });
      continue;
    }
    SIGN.lastIndex = SIGNED_RANGE.lastIndex = at;
    const isOperator =
      (first === '-' || first === '+') && attached !== 'field' && attached !== 'phrase' && SIGN.test(query);
    if (isOperator && !(fieldGroups.at(-1) && SIGNED_RANGE.test(query))) {
      tokens.push({ kind: first, at: at++ });
      continue;
    }
    CHUNK.lastIndex = at;
    if (!CHUNK.test(query)) {
      QUOTE.lastIndex = at + 1;
      if (!QUOTE.test(query)) throw new QueryError('This quote is never closed; add the closing one.', at);
      tokens.push({ kind: 'phrase', at, text: query.slice(at + 1, QUOTE.lastIndex - 1) });
      at = QUOTE.lastIndex;
      if (query[at] === '~') throw new QueryError('A phrase takes no "~"; for words close together, use NEAR/n.', at);
      continue;
    }
    const text = query.slice(at, CHUNK.lastIndex);
    const colon = attached === 'field' ? -1 : text.indexOf(':');
    if (colon > 0 && text[colon + 1] !== ':' && !text.startsWith('//', colon + 1) && isField(text.slice(0, colon))) {
      tokens.push({ kind: 'field', at, text: text.slice(0, colon) });
      at += colon + 1;
      continue;
    }
    if (attached === 'field') tokens.push({ kind: 'text', at, text });
    else if (text === 'AND' || text === 'OR' || text === 'NOT') tokens.push({ kind: text, at });
    else tokens.push(proximity(text, at) ?? { kind: 'text', at, text });
    at += text.length;
  }
  tokens.push({ kind: 'end', at: query.length });
  return tokens;
}
