const TOKEN = /\\.|\[[!^]?\]?(?:\[:[a-z]+:\]|\\.|[^\]\\])*\]|\*+|./gsu;
const CLASS_MEMBER = /\[:([a-z]+):\]|(\\.|.)(?:-(\\.|.))?/gsu;
const NAMED_CLASSES = new Map([
  ['alnum', 'A-Za-z0-9'],
  ['alpha', 'A-Za-z'],
  ['blank', ' \\t'],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-/:-@\\[-`{-~'],
  ['space', '\\s'],
  ['upper', 'A-Z'],
  ['xdigit', '0-9A-Fa-f'],
]);

/** The code point that a token stands for, with or without a backslash before it. */
function codePoint(token: string): number {
  return token.codePointAt(token.length > 1 && token[0] === '\\' ? 1 : 0)!;
}

function literal(token: string): string {
  return `\\u{${codePoint(token).toString(16)}}`;
}

function characterClass(token: string): string {
  const negated = token[1] === '!' || token[1] === '^';
  let members = '';
  for (const [, name, from, to] of token.slice(negated ? 2 : 1, -1).matchAll(CLASS_MEMBER)) {
    if (name) members += NAMED_CLASSES.get(name) ?? '';
    else members += to && codePoint(from) <= codePoint(to) ? `${literal(from)}-${literal(to)}` : literal(from);
  }
  return `(?!/)[${negated ? '^' : ''}${members}]`;
}

/** The expressions for the fixed-length pieces between the stars of one path segment. */
function piecesOf(segment: string): string[] {
  const pieces = [''];
  for (const token of segment.match(TOKEN) ?? []) {
    if (token[0] === '*') pieces.push('');
    else if (token === '?') pieces[pieces.length - 1] += '[^/]';
    else pieces[pieces.length - 1] += token[0] === '[' && token.length > 1 ? characterClass(token) : literal(token);
  }
  return pieces;
}

/** Compiles a pattern with git's wildcards (`*`, `?`, `[a-z]`, `**`) to match a whole path written with `/`. */
export function globToRegExp(glob: string): RegExp {
  const segments = glob.split('/').filter((segment, i, all) => segment !== '**' || all[i + 1] !== '**');
  let source = '';
  let groups = 0;
  segments.forEach((segment, i) => {
    const isLast = i === segments.length - 1;
    if (segment === '**') {
      source += isLast ? '.+' : '(?:[^/]+/)*';
      return;
    }
    const [first, ...rest] = piecesOf(segment);
    const last = rest.pop();
    source += first;
    // The earliest place for a middle piece is always right. A lookahead commits to it, so that many stars
    // cannot make the match backtrack exponentially.
    for (const piece of rest) source += `(?=([^/]*?${piece}))\\${++groups}`;
    if (last !== undefined) source += `[^/]*${last}`;
    if (!isLast) source += '/';
  });
  return new RegExp(`^${source}$`, 'su');
}

/** Spells out alternatives: `*.{md,txt}` gives `*.md` and `*.txt`. */
export function expandBraces(glob: string): string[] {
  const match = /(?<!\\)\{([^{}]*)\}/.exec(glob);
  if (!match) return [glob];
  const before = glob.slice(0, match.index);
  const after = glob.slice(match.index + match[0].length);
  return match[1].split(',').flatMap((choice) => expandBraces(before + choice + after));
}
