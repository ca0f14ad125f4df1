import { InputError } from '../../expr/errors.js';
import type { Expr, Relation } from '../../expr/tree.js';
import type { TransformType } from '../../read/statement.js';
import type { DistributionMeaning } from '../rules/rule.js';
import type { Comparison, Distribution, Func, SymbolTerm, Term } from '../term.js';
import type { Terms } from '../terms.js';
import type { Match } from './indices.js';
import type { Lowering } from './lowering.js';
import { phaseTypeTransform } from './phase-type.js';

/** A condition on the arguments of a distribution, or an assumption. */
export interface Requirement extends Comparison {
  /** What must be so, for the message when it is not. */
  readonly description: string;
  readonly span: Expr['span'];
}

export interface NamedDistribution {
  readonly type: TransformType;
  /** The transform, in the variable that was passed. */
  readonly body: Term;
  readonly distribution: Distribution;
  readonly requirements: readonly Requirement[];
  /** Arguments that must be whole numbers. */
  readonly whole: readonly { readonly term: Term; readonly span: Expr['span'] }[];
}

/**
 * An argument of `density` that no sheet can name: a list of its Laplace transform, in its own variable, and of
 * the rates that must be positive for that to hold.
 */
export const CLOSED_FORM = 'closed form';

const SIGNATURES: Readonly<Record<string, string>> = {
  exponential: 'mean | rate',
  deterministic: 'value',
  erlang: 'k, mean | rate',
  gamma: 'shape, mean | rate',
  uniform: 'min, max',
  hyperexponential: 'probs, means',
  phasetype: 'alpha, T',
  geometric: 'mean, min',
  poisson: 'mean',
  binomial: 'n, p',
  discrete: 'values, probs',
  density: 'f, t',
};

/** The arguments of one `~` statement, and what they have to satisfy. */
class Arguments {
  readonly requirements: Requirement[] = [];
  readonly whole: NamedDistribution['whole'][number][] = [];
  readonly terms: Terms;

  constructor(
    readonly lowering: Lowering,
    readonly match: Match<DistributionMeaning>,
  ) {
    this.terms = lowering.terms;
    const { family, args } = match.rule.meaning;
    const signature = Object.hasOwn(SIGNATURES, family) ? SIGNATURES[family] : undefined;
    if (!signature)
      throw this.error(
        `there is no distribution \`${family}\`; there are ${Object.keys(SIGNATURES).join(', ')}`,
      );
    for (const [name, value] of args) {
      if (name !== CLOSED_FORM && !signature.split(/\W+/).includes(name))
        throw this.error(`${family}(${signature}) has no argument \`${name}\``, value);
    }
  }

  error(message: string, at?: Expr): InputError {
    return new InputError(message, at?.span ?? this.match.rule.statement.span);
  }

  has(name: string): boolean {
    return this.match.rule.meaning.args.has(name);
  }

  expr(name: string): Expr {
    const { family, args } = this.match.rule.meaning;
    const expr = args.get(name);
    if (!expr) throw this.error(`${family}(${SIGNATURES[family]}) needs the argument \`${name}\``);
    return expr;
  }

  require(name: string, left: Term, relation: Relation, right: Term, description: string): void {
    const span = this.match.rule.meaning.args.get(name)?.span ?? this.match.rule.statement.span;
    this.requirements.push({ difference: this.terms.sub(left, right), relation, description, span });
  }

  /** An argument that is positive, or with `>=`, not negative. */
  size(name: string, relation: '>' | '>=' = '>'): Term {
    const value = this.lowering.lower(this.expr(name), this.match.scope);
    this.require(
      name,
      value,
      relation,
      this.terms.zero,
      `\`${name}\` must ${relation === '>' ? 'be positive' : 'not be negative'}`,
    );
    return value;
  }

  count(name: string, relation: '>' | '>=' = '>'): Term {
    const term = this.size(name, relation);
    this.whole.push({ term, span: this.expr(name).span });
    return term;
  }

  items(expr: Expr, name: string): readonly Expr[] {
    if (expr.kind !== 'list' || expr.items.length === 0)
      throw this.error(`\`${name}\` must be a list, such as [1/2, 1/2]`, expr);
    return expr.items;
  }

  list(name: string, length?: number, expr = this.expr(name)): Term[] {
    const values = this.lowering.list(this.items(expr, name), this.match.scope);
    if (length !== undefined && values.length !== length)
      throw this.error(`\`${name}\` must have ${length} entries, and has ${values.length}`, expr);
    return values;
  }

  probabilities(name: string, total: '=' | '<=' = '='): Term[] {
    const { terms } = this;
    const values = this.list(name);
    for (const value of values)
      this.require(name, value, '>=', terms.zero, 'a probability must not be negative');
    const sum = terms.add(...values);
    const found = sum.kind === 'number' ? `, and these add to ${sum.value}` : '';
    this.require(
      name,
      sum,
      total,
      terms.one,
      `the probabilities must add to ${total === '=' ? '1' : 'at most 1'}${found}`,
    );
    return values;
  }
}

type Shape = Pick<NamedDistribution, 'type' | 'body'> & Omit<Distribution, 'family'>;

/** `counts` says that the variable has a PGF, and so takes whole numbers. */
export function namedDistribution(
  lowering: Lowering,
  match: Match<DistributionMeaning>,
  x: SymbolTerm,
  counts: boolean,
): NamedDistribution {
  const args = new Arguments(lowering, match);
  const { family } = match.rule.meaning;
  const { type, body, ...known } = discreteShape(family, args, x, counts) ?? continuousShape(family, args, x);
  if (counts && type !== 'pgf') {
    throw args.error(
      `${family} is continuous, but this variable has a PGF; for whole numbers use discrete(values=[…], probs=[…])`,
    );
  }
  return {
    type,
    body,
    distribution: { family, ...known },
    requirements: args.requirements,
    whole: args.whole,
  };
}

function discreteShape(family: string, args: Arguments, x: SymbolTerm, counts: boolean): Shape | undefined {
  const { terms } = args;
  const pointMasses = (name: string, values: readonly Term[], masses: readonly Term[]): Shape => {
    const atoms = values.map((at, place) => ({ at, mass: masses[place] ?? terms.zero }));
    for (const at of values) args.require(name, at, '>=', terms.zero, 'a value must not be negative');
    if (counts) args.whole.push(...values.map((term) => ({ term, span: args.expr(name).span })));
    const kernel = (at: Term): Term =>
      counts ? terms.pow(x, at) : terms.builtin('exp', [terms.neg(terms.mul(at, x))]);
    return {
      type: counts ? 'pgf' : 'lst',
      body: terms.add(...atoms.map(({ at, mass }) => terms.mul(mass, kernel(at)))),
      atoms,
    };
  };
  const gap = terms.sub(terms.one, x);
  switch (family) {
    case 'deterministic':
      return pointMasses('value', [args.size('value', '>=')], [terms.one]);
    case 'discrete': {
      const masses = args.probabilities('probs');
      return pointMasses('values', args.list('values', masses.length), masses);
    }
    case 'geometric': {
      const [mean, least] = [args.size('mean', '>='), args.has('min') ? args.count('min', '>=') : terms.one];
      args.require(
        'mean',
        mean,
        '>=',
        least,
        '`mean` must not be below the least value, which is 1 unless `min=0`',
      );
      return {
        type: 'pgf',
        body: terms.div(terms.pow(x, least), terms.add(terms.one, terms.mul(terms.sub(mean, least), gap))),
      };
    }
    case 'poisson':
      return {
        type: 'pgf',
        body: terms.builtin('exp', [terms.neg(terms.mul(args.size('mean', '>='), gap))]),
      };
    case 'binomial': {
      const [n, p] = [args.count('n', '>='), args.size('p', '>=')];
      args.require('p', p, '<=', terms.one, '`p` must be at most 1');
      return { type: 'pgf', body: terms.pow(terms.sub(terms.one, terms.mul(p, gap)), n) };
    }
    default:
      return undefined;
  }
}

function continuousShape(family: string, args: Arguments, s: SymbolTerm): Shape {
  const { terms, lowering } = args;
  const t = terms.privateVariable('x');
  const decay = (rate: Term, at: Term): Term => terms.builtin('exp', [terms.neg(terms.mul(rate, at))]);
  const infinity = terms.make({ kind: 'infinity', sign: 1 });
  const shape = (body: Term, value: Term, from = terms.zero, to: Term = infinity): Shape => ({
    type: 'lst',
    body,
    density: { variable: t, value, from, to },
  });
  const phase = (rate: Term): Term => terms.div(rate, terms.add(rate, s));
  switch (family) {
    case 'uniform': {
      const [from, to] = [args.size('min', '>='), args.size('max')];
      args.require('max', to, '>', from, '`max` must be above `min`');
      const width = terms.sub(to, from);
      return shape(
        terms.div(terms.sub(decay(from, s), decay(to, s)), terms.mul(width, s)),
        terms.div(terms.one, width),
        from,
        to,
      );
    }
    case 'hyperexponential': {
      const weights = args.probabilities('probs');
      const rates = args.list('means', weights.length).map((mean) => {
        args.require('means', mean, '>', terms.zero, 'a mean must be positive');
        return terms.div(terms.one, mean);
      });
      const mix = (part: (rate: Term) => Term): Term =>
        terms.add(...rates.map((rate, at) => terms.mul(weights[at] ?? terms.zero, part(rate))));
      return shape(
        mix(phase),
        mix((rate) => terms.mul(rate, decay(rate, t))),
      );
    }
    case 'phasetype':
      return { type: 'lst', body: phaseType(args, s) };
    case 'density': {
      const variable = args.expr('t');
      if (variable.kind !== 'symbol')
        throw args.error('the second argument of density(f, t) is its variable', variable);
      const held = lowering.hold(variable.name, args.match.scope);
      const functionOf = (expr: Expr): Func =>
        terms.lambda([held.variable], lowering.lower(expr, held.scope));
      const value = terms.apply(functionOf(args.expr('f')), [t]);
      const [from, to] = [
        { at: terms.zero, side: 'before' },
        { at: infinity, side: 'after' },
      ] as const;
      const { span } = args.match.rule.statement;
      const [transform, ...rates] = args.has(CLOSED_FORM) ? args.items(args.expr(CLOSED_FORM), 'f') : [];
      const closed = transform && functionOf(transform);
      for (const rate of rates)
        args.require(
          'f',
          lowering.lower(rate, args.match.scope),
          '>',
          terms.zero,
          'the integral of this density is not finite',
        );
      const integral = (body: Term): Term =>
        terms.make({ kind: 'integral', variable: t, from, to, body }, span);
      args.require(
        'f',
        closed ? terms.apply(closed, [terms.zero]) : integral(value),
        '=',
        terms.one,
        'a density must integrate to 1 over t ≥ 0',
      );
      return shape(closed ? terms.apply(closed, [s]) : integral(terms.mul(decay(s, t), value)), value);
    }
    default: {
      const phases =
        family === 'exponential' ? terms.one : family === 'erlang' ? args.count('k') : args.size('shape');
      if (args.has('mean') === args.has('rate'))
        throw args.error(`${family} needs either \`mean\` or \`rate\``);
      const rate = args.has('rate') ? args.size('rate') : terms.div(phases, args.size('mean'));
      const kernel = terms.mul(
        terms.pow(rate, phases),
        terms.pow(t, terms.sub(phases, terms.one)),
        decay(rate, t),
      );
      return shape(terms.pow(phase(rate), phases), terms.div(kernel, terms.gamma(phases)));
    }
  }
}

function phaseType(args: Arguments, s: SymbolTerm): Term {
  const { terms } = args;
  const start = args.probabilities('alpha', '<=');
  const rows = args.items(args.expr('T'), 'T').map((row) => args.list('T', start.length, row));
  if (rows.length !== start.length)
    throw args.error(`\`T\` must have ${start.length} rows, one for each entry of \`alpha\``, args.expr('T'));
  rows.forEach((row, i) => {
    row.forEach((rate, j) =>
      args.require('T', rate, i === j ? '<' : '>=', terms.zero, '`T` must be negative on its diagonal only'),
    );
    args.require('T', terms.add(...row), '<=', terms.zero, 'no row of `T` may add to more than 0');
  });
  return phaseTypeTransform(terms, start, rows, s);
}
