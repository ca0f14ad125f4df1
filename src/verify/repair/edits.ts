/** The small edits of a formula, each with how unlikely the slip is that it would undo. */
import { add, div, expectation, mul, neg, number, pow, sub } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import type { Pen, Ways } from './pen.js';
import { wholeNumber } from './screen.js';
import { type Alteration, isArithmetic, isTerm, type Site } from './sites.js';
import type { Stock } from './stock.js';

export interface Edit extends Alteration {
  /** About 1 for the commonest slips. */
  readonly cost: number;
  /** What is amiss, for the description. */
  readonly slip:
    | 'exponent'
    | 'coefficient'
    | 'sign'
    | 'index'
    | 'symbol'
    | 'order of a moment'
    | 'missing factor'
    | 'extra factor'
    | 'missing term'
    | 'extra term'
    | 'form';
  /** Set where the edit multiplies its site by this. */
  readonly factor?: Expr;
  /** Edits of one family are the same edit at different places. */
  readonly family?: string;
  write(pen: Pen): Ways;
}

const MAX_EXPONENT = 6;
const SMALL_NUMBERS = [1, 2, 3, 4, 5, 6, 8, 12];

export function replacing(site: Site, by: Expr, slip: Edit['slip'], cost: number): Edit {
  return { site, slip, cost, apply: () => by, write: (pen) => pen.replace(site, by) };
}

export function multiplying(site: Site, factor: Expr, cost: number): Edit {
  const slip = factor.kind === 'number' ? 'coefficient' : 'missing factor';
  return {
    site,
    slip,
    cost,
    factor,
    apply: (node) => mul(factor, node),
    write: (pen) => pen.insert(site, factor),
  };
}

export function dividing(site: Site, divisor: Expr, cost: number): Edit {
  const factor = div(number(1), divisor);
  return {
    site,
    slip: 'missing factor',
    cost,
    factor,
    apply: (node) => div(node, divisor),
    write: (pen) => pen.divide(site, divisor),
  };
}

export function appending(site: Site, sign: '+' | '-', term: Expr, cost: number): Edit {
  const apply = (node: Expr) => (sign === '+' ? add(node, term) : sub(node, term));
  return { site, slip: 'missing term', cost, apply, write: (pen) => pen.append(site, sign, term) };
}

function signed(value: number): Expr {
  return value < 0 ? neg(number(-value)) : number(value);
}

/** The base and the whole exponent of a site, which is 1 if it is no power. */
function powerAt({ node }: Site): [Expr, number | undefined] {
  return node.kind === 'pow' ? [node.base, wholeNumber(node.exponent)] : [node, 1];
}

function raised(base: Expr, exponent: number): Expr {
  return exponent === 1 ? base : pow(base, signed(exponent));
}

function exponentEdits(site: Site): Edit[] {
  const { node, parent, role } = site;
  const [base, old] = powerAt(site);
  const isBase = parent?.node.kind === 'pow' && parent.node.base === node;
  const isBracket = node.kind === 'add' && parent !== undefined && ['mul', 'div'].includes(parent.node.kind);
  const canRise =
    node.kind === 'pow' ||
    isBracket ||
    node.kind === 'div' ||
    (!isArithmetic(node) && node.kind !== 'number');
  if (
    old === undefined ||
    !canRise ||
    (isBase && node.kind !== 'pow') ||
    role === 'index' ||
    role === 'exponent'
  )
    return [];
  const isOrder = role === 'random';
  const near = Array.from({ length: 2 * MAX_EXPONENT + 1 }, (_, at) => old + at - MAX_EXPONENT);
  const exponents = [
    ...near.filter((it) => it * old > 0 && Math.abs(it - old) <= (isOrder ? 2 : MAX_EXPONENT - 2)),
    ...(old === 1 ? [] : [-old]),
  ];
  return exponents
    .filter((exponent) => exponent !== old && !(isOrder && exponent < 0))
    .map((exponent) => ({
      site,
      slip: isOrder ? 'order of a moment' : 'exponent',
      cost: 0.9 + 0.1 * Math.min(Math.abs(exponent - old), 4) + (node.kind === 'div' ? 1 : 0),
      apply: () => raised(base, exponent),
      write: (pen) => pen.power(site, exponent),
    }));
}

/** E[X]² for E[X²], and the other way round. */
function momentEdits(site: Site): Edit[] {
  const [base, outer] = powerAt(site);
  const moment = site.node.kind === 'pow' ? site.children[0] : site;
  const body = moment?.children[0];
  if (base.kind !== 'expectation' || !body || outer === undefined || outer < 1) return [];
  if (site.parent?.node.kind === 'pow' && moment === site) return [];
  const [variable, inner] = powerAt(body);
  if (inner === undefined || inner === outer) return [];
  const write = (pen: Pen) =>
    pen
      .power(body, outer)
      .flatMap((inside) => pen.power(site, inner).map((outside) => [...inside, ...outside]));
  return [
    {
      site,
      slip: 'order of a moment',
      cost: 1,
      apply: () => raised(expectation(raised(variable, outer)), inner),
      write,
    },
  ];
}

function signEdits(site: Site): Edit[] {
  const { parent, role } = site;
  const isWhole = !parent || role === 'exponent' || ['builtin', 'call', 'div'].includes(parent.node.kind);
  if (role === 'index' || !(parent?.node.kind === 'add' || (isWhole && site.node.kind !== 'add'))) return [];
  if (parent?.node.kind === 'div' && site.node.kind !== 'neg') return [];
  if (role === 'exponent' && wholeNumber(site.node) !== undefined) return [];
  const apply = (node: Expr) => (node.kind === 'neg' ? node.operand : neg(node));
  return [
    {
      site,
      slip: 'sign',
      cost: parent?.node.kind === 'add' ? 1 : 1.3,
      factor: signed(-1),
      apply,
      write: (pen) => pen.flip(site),
    },
  ];
}

export function isCoefficient({ node, role, parent }: Site): boolean {
  return (
    node.kind === 'number' &&
    role !== 'index' &&
    role !== 'exponent' &&
    !(parent?.node.kind === 'neg' && parent.role === 'exponent')
  );
}

function numberEdits(site: Site): Edit[] {
  const old = wholeNumber(site.node);
  if (old === undefined || !isCoefficient(site)) return [];
  const values = [...new Set([old - 1, old + 1, ...SMALL_NUMBERS])];
  return values
    .filter(
      (value) =>
        value !== old &&
        value >= 0 &&
        (site.parent?.node.kind !== 'mul' || value > 1) &&
        (value > 0 || site.parent?.node.kind === 'call'),
    )
    .map((value) => replacing(site, number(value), 'coefficient', Math.abs(value - old) === 1 ? 1.05 : 1.2));
}

function dropEdits(site: Site): Edit[] {
  const { parent, role, node } = site;
  const write = (pen: Pen) => pen.drop(site);
  if (role === 'index' || !parent) return [];
  if (parent.node.kind === 'add')
    return [{ site, slip: 'extra term', cost: 1.9, apply: () => number(0), write }];
  const isNumber = node.kind === 'number';
  if (parent.node.kind === 'mul')
    return [
      {
        site,
        slip: isNumber ? 'coefficient' : 'extra factor',
        cost: isNumber ? 1.05 : 1.3,
        apply: () => number(1),
        write,
      },
    ];
  return parent.node.kind === 'div' && !isNumber && node.kind !== 'mul'
    ? [replacing(site, number(1), 'extra factor', 1.6)]
    : [];
}

/** The bases of the factors of a site, to which no factor need be added: their exponents can change. */
export function basesAt({ node }: Site): Set<string> {
  const factors = node.kind === 'mul' ? node.factors : [node];
  return new Set(
    factors.map((factor) =>
      factor.kind === 'number' && !factor.value.isOne()
        ? 'number'
        : keyOf(factor.kind === 'pow' ? factor.base : factor),
    ),
  );
}

/** A factor of a fraction belongs in its numerator. */
export function takesFactors(site: Site): boolean {
  return isTerm(site) && site.node.kind !== 'div' && site.node.kind !== 'sum';
}

function factorEdits(site: Site, factors: readonly Expr[], cost: number): Edit[] {
  if (!takesFactors(site)) return [];
  const present = basesAt(site);
  const isNew = (factor: Expr) => !present.has(factor.kind === 'number' ? 'number' : keyOf(factor));
  const extra = site.node.kind === 'add' ? 0.1 : 0;
  return factors
    .filter(isNew)
    .map((factor) => multiplying(site, factor, extra + (factor.kind === 'number' ? 1.15 : cost)));
}

function formEdits(site: Site, stock: Stock): Edit[] {
  const { node, role, parent } = site;
  const { usage } = stock.model;
  if (role !== 'value') return [];
  if (node.kind === 'div') return [replacing(site, div(node.denominator, node.numerator), 'form', 1.9)];
  const [base] = powerAt(site);
  if (base.kind === 'symbol' && usage.isVariable(base.name))
    return [replacing(site, expectation(node), 'form', 1)];
  if (node.kind === 'statistic' && node.fn === 'Var' && node.args[0])
    return [replacing(site, expectation(pow(node.args[0], 2)), 'order of a moment', 1.5)];
  if (node.kind === 'expectation' && node.body.kind === 'pow' && wholeNumber(node.body.exponent) === 2)
    return [
      replacing(site, { kind: 'statistic', fn: 'Var', args: [node.body.base] }, 'order of a moment', 1.5),
    ];
  const isLone =
    (node.kind === 'symbol' || node.kind === 'call') &&
    parent !== undefined &&
    parent.node.kind !== 'add' &&
    parent.node.kind !== 'neg';
  return isLone
    ? [
        replacing(site, sub(number(1), node), 'missing term', 1.7),
        replacing(site, add(number(1), node), 'missing term', 1.8),
      ]
    : [];
}

function divisorEdits(site: Site): Edit[] {
  if (!takesFactors(site) || site.parent?.node.kind === 'div') return [];
  return [2, 3, 6].map((divisor) => dividing(site, number(divisor), 1.5));
}

/** The edits of the arithmetic at a site that undo the common slips. */
export function commonEdits(site: Site, stock: Stock): Edit[] {
  const factors = takesFactors(site) ? [...[2, 3, 4, 6].map(number), ...stock.factorsAt(site)] : [];
  return [exponentEdits, momentEdits, signEdits, numberEdits, dropEdits, divisorEdits]
    .flatMap((edits) => edits(site))
    .concat(formEdits(site, stock), factorEdits(site, factors, 1.4));
}

/** Factors from the rest of the sheet, for a site whose right value cannot be solved for. */
export function rareEdits(site: Site, stock: Stock): Edit[] {
  if (!takesFactors(site)) return [];
  const own = new Set(stock.factorsAt(site).map(keyOf));
  const others = [...stock.lettersAt(site), ...stock.ingredientsAt(site)].filter(
    (factor) => !own.has(keyOf(factor)),
  );
  return factorEdits(site, [...others, ...stock.factorsAt(site).map((factor) => pow(factor, 2))], 2.4);
}
