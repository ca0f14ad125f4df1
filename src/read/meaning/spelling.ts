/** The stem, the LaTeX and the holes that a base and its scripts make. */
import { isGreek } from '../../expr/name.js';
import {
  type Atom,
  type Atoms,
  bareLetter,
  isBare,
  isSign,
  type Lettering,
  type Run,
  runOf,
  split,
} from '../syntax/atom.js';

/** Scripts can be read in more than one way. The way that gives a known name wins. */
export interface Policy {
  isIndex(letter: string): boolean;
  /** `W_{qi}` is W_{q,i}. */
  readonly splitsPairs?: boolean;
  /** `p_{12}` is p_{1,2}. */
  readonly splitsDigits?: boolean;
  /** So is it anyway, for these bases. */
  readonly matrices?: ReadonlySet<string> | undefined;
  /** `a_{2k}` has one index. */
  readonly multiplies?: boolean;
}

/** `parts` are joined by underscores in the stem. A part `#` stands for one of `holes`. */
export interface Spelling {
  readonly parts: readonly string[];
  readonly latex: string;
  readonly holes: readonly Run[];
}

const SIGNS = new Map<string, readonly [part: string | undefined, latex: string]>([
  ['+', ['plus', '+']],
  ['-', ['minus', '-']],
  ['*', ['star', '*']],
  ['/', ['over', '/']],
  ['|', ['given', '|']],
  ['=', ['eq', '=']],
  ['<', ['lt', '<']],
  ['>', ['gt', '>']],
  ['<=', ['le', '\\le ']],
  ['>=', ['ge', '\\ge ']],
  ['prime', ['prime', '\\prime ']],
  ['infinity', ['inf', '\\infty ']],
  ['times', ['times', '\\cdot ']],
  ['to', ['to', '\\to ']],
  ['up to', ['to', '\\to ']],
  ['down to', ['to', '\\to ']],
  ['\\pm', ['pm', '\\pm ']],
  ['\\mp', ['mp', '\\mp ']],
  ['\\dagger', ['dagger', '\\dagger ']],
  ['\\circ', ['circ', '\\circ ']],
  ['.', ['dot', '.']],
  [',', [undefined, ',']],
  [';', [undefined, ';']],
  [':', [undefined, ':']],
]);

const BRACKETS = new Map([
  ['(', ['(', ')']],
  ['[', ['[', ']']],
  ['{', ['\\{', '\\}']],
]);

const SHORT_WORDS = /^(in|no|on|of|up|to|hi|lo|ok|eq|le|ge|lt|gt)$/;

export function isSeparator(item: Atom): boolean {
  return isSign(item, ',', ';', ':');
}

export function literal(part: string | undefined, latex: string): Spelling {
  return { parts: part === undefined ? [] : [part], latex, holes: [] };
}

function hole(run: Run): Spelling {
  return { parts: ['#'], latex: '#', holes: [run] };
}

export function join(spellings: readonly Spelling[]): Spelling {
  return {
    parts: spellings.flatMap(({ parts }) => parts),
    latex: spellings.reduce(
      (text, { latex }) => text + (/\\[a-zA-Z]+$/.test(text) && /^[a-zA-Z#]/.test(latex) ? ' ' : '') + latex,
      '',
    ),
    holes: spellings.flatMap(({ holes }) => holes),
  };
}

export function between(open: string, inner: Spelling, close: string): Spelling {
  return { ...inner, latex: open + inner.latex.trimEnd() + close };
}

/** A whole number, or arithmetic on index letters. */
export function isIndexExpression(items: Atoms, policy: Policy): boolean {
  const isTerm = (item: Atom): boolean =>
    (item.kind === 'digits' && isBare(item) && /^(0|[1-9]\d*)$/.test(item.text)) ||
    (item.kind === 'letter' && !item.upright && policy.isIndex(bareLetter(item) ?? '')) ||
    (item.kind === 'bracket' && isBare(item) && items.length > 1 && isIndexExpression(item.items, policy));
  const last = items.at(-1);
  if (!last || !isTerm(last) || !items.every((item) => isTerm(item) || isSign(item, '+', '-', 'times')))
    return false;
  if (!items.some((item) => item.kind === 'letter' || item.kind === 'bracket'))
    return items.length === 1 ? !policy.splitsDigits : items.length === 2 && isSign(items[0], '-');
  return items.length === 1 || Boolean(policy.multiplies) || items.some((item) => item.kind === 'sign');
}

function digits(item: Atom & { text: string }, policy: Policy): Spelling {
  const apart = policy.splitsDigits || /^0\d/.test(item.text);
  const pieces = item.text.match(apart ? /./g : /0|\d+|\./g) ?? [];
  const number = (text: string) =>
    hole(runOf([{ kind: 'digits', text, span: item.core, core: item.core, sups: [] }], item.core));
  return join(pieces.map((text) => (text === '.' ? literal('dot', '.') : number(text))));
}

/** The words of `\text{setup times}` or `\text{type-1}`. */
export function wordSpelling(item: Lettering): Spelling {
  if (
    item.kind === 'letter' ||
    item.accents.length > 0 ||
    !/[^A-Za-z]/.test(item.text) ||
    /^pow\d+$/.test(item.text)
  )
    return literal(item.text + item.accents.join(''), item.latex);
  const pieces = (item.text.match(/\p{L}+|\d+|./gu) ?? []).map((text) => {
    if (/^\d/.test(text)) return digits({ ...item, text }, { isIndex: () => false });
    if (/^\p{L}/u.test(text))
      return literal(
        text.replace(/[^A-Za-z]/gu, (odd) =>
          `u${odd.codePointAt(0)}`.replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit))),
        ),
        text,
      );
    return literal(SIGNS.get(text)?.[0], /[\s'()]/.test(text) || SIGNS.has(text) ? text : ' ');
  });
  return between('\\text{', join(pieces), '}');
}

function letters(run: readonly Lettering[], policy: Policy): Spelling {
  const text = run.map((item) => item.text).join('');
  const isIndex = (item: Lettering) =>
    !item.upright && item.accents.length === 0 && policy.isIndex(item.text);
  const isPair =
    policy.splitsPairs &&
    run.length === 2 &&
    !SHORT_WORDS.test(text) &&
    run.some((item) => isIndex(item) && /[a-z]/.test(item.text));
  if (!run.every(isIndex) && !isPair)
    return run.length === 1 && run[0] ? wordSpelling(run[0]) : literal(text, text);
  const bare = (item: Lettering): Atom => ({ ...item, span: item.core, sub: undefined, sups: [] });
  return join(run.map((item) => (isIndex(item) ? hole(runOf([bare(item)], item.core)) : wordSpelling(item))));
}

/** A superscript that belongs to a name though it looks like a power: that of `X^{FB}` or `c_B^2`. */
export function exponentSpelling(run: Run, policy: Policy): Spelling | undefined {
  const [first] = run.items;
  if (first?.kind === 'digits' && run.items.length === 1 && /^\d+$/.test(first.text))
    return literal(`pow${first.text}`, first.text);
  const inner = scriptSpelling(run, policy);
  return inner?.parts[0] === '#' ? join([literal('pow', ''), inner]) : inner;
}

function isPlainLetter(item: Atom | undefined): item is Lettering {
  return item?.kind === 'letter' && !item.upright && item.accents.length === 0 && !isGreek(item.text);
}

function nucleusSpelling(item: Atom, policy: Policy): Spelling | undefined {
  switch (item.kind) {
    case 'letter':
      return letters([item], policy);
    case 'word':
      return wordSpelling(item);
    case 'digits':
      return digits(item, policy);
    case 'sign': {
      const known = SIGNS.get(item.text);
      return known && literal(...known);
    }
    case 'bracket': {
      const [open, close] = BRACKETS.get(item.open) ?? ['', ''];
      const inner = scriptSpelling(runOf(item.items, item.core), policy);
      return inner && join([literal('of', ''), between(open ?? '', inner, close ?? '')]);
    }
    default:
      return undefined;
  }
}

function labelSpelling(items: Atoms, policy: Policy): Spelling | undefined {
  const spellings: (Spelling | undefined)[] = [];
  for (let at = 0; at < items.length; at++) {
    const run: Lettering[] = [];
    for (let item = items[at]; isPlainLetter(item); item = items[++at]) {
      run.push(item);
      if (!isBare(item) || !isPlainLetter(items[at + 1])) break;
    }
    const item = items[at];
    if (!item) break;
    spellings.push(run.length > 0 ? letters(run, policy) : nucleusSpelling(item, policy));
    const sub = item.sub && scriptSpelling(item.sub, policy);
    if (item.sub) spellings.push(sub && between('_{', sub, '}'));
    const sups = item.sups.map((sup) => exponentSpelling(sup, policy));
    if (!sups.every((sup) => sup !== undefined)) return undefined;
    if (sups.length > 0) spellings.push(between('^{', join(sups), '}'));
  }
  return spellings.every((it) => it !== undefined) ? join(spellings) : undefined;
}

/** Undefined where the script holds something that no name can, such as a fraction. */
export function scriptSpelling(run: Run, policy: Policy): Spelling | undefined {
  const separators = run.items.filter(isSeparator);
  const spellings = split(run, isSeparator).flatMap((part, at) => {
    const separator = separators[at];
    const own = isIndexExpression(part.items, policy) ? hole(part) : labelSpelling(part.items, policy);
    return separator ? [own, nucleusSpelling(separator, policy)] : [own];
  });
  return spellings.every((it) => it !== undefined) ? join(spellings) : undefined;
}
