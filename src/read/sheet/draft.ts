/** Statements whose words are read, and whose mathematics is still text: that needs the whole sheet's names. */
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { TransformType } from '../statement.js';
import type { Fragment } from '../syntax/fragment.js';
import type { Keyword } from './lines.js';
import type { Scanner } from './scanner.js';

/** The argument of a distribution. */
export type Value = Fragment | { readonly items: readonly Value[]; readonly span: Span };

export type AxisDraft = { readonly name: Fragment } & (
  | { readonly values: readonly Fragment[] }
  | { readonly range: readonly [Fragment, Fragment]; readonly step: Fragment | undefined }
);

/** What picks from an equation, or changes it. */
export interface Modifiers {
  line?: number;
  part?: number;
  members?: number[];
  left?: Fragment;
  readonly replacements: (readonly [old: Fragment, replacement: Fragment])[];
}

export type TargetDraft = { readonly head: Fragment } & (
  | { readonly kind: 'function'; readonly point: readonly Fragment[] }
  | { readonly kind: 'root'; readonly range: readonly [Fragment, Fragment] }
  | { readonly kind: 'disk' }
);

type DraftBody =
  | {
      readonly kind: 'transform';
      readonly type: TransformType;
      readonly head: Fragment;
      readonly variables: readonly Fragment[];
      readonly moments: readonly Fragment[];
    }
  | {
      readonly kind: 'given' | 'claim' | 'solve' | 'erratum';
      readonly math: Fragment | undefined;
      readonly modifiers: Modifiers;
      readonly target?: TargetDraft;
    }
  | {
      readonly kind: 'distribution';
      readonly variable: Fragment;
      readonly family: string;
      readonly args: ReadonlyMap<string, Value>;
    }
  | {
      readonly kind: 'minimize';
      readonly objective: Fragment;
      readonly variable: Fragment;
      readonly range: readonly [Fragment, Fragment];
      readonly name: Fragment;
    }
  | { readonly kind: 'unknown' | 'assume' | 'derive'; readonly items: readonly Fragment[] }
  | {
      readonly kind: 'index';
      readonly names: readonly Fragment[];
      readonly range: readonly [Fragment, Fragment];
      readonly cyclic: boolean;
    }
  | {
      readonly kind: 'sweep';
      readonly names: readonly Fragment[];
      readonly from: number;
      readonly to: number;
    }
  | {
      readonly kind: 'table' | 'plot';
      readonly title: string | undefined;
      readonly quantities: readonly Fragment[];
      readonly over: AxisDraft;
      readonly each: readonly AxisDraft[];
      readonly cases: readonly string[];
      readonly givens: readonly Draft[];
      readonly logX: boolean;
      readonly logY: boolean;
    };

export type Draft = DraftBody & {
  readonly span: Span;
  readonly label?: string | undefined;
  readonly case?: string | undefined;
  /** What follows `for`. */
  readonly conditions: readonly Fragment[];
};

export type DraftOf<Kind extends Draft['kind']> = Draft & { readonly kind: Kind };

const MODIFIER = /(line|part|members?)\s+\d|(replace|from|for)(\s*\$|\s+[^-+*/^=<>~\s])/y;
const AFTER_FORMULA = ['for', 'members', 'replace', '~'];

function readRange(scanner: Scanner, stops: readonly string[]): [Fragment, Fragment] {
  const range = scanner.range(stops);
  if (!range) throw scanner.error('expected a range here, such as 1..4');
  return range;
}

function readModifiers(scanner: Scanner, modifiers: Modifiers, takesLeft: boolean): void {
  while (scanner.sees(MODIFIER)) {
    if (scanner.word('line')) modifiers.line = scanner.integer('the number of a line');
    else if (scanner.word('part')) modifiers.part = scanner.integer('the number of a formula');
    else if (scanner.word('members?')) {
      modifiers.members = [];
      do modifiers.members.push(scanner.integer('the number of a member, from 1'));
      while (scanner.take(/,/y));
    } else if (scanner.word('replace')) {
      do {
        const old = scanner.math(['with'], 'the text to replace');
        scanner.expect('with', 'replace $b_2$ with $b_3$');
        const nothing = scanner.take(/\$\s*\$(?=\s|$)/y)?.span;
        const empty = nothing && { ...old, pieces: [{ ...nothing, end: nothing.start }] as const };
        modifiers.replacements.push([
          old,
          empty ?? scanner.math(['and', ...AFTER_FORMULA], 'what replaces it'),
        ]);
      } while (scanner.word('and'));
    } else if (takesLeft && scanner.word('from'))
      modifiers.left = scanner.math(AFTER_FORMULA, 'the left side');
    else return;
  }
}

function readValue(scanner: Scanner, depth = 0): Value {
  const open = depth < 2 ? scanner.take(/\[/y) : undefined;
  if (!open) return scanner.math([',', ')', ']'], 'a value');
  const items: Value[] = [];
  do items.push(readValue(scanner, depth + 1));
  while (scanner.take(/,/y));
  const close = scanner.take(/\]/y);
  if (!close && scanner.sees(/\$/y)) throw scanner.error('put the whole of this value between the dollars');
  if (!close) throw new InputError('this list is never closed', open.span);
  return { items, span: { ...open.span, end: close.span.end } };
}

function readDistribution(scanner: Scanner, variable: Fragment): DraftBody {
  const family = scanner.take(/[A-Za-z]\w*/y)?.text;
  const open = family ? scanner.take(/\(/y) : undefined;
  if (!family || !open) throw scanner.error('expected a distribution here, such as exponential(mean=2)');
  const args = new Map<string, Value>();
  while (!scanner.take(/\)/y)) {
    if (scanner.done || (args.size > 0 && !scanner.take(/,/y)))
      throw new InputError('this bracket is never closed', open.span);
    const named = scanner.take(/[A-Za-z]\w*\s*=/y);
    const name =
      named?.text.slice(0, -1).trim() ?? (family === 'density' ? ['f', 't'][args.size] : undefined);
    if (!name) throw scanner.error(`name each argument of ${family}, as in exponential(mean=2)`);
    if (args.has(name)) throw new InputError(`${name} is given twice`, named?.span ?? open.span);
    args.set(name, readValue(scanner));
  }
  return { kind: 'distribution', variable, family, args };
}

function readEquation(
  scanner: Scanner,
  kind: 'given' | 'claim' | 'erratum',
  stops = AFTER_FORMULA,
): DraftBody {
  const modifiers: Modifiers = { replacements: [] };
  readModifiers(scanner, modifiers, true);
  const math = scanner.done || scanner.sees(MODIFIER) ? undefined : scanner.math(stops);
  if (math && kind === 'given' && scanner.take(/[~∼]/y)) return readDistribution(scanner, math);
  readModifiers(scanner, modifiers, true);
  return { kind, math, modifiers };
}

function readSolve(scanner: Scanner): DraftBody {
  const modifiers: Modifiers = { replacements: [] };
  readModifiers(scanner, modifiers, false);
  const stops = ['from', 'part', 'line', ...AFTER_FORMULA];
  const head = scanner.math(['at', 'in', ...stops], 'the function or constant to solve for');
  let target: TargetDraft = { kind: 'function', head, point: [] };
  if (scanner.word('at')) target = { kind: 'function', head, point: scanner.list(stops, 'a point') };
  else if (scanner.word('in'))
    target = scanner.word('dis[kc]')
      ? { kind: 'disk', head }
      : { kind: 'root', head, range: readRange(scanner, stops) };
  readModifiers(scanner, modifiers, false);
  const math = scanner.word('from') && !scanner.done ? scanner.math(AFTER_FORMULA, 'an equation') : undefined;
  readModifiers(scanner, modifiers, false);
  return { kind: 'solve', math, modifiers, target };
}

function readAxis(scanner: Scanner): AxisDraft {
  const stops = ['step', 'each', 'with', 'log', 'over'];
  const name = scanner.math(['in'], 'a parameter');
  scanner.expect('in', 'over $\\rho$ in 0.1..0.9 step 0.1');
  const range = scanner.range(stops);
  if (!range) return { name, values: scanner.list(stops, 'a value') };
  return { name, range, step: scanner.word('step') ? scanner.math(stops, 'the step') : undefined };
}

export function readCaseNames(scanner: Scanner): string[] {
  const names: string[] = [];
  do {
    const name = scanner.take(/"[^"]+"|[^\s,"]+/y);
    if (!name) throw scanner.error('expected the name of a case here');
    names.push(name.text.replaceAll('"', ''));
  } while (scanner.take(/,/y));
  return names;
}

function readFigure(scanner: Scanner, kind: 'table' | 'plot'): DraftBody {
  const title = scanner
    .take(/"[^"]*"|“[^”]*”/y)
    ?.text.slice(1, -1)
    .replace(/\s+/g, ' ');
  const quantities = scanner.list(['over'], 'a quantity');
  scanner.expect('over', `${kind} $E[W]$ over $\\rho$ in 0.1..0.9`);
  const over = readAxis(scanner);
  const [each, cases, givens]: [AxisDraft[], string[], Draft[]] = [[], [], []];
  let [logX, logY] = [false, false];
  for (;;) {
    if (scanner.word('each\\s+case')) cases.push(...readCaseNames(scanner));
    else if (scanner.word('each')) each.push(readAxis(scanner));
    else if (scanner.word('log\\s+x')) logX = true;
    else if (scanner.word('log\\s+y')) logY = true;
    else if (scanner.word('with')) {
      do {
        const body = readEquation(scanner, 'given', [';', 'each', 'with', 'log', ...AFTER_FORMULA]);
        const first = body.kind === 'distribution' ? body.variable : 'math' in body ? body.math : undefined;
        if (!first) throw scanner.error('expected a definition here, such as $V = 10$');
        givens.push({ ...body, span: first.pieces[0], conditions: readConditions(scanner) });
      } while (scanner.take(/[;,]/y));
    } else return { kind, title, quantities, over, each, cases, givens, logX, logY };
  }
}

function readConditions(scanner: Scanner): Fragment[] {
  const conditions: Fragment[] = [];
  if (!scanner.word('for')) return conditions;
  do conditions.push(scanner.math(['and', ';'], 'a condition'));
  while (scanner.take(/,/y) || scanner.word('and'));
  return conditions;
}

type DraftKeyword = Exclude<Keyword, 'title' | 'case' | 'end' | 'include' | 'source'>;

function readBody(scanner: Scanner, kind: DraftKeyword): DraftBody {
  switch (kind) {
    case 'lst':
    case 'pgf':
    case 'mgf': {
      const head = scanner.math(['of'], 'a transform such as $B^*(s)$');
      scanner.expect(
        'of',
        `${kind} $${kind === 'lst' ? 'B^*(s)' : kind === 'pgf' ? 'G(z)' : 'M(t)'}$ of $B$`,
      );
      const variables = scanner.list(['moments', 'for'], 'a random variable');
      const moments = scanner.word('moments') ? scanner.list(['for'], 'a name for the moments') : [];
      return { kind: 'transform', type: kind, head, variables, moments };
    }
    case 'given':
    case 'claim':
    case 'erratum':
      return readEquation(scanner, kind);
    case 'solve':
      return readSolve(scanner);
    case 'minimize': {
      const usage = 'minimize $F$ over $z$ in 0..5 at $\\bar z$';
      const objective = scanner.math(['over']);
      scanner.expect('over', usage);
      const variable = scanner.math(['in'], 'a variable');
      scanner.expect('in', usage);
      const range = readRange(scanner, ['at']);
      scanner.expect('at', usage);
      return {
        kind,
        objective,
        variable,
        range,
        name: scanner.math(['for'], 'a name for the place of the minimum'),
      };
    }
    case 'unknown':
    case 'assume':
    case 'derive':
      return { kind, items: scanner.list(['for']) };
    case 'index': {
      const names = scanner.list(['in'], 'a letter');
      scanner.expect('in', 'index $p$ in 1..P');
      return { kind, names, range: readRange(scanner, ['cyclic']), cyclic: scanner.word('cyclic') };
    }
    case 'sweep': {
      const names = scanner.list(['in'], 'a letter');
      scanner.expect('in', 'sweep $P$ in 1..4');
      const sizes = scanner.take(/\$?\d{1,6}\$?\s*\.\.\s*\$?\d{1,6}\$?/y);
      const [from = 0, to = 0] = sizes?.text.match(/\d+/g)?.map(Number) ?? [];
      if (!sizes) throw scanner.error('expected a range of whole numbers here, such as 1..4');
      if (from > to) throw new InputError('this range is empty', sizes.span);
      return { kind, names, from, to };
    }
    case 'table':
    case 'plot':
      return readFigure(scanner, kind);
  }
}

/** The scanner is just after the keyword. */
export function readDraft(scanner: Scanner, keyword: DraftKeyword): Draft {
  const at = scanner.take(/@("[^"]+"|[^\s$]*)/y);
  if (at?.text === '@') throw new InputError('write the label right after the @, as in @14', at.span);
  const body = readBody(scanner, keyword);
  const conditions = readConditions(scanner);
  scanner.finish();
  return { ...body, span: scanner.span, label: at?.text.slice(1).replaceAll('"', ''), conditions };
}
