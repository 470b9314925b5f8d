import { globToRegExp } from './glob.js';

interface Rule {
  order: number;
  negated: boolean;
  foldersOnly: boolean;
  /** Matched against the path below the rules' folder, not the name alone. */
  anchored: boolean;
  /** Literal text that every matching name starts with, and the longest that it holds anywhere. */
  prefix: string;
  needle: string;
  glob: string;
  expression?: RegExp;
}

const NO_RULES: Rule[] = [];

function parseRule(line: string, order: number): Rule | undefined {
  if (line.startsWith('#')) return undefined;
  let glob = line.trimEnd();
  if (glob.endsWith('\\') && line[glob.length] === ' ') glob += ' ';
  const negated = glob.startsWith('!');
  const foldersOnly = glob.endsWith('/');
  glob = glob.slice(negated ? 1 : 0, foldersOnly ? -1 : undefined);
  const anchored = glob.includes('/');
  if (glob.startsWith('/')) glob = glob.slice(1);
  if (glob === '') return undefined;
  const literals = glob.slice(glob.lastIndexOf('/') + 1).split(/\[.*\]|[*?\\]/s);
  const needle = literals.reduce((longest, text) => (text.length > longest.length ? text : longest));
  return { order, negated, foldersOnly, anchored, prefix: literals[0], needle, glob };
}

/** A quick test that passes every name which one of the rules could match. */
function screenFor(rules: Rule[]): RegExp {
  const escape = (text: string): string => text.replace(/\W/g, '\\$&');
  const starts = rules.filter((rule) => rule.prefix !== '').map((rule) => escape(rule.prefix));
  const middles = rules.filter((rule) => rule.prefix === '').map((rule) => escape(rule.needle));
  return new RegExp([...(starts.length > 0 ? [`^(?:${starts.join('|')})`] : []), ...middles].join('|'));
}

/** The last two characters of a name, as one number. */
function endingOf(name: string): number {
  return ((name.charCodeAt(name.length - 1) & 0x7fff) << 15) | (name.charCodeAt(name.length - 2) & 0x7fff);
}

/**
 * The lines of one ignore file, in gitignore syntax. Rules are filed under the two characters that end them,
 * so a name meets only the few that could match it.
 */
export class IgnoreRules {
  private readonly byEnding = new Map<number, Rule[]>();
  private readonly openEnded: Rule[] = [];
  private readonly openScreen: RegExp | undefined;
  private readonly baseLength: number;

  /** `base` is the rules' folder, with a final separator. */
  constructor(lines: string[], base: string) {
    this.baseLength = base.length;
    for (let order = lines.length - 1; order >= 0; order--) {
      const rule = parseRule(lines[order], order);
      if (!rule) continue;
      if (/[^*?\]\\/]{2}$/.test(rule.glob)) {
        const ending = endingOf(rule.glob);
        if (!this.byEnding.get(ending)?.push(rule)) this.byEnding.set(ending, [rule]);
      } else {
        this.openEnded.push(rule);
      }
    }
    this.openScreen = this.openEnded.length > 0 ? screenFor(this.openEnded) : undefined;
  }

  /** True if the last matching rule is a plain one, false if it starts with `!`, undefined if none matches. */
  match(path: string, name: string, isFolder: boolean): boolean | undefined {
    const filed = this.latest(this.byEnding.get(endingOf(name)) ?? NO_RULES, path, name, isFolder);
    const open = this.openScreen?.test(name) ? this.latest(this.openEnded, path, name, isFolder) : undefined;
    const rule = filed && open ? (filed.order > open.order ? filed : open) : (filed ?? open);
    return rule && !rule.negated;
  }

  private latest(rules: Rule[], path: string, name: string, isFolder: boolean): Rule | undefined {
    for (const rule of rules) {
      if ((rule.foldersOnly && !isFolder) || !name.includes(rule.needle)) continue;
      rule.expression ??= globToRegExp(rule.glob);
      if (rule.expression.test(rule.anchored ? this.relative(path) : name)) return rule;
    }
    return undefined;
  }

  private relative(path: string): string {
    const below = path.slice(this.baseLength);
    return process.platform === 'win32' ? below.replaceAll('\\', '/') : below;
  }
}
