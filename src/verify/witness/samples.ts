import { Rational } from '../../algebra/rational.js';
import { number } from '../../expr/build.js';
import type { Span } from '../../expr/span.js';
import type { Expr } from '../../expr/tree.js';
import { closureOf, operandsOf } from '../../model/dependencies.js';
import { attempt } from '../../model/exact/exact.js';
import { coefficientsIn } from '../../model/exact/relations.js';
import { spelling } from '../../model/member.js';
import { givenFormula, givenValue, type Model } from '../../model/model.js';
import type { Func, Member, SymbolTerm, Term } from '../../model/term.js';
import { readingOf, unknownsOf } from '../../numeric/closed.js';
import type { Statement, TransformType } from '../../read/statement.js';
import { meets } from '../admit.js';
import { divergesIn, requireFinite } from '../finite.js';
import { lawWithMassesAt, oneSidedCuts } from './cuts.js';
import { jointLaw } from './joint.js';
import { lawText, lawWithMean, lawWithMoments, type SampleLaw } from './laws.js';
import { choosePoint, keyOfMean, keyOfSpread, type Coordinate, type Goal } from './point.js';
import { Random } from './random.js';

/** A model in which some terms have become numbers, and what was chosen to make them so. */
export interface Sample {
  readonly model: Model;
  readonly values: ReadonlyMap<string, string>;
}

const SEED = 19870214;
const ATTEMPTS = 40;

/** What is chosen so far. */
class Draft implements Sample {
  constructor(
    readonly model: Model,
    private readonly span: Span,
    readonly values: ReadonlyMap<string, string> = new Map(),
  ) {}

  withFormula({ name, parameters }: Func, type: TransformType, random: Random): Draft {
    const { head, body, texts } = jointLaw(name, parameters.length, type, random);
    const statement = givenFormula(head, body, this.span);
    return new Draft(this.model.with([statement]), this.span, new Map(this.values).set(...texts));
  }

  with(
    numbers: readonly (readonly [Member, Rational])[],
    laws: readonly (readonly [Member, SampleLaw])[],
  ): Draft {
    const { span } = this;
    const expr = (value: Rational | readonly Rational[]): Expr =>
      value instanceof Rational ? number(value) : { kind: 'list', items: value.map((item) => number(item)) };
    const statements = [
      ...numbers.map(([{ name }, value]) => givenValue(name, value, span)),
      ...laws.map(([{ name: variable }, { family, args }]): Statement => {
        const entries = Object.entries(args).map(([name, value]) => [name, expr(value)] as const);
        return { kind: 'distribution', variable, family, args: new Map(entries), span, conditions: [] };
      }),
    ];
    const texts = [
      ...numbers.map(([named, value]) => [spelling(named), value.toString()] as const),
      ...laws.map(([named, law]) => [spelling(named), lawText(law)] as const),
    ];
    return statements.length === 0
      ? this
      : new Draft(this.model.with(statements), span, new Map([...this.values, ...texts]));
  }
}

/** Draws real distributions and parameter values that meet a model's assumptions. */
export class Sampler {
  private readonly symbols: readonly SymbolTerm[];
  private readonly laws: readonly Func[];
  private readonly whole: ReadonlySet<string>;
  private readonly cuts: ReadonlyMap<string, readonly Term[]>;

  /** `lower` gives the terms that have to become numbers, in any variant of the model. */
  constructor(
    private readonly model: Model,
    private readonly lower: (model: Model) => readonly Term[],
    private readonly span: Span,
  ) {
    const terms = this.wanted(model);
    ({ symbols: this.symbols, laws: this.laws } = unknownsOf(terms));
    const closure = closureOf(terms).terms;
    this.cuts = oneSidedCuts(closure);
    const exponents = closure.flatMap((term) =>
      term.kind === 'pow' ? [term.exponent, ...operandsOf(term.exponent)] : [],
    );
    const counted = model.rules.distributions
      .all()
      .flatMap(({ meaning: { args } }) => [args.get('k'), args.get('n'), args.get('min')]);
    this.whole = new Set([
      ...exponents.flatMap((term) => (term.kind === 'symbol' ? [term.key] : [])),
      ...counted.flatMap((arg) => (arg?.kind === 'symbol' ? [arg.name.stem] : [])),
    ]);
  }

  /** Admissible samples, the same on every run. Every other one is drawn towards `goal` being positive. */
  *samples(count: number, goal?: Goal): Generator<Sample> {
    // The members of a family under an infinite sum cannot each be given a value.
    const members = [
      ...this.symbols,
      ...this.laws.flatMap((law) => [law, ...(law.transform?.variables ?? [])]),
    ];
    if (members.some(({ indices }) => indices.some(({ value }) => value === undefined))) return;
    const random = new Random(SEED);
    const isClosed = this.symbols.length + this.laws.length === 0;
    for (let tries = 0; tries < (isClosed ? 1 : ATTEMPTS + count); tries++) {
      const sample = attempt(() => this.draw(random, tries, tries % 2 === 1 ? goal : undefined));
      // A queue that is not stable is a poor witness, even where the sheet assumes nothing.
      if (!sample || !attempt(() => this.isAdmissible(sample.model, tries < ATTEMPTS / 2 && !isClosed)))
        continue;

      yield sample;
    }
  }

  /** The terms asked for, and the requirements that share a parameter with them. */
  private wanted(model: Model): Term[] {
    const terms = new Set(this.lower(model));
    const keysOf = (each: readonly Term[]): string[] => {
      const { symbols, laws } = unknownsOf(each);
      return [...symbols, ...laws].map(({ key }) => key);
    };
    const keys = new Set(keysOf([...terms]));
    const requirements = model
      .requirements()
      .map(({ difference }) => ({ difference, own: keysOf([difference]) }));
    for (let before = 0; before < terms.size;) {
      before = terms.size;
      for (const { difference, own } of requirements) {
        if (!own.some((key) => keys.has(key))) continue;
        terms.add(difference);
        for (const key of own) keys.add(key);
      }
    }
    return [...terms];
  }

  private draw(random: Random, tries: number, goal: Goal | undefined): Sample | undefined {
    const { model } = this;
    const free = this.laws.filter(
      ({ definition }) => definition.kind === 'general' && definition.givenOrders.length === 0,
    );
    // A variable with an MGF may be negative, and the MGF of −X is the LST of X.
    const isNegative = ({ transform }: Func): boolean => transform?.type === 'mgf' && tries % 4 === 2;
    const variables = free
      .filter((law) => !isNegative(law))
      .flatMap(({ transform }) =>
        (transform?.variables.length === 1 ? transform.variables : []).map((variable) => ({
          variable,
          counts: transform?.type === 'pgf',
        })),
      );
    const kindOf = (symbol: SymbolTerm, { key, name, letter } = symbol): Coordinate['kind'] =>
      letter || this.whole.has(key) || this.whole.has(name.stem)
        ? 'whole'
        : model.usage.transformVariables.get(name.stem) === 'pgf'
          ? 'fraction'
          : this.isSigned(symbol)
            ? 'signed'
            : 'real';
    const coordinates = [
      ...this.symbols.map((symbol) => ({ key: symbol.key, kind: kindOf(symbol) })),
      ...variables.map(({ variable, counts }): Coordinate => ({
        key: keyOfMean(variable.key),
        kind: counts ? 'count' : 'real',
      })),
    ];
    const point = choosePoint(model.exact, coordinates, random, tries, goal);
    const at = (key: string): Rational => point.get(key) ?? Rational.ONE;
    const tied = this.tiedSymbols();
    let draft: Draft | undefined = new Draft(model, this.span).with(
      this.symbols
        .filter((symbol) => !tied.some(([each]) => each === symbol))
        .map((symbol) => [symbol, at(symbol.key)]),
      variables.map(({ variable, counts }) => {
        const [mean, spread] = [at(keyOfMean(variable.key)), point.get(keyOfSpread(variable.key))];
        const cuts = tries % 2 === 0 && !counts && !spread ? this.cutsOf(variable, point) : undefined;
        if (cuts && (cuts.length > 0 || tries === 0)) return [variable, lawWithMassesAt(cuts, mean)];
        return [
          variable,
          spread
            ? { family: 'gamma', args: { shape: spread.inverse(), mean } }
            : lawWithMean(mean, counts, random, tries),
        ];
      }),
    );
    for (const law of free)
      if (isNegative(law)) draft = draft.withFormula(law, 'lst', random);
      else if (law.parameters.length > 1)
        draft = draft.withFormula(law, law.transform?.type ?? 'lst', random);
    for (const [symbol, place] of tied) draft &&= this.solveFor(draft, symbol, place);
    return draft && free.length < this.laws.length ? this.fitGivenMoments(draft, random, tries) : draft;
  }

  /** Where `variable` is to have point masses, if it is integrated against and may have any. */
  private cutsOf(variable: Member, point: ReadonlyMap<string, Rational>): Rational[] | undefined {
    const { exact } = this.model;
    const values = new Map([...point].filter(([key]) => this.symbols.some((symbol) => symbol.key === key)));
    return this.cuts
      .get(variable.key)
      ?.flatMap((at) => attempt(() => exact.domain.asRational(exact.expansion.valueOf(at, values))) ?? [])
      .filter(({ sign }) => sign >= 0);
  }

  private isSigned(symbol: SymbolTerm): boolean {
    const { domain } = this.model.exact;
    return domain.signs.of(domain.parameter(symbol))?.sign !== 1;
  }

  private mayBe(symbol: SymbolTerm, { sign }: Rational): boolean {
    const { domain } = this.model.exact;
    const known = domain.signs.of(domain.parameter(symbol));
    return known?.sign !== 1 || sign === 1 || (sign === 0 && !known.strict);
  }

  /** For each requirement that is an equation, the last of its parameters, which is solved for and not drawn. */
  private tiedSymbols(): [SymbolTerm, number][] {
    const tied: [SymbolTerm, number][] = [];
    this.model.requirements().forEach(({ relation, difference }, place) => {
      const own = relation === '=' ? unknownsOf([difference]).symbols : [];
      const symbol = own.findLast(
        (each) => this.symbols.includes(each) && !tied.some(([other]) => other === each),
      );
      if (symbol) tied.push([symbol, place]);
    });
    return tied;
  }

  private solveFor(draft: Draft, symbol: SymbolTerm, place: number): Draft | undefined {
    const { exact } = draft.model;
    const { atoms } = exact.domain;
    const requirement = draft.model.requirements()[place];
    const id = atoms.single(exact.domain.parameter(symbol));
    if (!requirement || id === undefined) return undefined;
    const { numerator } = atoms.field.quotient(exact.expansion.valueOf(requirement.difference));
    const [constant, slope, higher] = coefficientsIn(atoms.field, numerator, id).map((each) =>
      atoms.field.asRational(each),
    );
    if (!constant || !slope || higher) return draft;
    const value = constant.div(slope).neg();
    return this.mayBe(symbol, value) ? draft.with([[symbol, value]], []) : undefined;
  }

  /** A variable with some moments given gets a distribution that has them. Where none is found, they may be all that is used. */
  private fitGivenMoments(draft: Draft, random: Random, tries: number): Draft {
    const { model } = draft;
    const fitted = unknownsOf(this.wanted(model)).laws.flatMap(({ definition, transform }) => {
      const [variable] = transform?.variables ?? [];
      if (definition.kind !== 'general' || !variable) return [];
      const moments = definition.givenOrders.map((orders) => {
        const term = definition.givenMoment(orders);
        return [orders[0] ?? 0, term && readingOf(model, term)?.exact] as const;
      });
      const known = new Map(moments.flatMap(([order, value]) => (value ? [[order, value] as const] : [])));
      const isFormula = definition.givenMoment([moments.length + 1]) !== undefined;
      const law =
        known.size === moments.length &&
        known.size > 0 &&
        !isFormula &&
        lawWithMoments(known, transform?.type === 'pgf', random, tries);
      return law ? [[variable, law] as const] : [];
    });
    return draft.with([], fitted);
  }

  private isAdmissible(model: Model, isChoosy: boolean): boolean {
    const terms = this.wanted(model);
    const relevant = new Set(terms);
    const requirements = model.requirements();
    if (
      requirements.some(
        (each) => meets(model, each) === false || (relevant.has(each.difference) && !meets(model, each)),
      )
    )
      return false;
    requireFinite(model, terms);
    if (divergesIn(model, terms, this.laws)) return false;
    return closureOf(terms).functions.every((fn) => {
      const { definition, transform } = fn;
      if (!transform || transform.type === 'mgf' || fn.parameters.length > 1) return true;
      const moment = (order: number) =>
        attempt(() =>
          readingOf(model, model.lowering.moments.derivative(fn, transform.type, [order], undefined)),
        );
      if (definition.kind !== 'general')
        return (definition.kind !== 'implicit' && !isChoosy) || moment(1)?.sign !== -1;
      const [mean, second] = [moment(1)?.value, moment(2)?.value];
      return (
        mean === undefined ||
        second === undefined ||
        second + (transform.type === 'pgf' ? mean : 0) >= mean ** 2
      );
    });
  }
}
